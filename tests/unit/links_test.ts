import assert from "node:assert/strict";
import * as fc from "fast-check";
import { parseOutput } from "../../src/preview/external.ts";
import { diff } from "../../src/terminal/diff.ts";
import { Grid } from "../../src/view/grid.ts";
import { anyText, SEEDED } from "../support/arbitrary.ts";
import { previewOf } from "../support/previews.ts";
import { sandbox } from "../support/sandbox.ts";

const link = (body) => `\x1b]8;${body}\x1b\\`;

function gridOf(...lines) {
  const grid = new Grid(20, 3);
  lines.forEach((line, y) => grid.rich(0, y, line, ""));
  return grid;
}

const output = (grid, before = new Grid(20, 3)) => diff(before, grid).replace(/\x1b\[[\d;]*[mH]/g, "");

Deno.test("a previewer's link is kept across colours and lines, and ends with its text", () => {
  const text = `a\x1b]8;x=1:id=7;file:///é b\x07b\x1b[31mc\x1b[0m\nd${link(";")}e`;
  const { lines } = parseOutput(text, { area: { width: 20, height: 3 }, offset: 0 });
  assert.equal(output(gridOf(...lines)), `a${link("id=7;file:///%C3%A9%20b")}bcd${link(";")}e`);
});

Deno.test("a link that is cut off or never ended is ended, and a cell is drawn again when only its link changes", () => {
  const [first, second] = ["a", "b"].map((name) => gridOf(link(`;file:///${name}`) + "x".repeat(30)));
  assert.equal(output(second, first), link(";file:///b") + "x".repeat(20) + link(";"));
  assert.equal(output(first, first), "");
});

Deno.test("nothing but printable ASCII of a bounded length goes out in a link", () => {
  const body = fc.array(fc.oneof(anyText, fc.constantFrom(";", "id=", "\x9c", "\n", "x".repeat(3000))));
  fc.assert(
    fc.property(body, (parts) => {
      const rest = output(gridOf(`${link(parts.join(""))}x`)).replace(/\x1b\]8;[!-~]{1,2400}\x1b\\/g, "");
      assert.doesNotMatch(rest, /[\0-\x1f\x7f-\x9f]/);
    }),
    SEEDED,
  );
});

Deno.test("a file's own contents make no link", async () => {
  const text = `${link(";file:///a")}a,b${link(";")}\n1,2`;
  const nested = text.replace("\x1b]", "\x1b\x1b[K]");
  const names = ["a.log", "a.txt", "a.csv", "a.md"];
  await using box = await sandbox(Object.fromEntries(names.flatMap((name) => [[name, text], [`n${name}`, nested]])));
  for (const name of await box.names()) {
    for (const highlight of [null, { text: "b", regex: false }]) {
      const { lines } = await previewOf(box, name, { highlight, matchfmt: "" });
      assert.ok(!output(gridOf(...lines)).includes("\x1b]"), name);
    }
  }
});
