// Ignore rules, against git itself.

import assert from "node:assert/strict";
import * as fc from "fast-check";
import { pathsBelow } from "../../src/files/fuzzy_walk.ts";
import { SEEDED } from "../support/arbitrary.ts";
import { fs, installed, sandbox } from "../support/sandbox.ts";
import { ALL, BACKENDS, namesOf, Walker } from "../support/walks.ts";

const withGit = { ignore: !installed("git") };
const COMMIT = "git -c user.name=a -c user.email=a@example.com commit -qm a";

const named = (names) => Object.fromEntries(names.split(" ").map((name) => [name, "text\n"]));

async function below(box, root = ".", hiddenfiles = null) {
  return (await Array.fromAsync(pathsBelow(fs, box.host, box.path(root), hiddenfiles))).flat().sort();
}

const filesBelow = async (box, root = ".") => (await below(box, root)).filter((path) => !path.endsWith("/"));

async function gitFiles(box, root = ".") {
  const listed = await box.sh(`git -C '${root}' ls-files -z --cached --others --exclude-standard`);
  return listed.split("\0").slice(0, -1).sort();
}

/** Checks against git, and that this leaves out exactly what is expected. */
async function agrees(box, expected, root = ".") {
  assert.deepEqual(await gitFiles(box, root), expected.split(" "));
  assert.deepEqual(await filesBelow(box, root), expected.split(" "));
}

Deno.test("the walk of a fuzzy search honours hidden files and ignore rules, also from a subfolder", async () => {
  await using box = await sandbox({
    ...named(".git/HEAD src/a.c src/a.o src/keep.o src/deep/b.o build/x"),
    ".gitignore": "*.o\n/build\n",
    "src/.gitignore": "!keep.o\n",
    loop: { link: "." },
  });
  assert.equal((await below(box, ".", [".*"])).join(" "), "loop src/ src/a.c src/deep/ src/keep.o");
  assert.equal((await below(box, "src")).join(" "), ".gitignore a.c deep/ keep.o");
  assert.equal((await below(box, "build")).join(" "), "x");
});

Deno.test("outside a repository the rules hold too, unless they hide the whole tree", async () => {
  await using box = await sandbox({
    ...named("a.c a.o a.tmp env/lib/b.py"),
    ".gitignore": "*.o\n",
    "env/.gitignore": "*\n",
    "../home/.config/git/ignore": "*.tmp\n",
  });
  assert.deepEqual(await filesBelow(box), [".gitignore", "a.c"]);
  assert.deepEqual(await filesBelow(box, "env"), [".gitignore", "lib/b.py"]);
});

Deno.test("random rules leave what git leaves", withGit, async () => {
  const names = ["a", "b", "ab", "A", "a.o", "é", "a b", "b ", "[a]", "#a", "!a", "*", "a\\", "-", "x\udce9", "a\nb"];
  const folders = ["", "d/", "d/d/", "d/e/", "e/", "e/d/", "e/d/D/", "a.d/"];
  await using box = await sandbox(
    Object.fromEntries(folders.flatMap((folder) => names.map((name) => [folder + name, ""]))),
  );
  await box.sh("git init -q; git add d/e/a e/d/D/ab b");
  const pieces = [
    ..."abAdeD**??é -!#\\[]",
    ...[
      "*.o",
      "[ab]",
      "[!a]",
      "[^a-c]",
      "[a-]",
      "[]a]",
      "[[:lower:]]",
      "[[:no:]]",
      "\\*",
      "\\ ",
      "\\[a]",
      "x\udce9",
      "\r",
    ],
  ];
  const glob = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 3 })
    // Some versions of git take two stars after a plain start for any number of folders.
    .map((parts) => parts.join("").replace(/\*+/g, "*"));
  const segment = fc.oneof(glob, fc.constantFrom("d", "e", "**", "*", "a"));
  const rule = fc.tuple(
    fc.constantFrom("", "", "", "!", "/", "!/"),
    fc.array(segment, { minLength: 1, maxLength: 3 }),
    fc.constantFrom("", "", "", "/", "  "),
  ).map(([start, segments, end]) => start + segments.join("/") + end);
  const file = fc.array(rule, { maxLength: 6 }).map((rules) => rules.join("\n"));
  let ignoring = 0;
  await fc.assert(
    fc.asyncProperty(file, file, file, file, async (top, inner, exclude, personal) => {
      await box.write({
        ".gitignore": top,
        "d/.gitignore": inner,
        ".git/info/exclude": exclude,
        "../home/.config/git/ignore": personal,
      });
      const expected = await gitFiles(box);
      if (expected.length < names.length * folders.length) ignoring++;
      assert.deepEqual(await filesBelow(box), expected);
    }),
    { ...SEEDED, numRuns: 150 },
  );
  assert.ok(ignoring > 100);
});

