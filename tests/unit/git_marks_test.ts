// Git's marks are those of `git status --short`.

import assert from "node:assert/strict";
import { gitStatus } from "../../src/files/git.ts";
import { encode } from "../../src/text/bytes.ts";
import { named } from "../support/driver.ts";
import { installed, sandbox } from "../support/sandbox.ts";

const CONFIG = '[user]\nname=a\nemail=a@b\n[protocol "file"]\nallow=always\n[init]\ndefaultBranch=main';
const SUBMODULE = "git submodule -q add ../library sub";
const COMMITTED = `${SUBMODULE}; git commit -qm sub`;
const CONFLICT = "git checkout -qb other; echo 1 > new; git add .; git commit -qm 1; git checkout -q main; " +
  "echo 2 > new; git add .; git commit -qm 2; git merge other || true";

const CHANGES = {
  "a staged submodule": SUBMODULE,
  "a submodule at another commit": `${COMMITTED}; git -C sub commit -q --allow-empty -m more`,
  "a submodule with a changed file": `${COMMITTED}; echo x > sub/file`,
  "a submodule with a new file": `${COMMITTED}; echo x > sub/new`,
  "a submodule that is not checked out": `${COMMITTED}; git submodule -q deinit sub; echo x > a`,
  "a rename": "git mv a z; echo more >> b",
  "a change of type, and an intent to add": "rm a; ln -s b a; touch n; git add -N n",
  "a conflict": CONFLICT,
  "untracked files that the config hides": "git config status.showUntrackedFiles no; touch n; echo x > a",
};

async function repository(change) {
  const box = await sandbox({ a: "text of a\n", b: "", ...named("../library/file"), "../home/.gitconfig": CONFIG });
  await box.sh(
    `for at in ../library .; do git -C $at init -q; git -C $at add .; git -C $at commit -qm one; done; ${change}`,
  );
  return box;
}

function marksIn(box) {
  return gitStatus(async (args, env) => {
    const { code, out } = await box.run(["git", ...args], env);
    return code === 0 ? encode(out) : null;
  });
}

for (const [title, change] of Object.entries(CHANGES)) {
  Deno.test(`git marks: ${title}`, { ignore: !installed("git") }, async () => {
    await using box = await repository(change);
    const marks = await marksIn(box);
    const lines = (await box.sh("git status --short")).split("\n").slice(0, -1);
    assert.ok(lines.length > 0);
    assert.deepEqual(marks, new Map(lines.map((line) => [line.split(" ").at(-1), line.slice(0, 2)])));
  });
}

Deno.test("git marks run no filter of a submodule", { ignore: !installed("git") }, async () => {
  const filter =
    "git -C sub config filter.f.clean 'touch ../ran; cat'; echo '* filter=f' > .git/modules/sub/info/attributes";
  await using box = await repository(`${COMMITTED}; ${filter}; touch -d @1 sub/file`);
  await marksIn(box);
  assert.equal(await box.read("ran"), null);
  await box.sh("git status");
  assert.equal(await box.read("ran"), "");
});
