import assert from "node:assert/strict";
import { stripSequences } from "../../src/text/style.ts";
import { intercepted } from "../support/jobs.ts";
import { plainLines, previewOf, utf16 } from "../support/previews.ts";
import { sandbox } from "../support/sandbox.ts";

const finding = (text, more = {}, regex = false) => ({
  highlight: { text, regex, ignoreCase: true },
  matchfmt: "\x1b[7m",
  ...more,
});
const marked = (line) => line.replace(/\x1b\[0;7[\d;]*m([^\x1b]*)/g, "[$1]");
const markedLines = async (...args) => (await previewOf(...args)).lines.map(marked).map(stripSequences);

Deno.test("matches are highlighted over the syntax colours", async () => {
  await using box = await sandbox({ "a.ts": "/* one\ntwo TWO */ const x" });
  assert.equal(
    (await previewOf(box, "a.ts", finding("two|nst x", { matchfmt: "\x1b[4m" }, true))).lines[1],
    "\x1b[0;4;90mtwo\x1b[0;90m \x1b[0;4;90mTWO\x1b[0;90m */\x1b[0m \x1b[0;35mco\x1b[0;4;35mnst\x1b[0;4m x\x1b[0m",
  );
});

Deno.test("with a highlight, tables, JSON and prose stay line for line", async () => {
  const words = `key ${"word ".repeat(20)}`;
  await using box = await sandbox({ "a.csv": "a,key\n1,2\n", "a.json": '{"key":[1]}', "a.md": `${words}\nnext` });
  assert.deepEqual(await markedLines(box, "a.csv", finding("key")), ["a,[key]", "1,2"]);
  assert.deepEqual(await markedLines(box, "a.json", finding("key")), ['{"[key]":[1]}']);
  assert.deepEqual(await plainLines(box, "a.md", finding("key")), [words, "next"]);
});

Deno.test("any line of a large file is reached in each encoding, and a second one without counting again", async () => {
  const text = Array.from({ length: 200_000 }, (_, i) => `${"-".repeat(i % 97)}${i} é`).join("\r\n");
  const wide = `\ufeff${text.replaceAll("-", "ਊ").slice(0, 1e6)}`;
  await using box = await sandbox({
    utf8: text,
    latin: Uint8Array.from(text, (character) => character.charCodeAt(0)),
    little: utf16(wide),
    big: utf16(wide, false),
  });
  for (const [name, offset] of [["little", 9700], ["big", 9700], ["latin", 194_000], ["utf8", 194_000]]) {
    assert.equal((await markedLines(box, name, finding("É", { offset })))[0], `${offset} [é]`, name);
  }
  let bytes = 0;
  const files = intercepted((call, _, [buffer]) => call === "read" && (bytes += buffer.length));
  assert.equal((await plainLines(box, "utf8", finding("é", { offset: 193_903, files })))[0], "193903 é");
  assert.ok(bytes < 2 << 20, `${bytes} bytes`);
  const { lines, offset, more } = await previewOf(box, "utf8", finding("x", { offset: 1e9 }));
  assert.deepEqual([lines.length, lines[4].replace(/^-*/, ""), offset, more], [5, "199999 é", 199_995, false]);
});

Deno.test("a match far to the right comes into view", async () => {
  const places = [34, 35, 3000, 262_135, 262_141, 524_280, 900_000];
  await using box = await sandbox({
    ...Object.fromEntries(places.map((at) => [at, `${"a".repeat(at)}needle${"b".repeat(300_000)}\nend`])),
    tabs: `${"\t".repeat(6)}needle\n${"日".repeat(30)}needle`,
  });
  for (const at of places) {
    const [line, next] = await markedLines(box, String(at), finding("needle"));
    assert.match(line, at === 34 ? /^a{34}\[needle\]b/ : /^…a{16}\[needle\]b{17}/, String(at));
    assert.equal(next, "end");
  }
  assert.deepEqual(await markedLines(box, "tabs", finding("needle")), ["…\t\t[needle]", "…日日日日日日日日[needle]"]);
  assert.doesNotMatch((await markedLines(box, "900000", finding("^b|a$", {}, true)))[0], /\[/);
});
