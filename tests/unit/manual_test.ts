import assert from "node:assert/strict";
import { manPage } from "../../scripts/lib/man.ts";
import { cellsOf, manual, PAGES } from "../../src/app/manual.ts";
import { bindingsOf } from "../../src/commands/bindings.ts";
import { TOPICS } from "../../src/commands/key_sheet.ts";
import { BUILTINS } from "../../src/commands/registry.ts";
import { actionOf, keyLabel } from "../../src/commands/wording.ts";
import { width } from "../../src/text/width.ts";
import { drive } from "../support/driver.ts";
import { filesIn, read } from "../support/project.ts";

const tablesIn = (page) => (page.match(/^\|.*(?:\n\|.*)+/gm) ?? []).map((table) => table.split("\n").map(cellsOf));

Deno.test("-doc has every page for users", () => {
  const forDevelopers = /architecture|performance|platforms|reference/;
  const pages = filesIn("docs").filter((path) => path.endsWith(".md") && !forDevelopers.test(path));
  assert.deepEqual(pages.filter((path) => !PAGES.includes(read(path))), []);
});

Deno.test("-doc and the man page keep the headings of tables, and -doc loses no word of a cell", () => {
  const [text, man] = [manual(), manPage().replaceAll("\\-", "-").replaceAll("\\fB", "`").replaceAll("\\fR", "`")];
  const blocks = text.split("\n\n").map((block) => new Set(block.split(/:?\s+|:$/)));
  for (const [headings, , ...rows] of PAGES.flatMap(tablesIn)) {
    const words = [headings, ...rows].flat().join(" ").replace(/\[([^\]]+)\]\([^)]+\)/g, "$1").split(/:?\s+|:$/);
    assert.ok(blocks.some((block) => words.every((word) => word === "" || block.has(word))), headings.join(" | "));
    for (const heading of headings) assert.ok(man.includes(heading), heading);
  }
  assert.match(text, /^Command +Keys +What it does\n-+ +-+ +-+\n`up` /m);
  assert.deepEqual(text.split("\n").filter((line) => width(line) > 78 && !/^ {4}|\S{50}/.test(line)), []);
});

Deno.test("the key sheet has every everyday key, and no key that is not bound", async () => {
  await using dlf = await drive({});
  const bindings = [...bindingsOf(dlf.state, BUILTINS).n];
  const listed = tablesIn(read("docs/keys.md")).flat().flatMap(([keys]) => keys.match(/(?<=^`| `)[^` ]+/g) ?? []);
  const bound = new Map(bindings.map(([keys, body]) => [keyLabel(keys), actionOf(keys, body)]));
  assert.deepEqual(listed.filter((keys) => !bound.has(keys)), []);
  const actions = listed.map((keys) => bound.get(keys));
  assert.deepEqual(Object.values(TOPICS).flat().filter((action) => !actions.includes(action)), []);
});