Deno.test("the person's rules are found where git finds them", withGit, async () => {
  await using box = await sandbox({
    ...named("a b c d e f"),
    "../home/.config/git/ignore": "a\n",
    "../xdg/git/ignore": "b\n",
    "../home/my #rules": "\ufeffc\r\n",
    "../home/d": "d",
    "../home/e": "e",
    "../home/f": "f",
  });
  await box.sh("git init -qb topic/x");
  await agrees(box, "b c d e f");
  delete box.env.XDG_CONFIG_HOME;
  await agrees(box, "b c d e f");
  box.env.XDG_CONFIG_HOME = box.path("../xdg");
  await agrees(box, "a c d e f");
  await box.write({ "../xdg/git/config": '# excludesFile = x\n[Core] ExcludesFile = "~/my #ru"\\\nles ; so\n' });
  await agrees(box, "a b d e f");
  await box.write({ "../home/.gitconfig": "[include]\npath = more\n", "../home/more": "[core]\nexcludesfile=~/d" });
  await agrees(box, "a b c e f");
  for (
    const [condition, left] of [["gitdir:work/", "d"], ["gitdir:play/", "e"], ["gitdir/i:WORK/", "d"], [
      "onbranch:topic/",
      "d",
    ], ["onbranch:x", "e"]]
  ) {
    await box.write({
      "../home/.gitconfig": `[include]\npath = more\n[includeIf "${condition}"]\npath = ~/other\n`,
      "../home/other": "[core]\nexcludesfile=~/e",
    });
    await agrees(box, `a b c ${left} f`);
  }
  await box.sh("git config core.excludesFile ../home/f");
  await agrees(box, "a b c d e");
  await box.sh("git config core.excludesFile ''");
  await agrees(box, "a b c d e f");
});

Deno.test("core.ignoreCase holds for rules and for tracked files", withGit, async () => {
  await using box = await sandbox({ ...named("a.LOG Build/x kept.Log b"), ".git/info/exclude": "*.log\nbuild/\n" });
  await box.sh("git init -q; git add kept.Log");
  await agrees(box, "Build/x a.LOG b kept.Log");
  await box.sh("git config core.ignoreCase true");
  await agrees(box, "b kept.Log");
});

Deno.test("a linked work tree shares info/exclude, and a nested repository has its own rules", withGit, async () => {
  await using box = await sandbox({ ...named("a.x inner/b.x inner/b.y inner/b.z"), ".gitignore": "*.y\n" });
  await box.sh(`git init -q; git add .gitignore; ${COMMIT}; echo '*.x' > .git/info/exclude
    git worktree add -q ../linked; touch ../linked/c.x ../linked/c.z ../linked/t.y; git -C ../linked add -f t.y
    git init -q inner; echo '*.z' > inner/.git/info/exclude`);
  await agrees(box, ".gitignore c.z t.y", "../linked");
  await agrees(box, "b.x b.y", "inner");
  assert.deepEqual(await filesBelow(box), [".gitignore", "inner/b.x", "inner/b.y"]);
});

Deno.test("tracked files stay, in every form of the index", withGit, async () => {
  const many = Array.from({ length: 200 }, (_, i) => `out/deep/${"long".repeat(40)}${i}`);
  const forms = [
    ["", "true"],
    ["", "git add -fN out/later"],
    ["", "git update-index --index-version 4"],
    ["--object-format=sha256", "true"],
    [
      "",
      "git config splitIndex.maxPercentChange 100; git update-index --split-index; git rm -qr --cached a.o out/deep; git add -f b.o",
    ],
  ];
  for (const [flag, change] of forms) {
    await using box = await sandbox({
      ...named(`a.o b.o out/later out/no out/yes ${many.join(" ")}`),
      ".gitignore": "*.o\nout\n",
    });
    await box.sh(`git init -q ${flag}; git add -f a.o out/yes out/deep; ${change}`);
    const expected = await gitFiles(box);
    assert.ok(expected.includes("out/yes") && !expected.includes("out/no"));
    assert.deepEqual(await filesBelow(box), expected, change);
  }
});

Deno.test("a pattern of many stars is quick, and a FIFO as .gitignore is not waited for", async () => {
  await using box = await sandbox({ ["a".repeat(250)]: "", ".gitignore": `${"*a".repeat(60)}*b*\n`, "d/x": "" });
  await box.sh("mkfifo d/.gitignore");
  assert.deepEqual(await filesBelow(box), [".gitignore", "a".repeat(250), "d/.gitignore", "d/x"]);
});

for (const backend of BACKENDS) {
  Deno.test(`a content search follows the rules as they change (${backend})`, withGit, async () => {
    await using box = await sandbox({ ...named("a.c a.o kept.o d/b.o d/b.c"), ".gitignore": "*.o\n" });
    await box.sh("git init -q; git add -f kept.o; echo text > .git/description");
    using walker = new Walker(box.host, backend);
    const pattern = { text: "text", regex: false, ignoreCase: false };
    const found = await walker.walk({ kind: "content", root: box.work, pattern, hiding: ALL });
    assert.deepEqual(namesOf(found), ["a.c", "d/b.c", "kept.o"]);
    await box.write({ ".gitignore": "*.c\n" });
    assert.deepEqual(namesOf(await walker.revise()), ["a.o", "d/b.o", "kept.o"]);
  });
}
