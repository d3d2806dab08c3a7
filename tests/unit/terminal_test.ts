import assert from "node:assert/strict";
import xterm from "@xterm/headless";
import * as fc from "fast-check";
import { Decoder } from "../../src/terminal/decoder.ts";
import { diff } from "../../src/terminal/diff.ts";
import { graphicsOf } from "../../src/terminal/graphics.ts";
import { encode } from "../../src/text/bytes.ts";
import { Grid } from "../../src/view/grid.ts";
import { anyText, SEEDED } from "../support/arbitrary.ts";

const KEYS = {
  "a": "a",
  "é": "é",
  "👍": "👍",
  " ": "<space>",
  "<": "<lt>",
  "\r": "<enter>",
  "\n": "<c-j>",
  "\t": "<tab>",
  "\x7f": "<backspace>",
  "\0": "<c-space>",
  "\x01": "<c-a>",
  "\x1bx": "<a-x>",
  "\x1bL": "<a-L>",
  "\x1b\r": "<a-enter>",
  "\x1b\x7f": "<a-backspace>",
  "\x1b[A": "<up>",
  "\x1bOB": "<down>",
  "\x1b[1;5C": "<c-right>",
  "\x1b[1;2D": "<s-left>",
  "\x1b\x1b[A": "<a-up>",
  "\x1b[3~": "<delete>",
  "\x1b[6;3~": "<a-pgdn>",
  "\x1bOP": "<f-1>",
  "\x1b[24~": "<f-12>",
  "\x1b[[A": "<f-1>",
  "\x1b[Z": "<backtab>",
  "\x1b[7$": "<s-home>",
  "\x1b[3^": "<c-delete>",
  "\x1b[6@": "<c-pgdn>",
  "\x1b[c": "<s-right>",
  "\x1bOa": "<c-up>",
  "\x1b\x1b[2~": "<a-insert>",
  "\x1bO1;2P": "<s-f-1>",
  "\x1b[P": "<delete>",
  "\x1b[4h": "<insert>",
  "\x1b[G": "<center>",
  "\x1b\t": "<backtab>",
  "\x1b[32;2u": "<s-space>",
  "\x1b[27;5;13~": "<c-enter>",
  "\x1b[<0;3;4M": "<m-1>",
  "\x1b[<2;3;4M": "<m-2>",
  "\x1b[<80;1;1M": "<c-m-up>",
  "\x1b[<65;1;1M": "<m-down>",
};

function decodeAll(bytes, cuts = []) {
  const decoder = new Decoder();
  const ends = [...cuts.map((cut) => cut % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
  return [...ends.flatMap((end, i) => decoder.feed(bytes.subarray(ends[i - 1] ?? 0, end))), ...decoder.flush()];
}

Deno.test("keys get lf's names", () => {
  for (const [bytes, key] of Object.entries({ ...KEYS, "\x1b": "<esc>", "\x1b[": "<a-[>", "\x1bP": "<a-P>" })) {
    assert.deepEqual(decodeAll(encode(bytes)).map((input) => input.key), [key]);
  }
});

Deno.test("a sequence that breaks off types nothing", () => {
  assert.deepEqual(decodeAll(encode("\x1b[1;")), []);
  assert.deepEqual(decodeAll(encode("\x1b[M")), [{ kind: "key", key: "<c-delete>" }]);
});

Deno.test("paste, focus, clicks and replies are no keys", () => {
  assert.deepEqual(decodeAll(encode("\x1b[200~a\x1b[Ab\x1b[201~\x1b[I\x1b[<0;3;4M\x1b[<0;3;4m\x1b[?62;4c")), [
    { kind: "paste", text: "a\x1b[Ab" },
    { kind: "focus", gained: true },
    { kind: "mouse", key: "<m-1>", x: 2, y: 3 },
    { kind: "reply", text: "\x1b[?62;4c" },
  ]);
});

Deno.test("decoding is the same however the bytes are split", () => {
  const piece = fc.oneof(
    fc.constantFrom(...Object.keys(KEYS), "\x1b", "\x1b[200~", "\x1b[201~", "\x1b_Gi=1;OK\x1b\\"),
    anyText,
  );
  fc.assert(
    fc.property(fc.array(piece), fc.array(fc.nat()), (pieces, cuts) => {
      const bytes = encode(`${pieces.join("")}.`);
      assert.deepEqual(decodeAll(bytes, cuts), decodeAll(bytes));
      assert.deepEqual(decodeAll(bytes, [...bytes.keys()]), decodeAll(bytes));
    }),
    { ...SEEDED, numRuns: 1000 },
  );
});

async function screenAfter(output) {
  const terminal = new xterm.Terminal({ cols: 12, rows: 3, allowProposedApi: true });
  await new Promise((resolve) => terminal.write(`\x1b[?7l${output}`, resolve));
  const cells = Array.from(
    { length: 36 },
    (_, i) => terminal.buffer.active.getLine(Math.floor(i / 12)).getCell(i % 12),
  );
  const screen = cells.map((cell) =>
    `${cell.getChars() || " "} ${cell.getFgColor()} ${cell.isInverse()} ${cell.isBold()}`
  );
  terminal.dispose();
  return screen;
}

Deno.test("diffed frames give the same screen as a full repaint", async () => {
  const text = fc.array(fc.constantFrom("a", "bc", " ", "日", "e\u0301", "👍", "─", "\x1b")).map((parts) =>
    parts.join("")
  );
  const frame = fc.array(fc.tuple(fc.nat(11), fc.nat(2), text, fc.constantFrom("", "7", "1;31"))).map((writes) => {
    const grid = new Grid(12, 3);
    for (const write of writes) grid.text(...write);
    return grid;
  });
  await fc.assert(
    fc.asyncProperty(fc.array(frame, { minLength: 2, maxLength: 4 }), async (frames) => {
      const steps = frames.map((grid, i) => diff(frames[i - 1] ?? null, grid));
      assert.deepEqual(await screenAfter(steps.join("")), await screenAfter(diff(null, frames.at(-1))));
      assert.equal(diff(frames[0], frames[0]), "");
    }),
    { ...SEEDED, numRuns: 150 },
  );
});

Deno.test("no text puts a control character in a cell", () => {
  fc.assert(
    fc.property(anyText, fc.constantFrom("", "\x1b]0;t\x07", "\x1b[2J", "\x1bPq#\x1b\\", "\x9b"), (text, sequence) => {
      const grid = new Grid(200, 2);
      grid.text(0, 0, sequence + text, "");
      grid.rich(0, 1, text + sequence, "");
      assert.doesNotMatch(grid.cells.join(""), /[\0-\x1f\x7f-\x9f\p{Cs}]/u);
    }),
    SEEDED,
  );
});

Deno.test("the picture protocol follows the terminal's replies", () => {
  const size = { width: 80, height: 24, pixelWidth: 0, pixelHeight: 0 };
  const protocol = (replies, env = {}) => graphicsOf(replies, env, size).protocol;
  assert.deepEqual(
    [
      protocol("\x1b_Gi=31;OK\x1b\\\x1b[?62c"),
      protocol("\x1b[?62;4c"),
      protocol("", { TERM_PROGRAM: "iTerm.app" }),
      protocol("\x1b[?4;22c"),
    ],
    ["kitty", "sixel", "iterm", "blocks"],
  );
  assert.equal(graphicsOf("\x1b[6;20;10t", {}, size).cellHeight, 20);
});
