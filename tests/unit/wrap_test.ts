import assert from "node:assert/strict";
import * as fc from "fast-check";
import { richWidth, wrap } from "../../src/view/grid.ts";
import { anyText, SEEDED } from "../support/arbitrary.ts";

Deno.test("text wraps at spaces, and inside a word only when that is longer than a line", () => {
  const cases = {
    "copied 1234 of 56789": ["copied", "1234 of", "56789"],
    "12345678 a": ["12345678", "a"],
    "a 1234567890 b": ["a", "12345678", "90 b"],
    "one     two    ": ["one", "two    "],
    "  indented word": ["  indent", "ed word"],
    "日本語の文。です": ["日本語の", "文。です"],
    "日本語の。文": ["日本語", "の。文"],
    "": [""],
  };
  for (const [text, lines] of Object.entries(cases)) assert.deepEqual(wrap(text, 8), lines);
});

Deno.test("wrapping loses nothing but spaces, and every line fits", () => {
  const visible = (lines) => lines.join("").replace(/[ \ufdd0\ufdd1]/g, "");
  fc.assert(
    fc.property(fc.array(anyText), fc.integer({ min: 2, max: 30 }), (words, cells) => {
      const lines = wrap(`x${words.join(" ")}`, cells);
      assert.equal(visible(lines), visible(wrap(`x${words.join(" ")}`, 1e6)));
      for (const line of lines) assert.ok(richWidth(line.trimEnd()) <= cells || /\p{M}/u.test(line), line);
    }),
    SEEDED,
  );
});
