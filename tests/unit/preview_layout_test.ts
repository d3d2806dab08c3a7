import assert from "node:assert/strict";
import * as fc from "fast-check";
import { layOutJson } from "../../src/preview/json.ts";
import { encode } from "../../src/text/bytes.ts";
import { stripSequences } from "../../src/text/style.ts";
import { layOut } from "../../src/preview/layout.ts";
import { richWidth } from "../../src/view/grid.ts";
import { anyText, SEEDED } from "../support/arbitrary.ts";
import { plainLines, previewOf, utf16 } from "../support/previews.ts";
import { sandbox } from "../support/sandbox.ts";

function shown(name, text, width = 40, height = 20, offset = 0) {
  const { lines } = layOut({ text, whole: true }, name, { area: { width, height }, offset, tabstop: 8 }).preview;
  return lines.map((line) => stripSequences(line).trimEnd());
}

Deno.test("a table is the same however a spreadsheet saved it", async () => {
  const rows = (separator) => `name${separator}price\r\n"Böll, ""H"";"${separator}"1,5"\r\nAnn${separator}12\r\n`;
  const files = {
    "comma.csv": rows(","),
    "semicolon.csv": `\ufeff${rows(";")}`,
    "declared.CSV": `sep=|\r\n${rows("|")}`,
    "tab.tsv": rows("\t"),
    "unicode.csv": utf16(`\ufeff${rows("\t")}`),
    "latin.csv": Uint8Array.from(rows(";"), (character) => character.charCodeAt(0)),
    "mac.csv": rows(",").replaceAll("\n", ""),
    "padded.csv": `${rows(",").replace("Ann", "Ann\0\0")}\x1a`,
    "spaced.csv": rows(", "),
    "trailing.csv": rows(";").replaceAll("\r", ";;\r"),
  };
  await using box = await sandbox(files);
  for (const name of Object.keys(files)) {
    assert.deepEqual(
      await plainLines(box, name),
      ["name       │ price", 'Böll, "H"; │   1,5', "Ann        │    12"],
      name,
    );
  }
});

Deno.test("a table's separator is not misled by decimal commas, titles, stray quotes or line breaks", () => {
  assert.deepEqual(shown("a.csv", "1,5;2,5\n10,25;3\n"), ["  1,5 │ 2,5", "10,25 │   3"]);
  assert.deepEqual(shown("a.csv", "price\n1,5\n2,5\n"), ["price", "1,5", "2,5"]);
  assert.deepEqual(shown("a.csv", 'Stock, by size\n\na;b;c\n5" nail;"x\ny";1\n'), [
    "Stock, by size",
    "",
    "a       │ b   │ c",
    '5" nail │ x↵y │ 1',
  ]);
  assert.deepEqual(shown("a.csv", 'a,b\n"open,1\n日本,2,extra\n'), ["a     │ b │", '"open │ 1 │', "日本  │ 2 │ extra"]);
});

Deno.test("a wide table cuts text before numbers, and its header stays while it scrolls", () => {
  const text = `note,amount\n${Array.from({ length: 99 }, (_, i) => `${"long ".repeat(9)},${1e11 + i}\n`).join("")}`;
  assert.deepEqual(shown("a.csv", text, 24, 2, 70), ["note       │      amount", "long long …│100000000070"]);
});

Deno.test("a long quoted field is one cell, also where the first read ends inside it", async () => {
  await using box = await sandbox({ "a.csv": `id,text\n1,"${"a,b\n".repeat(5000)}"\n2,end\n` });
  assert.deepEqual(await plainLines(box, "a.csv", { width: 14 }), [
    "id│text       ",
    " 1│a,b↵a,b↵a,…",
    " 2│end        ",
  ]);
});

Deno.test("any text fits its pane as a table or as prose", () => {
  const text = fc.array(fc.oneof(anyText, fc.constantFrom(",", ";", '"', "\n", " ", "- ", "日"))).map((parts) =>
    `a,b\n1,2\n${parts.join("")}`.replace(/[\r\x1b\ufdd0\ufdd1\p{M}]/gu, "")
  );
  fc.assert(
    fc.property(text, fc.integer({ min: 24, max: 60 }), (text, width) => {
      for (const line of shown("a.txt", text, width)) assert.ok(richWidth(line) <= width, line);
      const rows = shown("a.csv", text, width).filter((line) => line.includes("│") && !text.includes("│"));
      for (const line of rows) assert.ok(richWidth(line) <= width, line);
    }),
    SEEDED,
  );
});

