import assert from "node:assert/strict";
import { drive } from "../support/driver.ts";
import { ODD_NAMES } from "../support/sandbox.ts";

/** Types a key, pastes a name into the prompt that it opens, and accepts it. */
async function enterName(dlf, key, text) {
  await dlf.keys(key);
  await dlf.input(...[...text].map((character) => ({ kind: "key", key: character })));
  return await dlf.keys("<enter>");
}

Deno.test("a and A take any name literally, and put the cursor on it", async () => {
  for (const name of [...ODD_NAMES, "New Folder", "a;b.txt", "~", "$HOME", " padded ", "#x", "%x", "{{"]) {
    for (const [key, content] of [["a", ""], ["A", null]]) {
      await using dlf = await drive({ other: "x" });
      await enterName(dlf, key, name);
      assert.deepEqual([await dlf.box.tree(), dlf.name, dlf.shells], [{ other: "x", [name]: content }, name, []]);
    }
  }
});

Deno.test("a last slash makes a folder, parents are made, and undo takes them all back", async () => {
  const cases = [
    ["anewdir/<enter>", { newdir: null }],
    ["ax/y/z.txt<enter>", { "x": null, "x/y": null, "x/y/z.txt": "" }],
    ["Ax/y/<enter>", { "x": null, "x/y": null }],
    [":touch dir/<enter>", { dir: null }],
    [":touch dir/.<enter>", { dir: null }],
    ["a<enter><esc>", {}],
  ];
  for (const [keys, tree] of cases) {
    await using dlf = await drive({});
    assert.deepEqual(await (await dlf.keys(keys)).box.tree(), tree, keys);
    assert.deepEqual(await (await dlf.keys("U")).box.tree(), {}, keys);
  }
});

Deno.test("a name that exists is refused, and nothing changes", async () => {
  const files = { file: "kept", folder: null, link: { link: "nowhere" } };
  const cases = [
    ["afile<enter>", /^'file' already exists$/],
    ["Afile<enter>", /^'file' already exists$/],
    ["afolder/<enter>", /^'folder\/' already exists$/],
    ["alink<enter>", /^'link' already exists$/],
    ["afile/below<enter>", /file: not a directory$/],
    [":touch file/<enter>", /file: not a directory$/],
  ];
  for (const [keys, message] of cases) {
    await using dlf = await drive(files);
    assert.match((await dlf.keys(keys)).message, message);
    assert.deepEqual(await dlf.box.tree(), files);
  }
});

Deno.test("a person's own mkdir and touch get the typed name as one argument", async () => {
  await using dlf = await drive({}, "cmd mkdir &folder\ncmd touch &file");
  await dlf.keys("Aa b<enter>a$f;x<enter>");
  assert.deepEqual(dlf.inputsOf("shell.run").map(({ text, args }) => [text, ...args]), [
    ["folder", "a b"],
    ["file", "$f;x"],
  ]);
  assert.deepEqual(await dlf.box.tree(), {});
});
