// Names match as they look, and what a search has matched is highlighted.

import assert from "node:assert/strict";
import { view } from "../../src/view/view.ts";
import { cases } from "../support/cases.ts";
import { drive, named } from "../support/driver.ts";

const ACUTE = "éz".normalize("NFD");
const HANGUL = "한글".normalize("NFD");

cases(
  "a decomposed name is found by its composed spelling, and the other way round",
  named(`a ${ACUTE} ${HANGUL} öl`),
  [
    ["", "/éz<enter>", { name: ACUTE }],
    ["", "/ez<enter>", { name: ACUTE }],
    ["set noignoredia; set noignorecase", "/éz<enter>", { name: ACUTE }],
    ["set noignoredia", "/ez<enter>", { name: "a" }],
    ["set noignoredia", `/${"öl".normalize("NFD")}<enter>`, { name: "öl" }],
    ["set searchmethod glob", "/?z<enter>", { name: ACUTE }],
    ["set searchmethod regex", "/^.글<enter>", { name: HANGUL }],
    ["", "f한", { name: HANGUL }],
    ["", ":setfilter 글<enter>", { rows: HANGUL }],
    ["", ":glob-select é?<enter>", { selected: ACUTE }],
    ["set hiddenfiles é*", "", { rows: `a öl ${HANGUL}` }],
    ["", ":select É<tab><enter>", { name: ACUTE }],
    ["", ":select 한<tab><enter>", { name: HANGUL }],
    ["", "/한<tab><enter>", { name: HANGUL }],
  ],
);

cases("zf filters while the pattern is typed", named("a ab b"), [
  ["", "zfb", { rows: "ab b", line: "filter: b|" }],
  ["", "zfb<enter>zf<backspace>", { rows: "a ab b" }],
  ["", "zfb<enter>zfx<esc>", { rows: "ab b" }],
  ["", ":filter<enter>b", { rows: "a ab b" }],
  ["map zf echo mine", "zf", { message: "mine" }],
]);

/** The runs of cells in the style of `matchfmt`. */
function highlighted({ state }) {
  const { cells, styles } = view(state);
  return cells.map((cell, i) => styles[i].endsWith("45") ? cell : " ").join("").trim().split(/ +/).join(" ");
}

Deno.test("the match in each name is highlighted, until Esc or another folder", async () => {
  const files = named(`d/Zebra Zebra ${ACUTE} 日本語 ${"x".repeat(40)}middle${"x".repeat(40)}.txt`);
  const table = [
    ["", "/z", "z Z"],
    ["", "/z<esc>", ""],
    ["", "/EBR<enter>", ""],
    ["", "/ebr<enter>", "ebr"],
    ["", "/ebr<enter><esc>", ""],
    ["", "/ebr<enter><esc>n", "ebr"],
    ["", "/ebr<enter>ggl", ""],
    ["", "/éz<enter>", ACUTE],
    ["", "/本<enter>", "本"],
    ["", "/middle<enter>", "~"],
    ["", "/.tx<enter>", ".tx"],
    ['set cursoractivefmt ">%s"', "/ebr<enter>", "ebr"],
    ["set searchmethod regex", "/b.+<enter>", "bra"],
    ["set searchmethod regex", "/b(", ""],
    ['set matchfmt ""', "/ebr<enter>", ""],
  ];
  for (const [lfrc, keys, expected] of table) {
    await using dlf = await drive(files, `set matchfmt "\\033[45m"; ${lfrc}`);
    assert.equal(highlighted(await dlf.keys(keys)), expected, `${lfrc} ${keys}`);
  }
});
