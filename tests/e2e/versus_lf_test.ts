// Seeded random keys in lf r42 and in dlf, with the whole screen compared after each.

import * as fc from "fast-check";
import { COMPARED, sideBySide, TREE, TREE_SETUP } from "../support/versus.ts";

const MOVING = "j j k 3j 7k gg G 9G <c-d> <c-u> <c-f> <c-b> <c-e> <c-e> <c-y> 4<c-e> 3<c-y> H M L l l h [ ]".split(" ");
const LOOKING =
  "/1<enter> ?b<enter> /ecl<enter> n N 3n ff Fb ; , :select<space>f20<enter> :select<space>~/top/work/f3<enter>";
const ARRANGING = "zh zr zs za zn sn se :setfilter<space>1<enter> :setfilter<enter> <c-r> :set<space>dirfirst!<enter>";
const SELECTING = ":toggle<enter> :invert<enter> u t y d c ma 'a ''";
/** Not beside ARRANGING: a range stays on its files in dlf, and on its line numbers in lf. */
const VISUAL = "<space> 2<space> V V V o :visual-discard<enter>";

const RUNS = {
  "": [LOOKING, ARRANGING],
  "set scrolloff 5": [LOOKING, ARRANGING],
  "set scrolloff 99; set hidden; set number": [LOOKING, ARRANGING],
  "set wrapscroll; set scrolloff 2; set relativenumber": [LOOKING, SELECTING, VISUAL],
  "set reverse; set nodirfirst; set nowrapscan; set drawbox": [LOOKING, SELECTING, VISUAL],
  "set incsearch; set mergeindicators; set ratios 1:1:2:2; set selmode dir": [LOOKING, ARRANGING, SELECTING],
};

/** DLF_SEED tries others, of which some meet a difference that docs/from-lf.md lists. */
const FIRST_SEED = Number(Deno.env.get("DLF_SEED") ?? 0);

Object.entries(RUNS).forEach(([lfrc, groups], run) => {
  const seed = FIRST_SEED + run;
  Deno.test(`the screen follows lf through random keys (seed ${seed}): ${lfrc}`, COMPARED, async () => {
    await using pair = await sideBySide(TREE, { lfrc, setup: TREE_SETUP, height: 14 + seed % 2 });
    const keys = fc.constantFrom(...MOVING, ...groups.join(" ").split(" "));
    for (const picked of fc.sample(keys, { seed, numRuns: 120, unbiased: true })) {
      const [top] = pair.lf.lines;
      // Above `~/top` the two sandboxes differ.
      if (picked === "h" && !/~\/top\/work\//.test(top)) continue;
      await pair.press(picked);
    }
  });
});

const EDITING = [
  ..."a b7 é <space> <space> -. word 語 <left> <left> <right> <home> <end> <delete> <c-u> <c-k> x<c-w> <c-y>".split(
    " ",
  ),
  ..."<c-t> <a-f> <a-b> <a-b> <a-c> <a-d> <a-backspace> <a-u> <a-l> <a-t> x<backspace>".split(" "),
];

Deno.test("a line is edited as in lf, through random keys", COMPARED, async () => {
  await using pair = await sideBySide({ "one two.three": "" }, { width: 50, height: 5 });
  await pair.press("r", ...fc.sample(fc.constantFrom(...EDITING), { seed: FIRST_SEED, numRuns: 400, unbiased: true }));
});
