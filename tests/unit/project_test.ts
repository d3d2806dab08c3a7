// The docs, the examples and the shape of the source.

import assert from "node:assert/strict";
import { manPage } from "../../scripts/lib/man.ts";
import { reference } from "../../src/app/reference.ts";
import { Checker } from "../../src/core/check.ts";
import { readConfig } from "../../src/files/configs.ts";
import { posixPaths } from "../../src/text/path.ts";
import { filesIn, read, ROOT } from "../support/project.ts";
import { fs, sandbox } from "../support/sandbox.ts";

async function problems(box, path, reader = (file) => readConfig(fs, file)) {
  const checker = new Checker(box.host, reader);
  assert.ok(await checker.file(path));
  return checker.finish();
}

Deno.test("the reference is what the declarations give", () => {
  assert.equal(read("docs/reference.md"), reference(), "run deno task docs");
});

Deno.test("the example configs, and those in the docs, have no problems", async () => {
  await using box = await sandbox();
  const blocks = filesIn("docs").flatMap((path) =>
    [...read(path).matchAll(/^```lfrc\n([^`]*)/gm)].map((match) => match[1])
  );
  const recipes = [...read("docs/shells.md").matchAll(/\| `(set shell [^`]*)`/g)].map((match) => match[1]);
  assert.ok(blocks.length >= 3 && recipes.length >= 8);
  for (const text of [...["lfrc.example", "docs/cmd.lfrc", "docs/pwsh.lfrc"].map(read), ...blocks, ...recipes]) {
    await box.write({ lfrc: text });
    assert.deepEqual(await problems(box, box.path("lfrc")), [], text);
  }
});

Deno.test("links in the docs lead somewhere, and the man page has the commands", () => {
  for (const page of ["README.md", ...filesIn("docs").filter((path) => path.endsWith(".md"))]) {
    for (const [, target] of read(page).matchAll(/\]\((?!http)([^)#]+)/g)) {
      assert.ok(read(`${page}/../${target}`), target);
    }
  }
  assert.match(manPage(), /^\.TH DLF 1[^]*\n\.TP\n\\fBundo\\fR/);
});

Deno.test("a config past a limit gets a clear error", async () => {
  await using box = await sandbox({
    loop: "source loop",
    big: "#".repeat(5 << 20),
    deep: ":{{ ".repeat(200),
    binary: "\x7fELF\x02\x01\x01\0\0\0",
  });
  const causes = {
    loop: /would loop/,
    big: /larger than the limit of 4\.0M/,
    deep: /nest more than 100/,
    binary: /not a text file/,
  };
  for (const [name, cause] of Object.entries(causes)) {
    assert.match((await problems(box, box.path(name)))[0].message, cause);
  }
});

const CORPUS = `${ROOT}/../shared/lfrc-corpus`;
const hasCorpus = await fs.stat(CORPUS, true).then(() => true, () => false);

Deno.test(
  "configs that lf's users published pass, apart from their real mistakes",
  { ignore: !hasCorpus },
  async () => {
    await using box = await sandbox();
    const found = [];
    for (const path of filesIn(CORPUS).filter((name) => /lfrc(\.\w+)*$/.test(name))) {
      // The files that they source are not part of the corpus.
      const reader = (file) => file === path ? readConfig(fs, file) : Promise.resolve({ text: "", real: file });
      for (const { at, message, warning } of await problems(box, path, reader)) {
        if (!warning) {
          found.push(`${posixPaths.name(at.file)}: ${message}`);
        }
      }
    }
    assert.deepEqual(found.sort(), ["04.lfrc: drawbox: the value must be empty, true or false"]);
  },
);