Deno.test("minified JSON is laid out as JSON.stringify would", () => {
  fc.assert(
    fc.property(fc.array(fc.jsonValue()), (value) => {
      assert.equal(layOutJson(JSON.stringify(value), 1e6, 1e6).join("\n"), JSON.stringify(value, null, 2));
    }),
    SEEDED,
  );
});

Deno.test("JSON keeps its numbers, needs no end and no extension, and stays as it is when it has lines", async () => {
  const huge = `{"id":12345678901234567890,"list":[${'"é",'.repeat(1e6)}`;
  await using box = await sandbox({ "a.json": huge, reply: '\ufeff{"a":1.0}\r\n' });
  assert.deepEqual(await plainLines(box, "a.json", { height: 3 }), [
    "{",
    '  "id": 12345678901234567890,',
    '  "list": [',
  ]);
  assert.deepEqual(await plainLines(box, "a.json", { height: 1, offset: 20_000 }), ['    "é",']);
  assert.match((await previewOf(box, "reply")).lines[1], /^ {2}\x1b\[36m"a".*: .*1\.0/);
  for (
    const [name, text] of [["a.json", '{\n\t"a": [1,2]\n}'], ["a.jsonl", '{"a":1}'], ["out", "[12:30] up, at last"]]
  ) {
    assert.deepEqual(shown(name, text), text.split("\n"));
  }
});

Deno.test("prose wraps at spaces and scrolls by rows, and code and logs do not wrap", () => {
  const text = "The quick brown fox jumps over the lazy dog.\nEnd.";
  const rows = ["The quick brown fox", "jumps over the lazy", "dog.", "End."];
  for (const name of ["a.txt", "README", "NOTES"]) assert.deepEqual(shown(name, text, 20), rows);
  assert.deepEqual(shown("a.txt", text, 20, 2, 1), rows.slice(1, 3));
  assert.deepEqual(shown("a.txt", text, 20, 2, 99), rows.slice(2));
  for (const name of ["a.c", "a.log"]) assert.deepEqual(shown(name, text, 20), text.split("\n"));
});

Deno.test("Markdown runs paragraphs on, hangs list items, and leaves code and tables alone", async () => {
  const fixed = ["```", "code that is longer than the pane", "```", "| a table | that is wider than the pane |"];
  const text = ["# Title", "one two three `four five` six", "seven", "- an item that has to wrap", ...fixed].join("\n");
  await using box = await sandbox({ "a.md": text });
  const { lines } = await previewOf(box, "a.md", { width: 20, height: 20 });
  const rows = ["# Title", "one two three `four", "five` six seven", "- an item that has", "  to wrap", ...fixed];
  assert.deepEqual(lines.map(stripSequences), rows);
  assert.deepEqual(shown("a.md", text, 20), rows, "the same before the colours come");
  assert.ok(lines[2].startsWith("\x1b[0;32mfive`"));
});

Deno.test("a compressed text file is shown as the text in it", async () => {
  const gzip = (text) =>
    new Response(new Blob([encode(text)]).stream().pipeThrough(new CompressionStream("gzip"))).bytes();
  await using box = await sandbox({ "a.csv.gz": await gzip("a;b\n1;2\n"), "b.gz": await gzip("\0\x01\x02") });
  assert.deepEqual(await plainLines(box, "a.csv.gz"), ["a │ b", "1 │ 2"]);
  assert.match((await plainLines(box, "b.gz"))[0], /^gzip data/);
});

Deno.test("every layout can be made at any size and offset", () => {
  const part = fc.oneof(
    anyText,
    fc.constantFrom("sep=;\n", ",", '"', "\n", "\t", "{", "[1,", "]", "```", "> - ", "a b"),
  );
  const name = fc.constantFrom("a.csv", "a.json", "a.md", "a.txt", "a");
  fc.assert(
    fc.property(name, fc.array(part), fc.nat(8), fc.nat(3), fc.nat(9), (name, parts, width, height, offset) => {
      assert.ok(shown(name, parts.join(""), width + 1, height + 1, offset).length <= height + 1);
    }),
    { ...SEEDED, numRuns: 1000 },
  );
});
