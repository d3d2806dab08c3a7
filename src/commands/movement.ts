import { moveTo, scrolled } from "../actions/cursor.ts";
import { here, lengthOf, margins, placed, withFolder } from "../state/folders.ts";
import { layoutOf } from "../state/layout.ts";
import type { State } from "../state/state.ts";
import type { Command } from "./command.ts";

function moveBy(state: State, distance: number): State {
  const folder = here(state);
  const last = lengthOf(folder) - 1;
  if (folder.index !== (distance < 0 ? 0 : last)) return moveTo(state, folder.index + distance);
  if (!state.options.wrapscroll || last < 1 || distance === 0) return state;
  const wrapped = placed(state, folder, last - folder.index);
  return withFolder(state, { ...wrapped, wraps: folder.wraps + Math.sign(distance) });
}

/** Moves to the line that a count names, or without one to the row `otherwise`. */
function moveToLine(state: State, count: number, otherwise: number): State {
  return count > 1 ? moveBy(state, count - 1 - here(state).index) : moveTo(state, otherwise);
}

function scrollBy(state: State, distance: number): State {
  return withFolder(state, scrolled(state, here(state), distance));
}

/** Moves to a row of the pane, which `choose` picks between the first and the last that `scrolloff` allows. */
function moveOnScreen(state: State, choose: (high: number, middle: number, low: number) => number): State {
  const folder = here(state);
  const [above, below] = margins(state);
  const first = folder.index - folder.row;
  const end = Math.min(first + layoutOf(state).rows, lengthOf(folder));
  const low = end - 1 - (end === lengthOf(folder) ? 0 : below);
  return moveTo(state, choose(first === 0 ? 0 : first + above, first + (end - first >> 1), low));
}

function step(
  name: string,
  keys: string,
  summary: string,
  run: (state: State, count: number, rows: number) => State,
): Command {
  return { name, keys, summary, listing: true, run: (state, { count }) => run(state, count, layoutOf(state).rows) };
}

/** Moving the cursor. */
export const MOVEMENT: readonly Command[] = [
  step("up", "k <up> <m-up>", "Move up.", (state, count) => moveBy(state, -count)),
  step("down", "j <down> <m-down>", "Move down.", (state, count) => moveBy(state, count)),
  step(
    "half-up",
    "<c-u>",
    "Move up half a page.",
    (state, count, rows) => moveBy(state, -Math.floor(count * rows / 2)),
  ),
  step(
    "half-down",
    "<c-d>",
    "Move down half a page.",
    (state, count, rows) => moveBy(state, Math.floor(count * rows / 2)),
  ),
  step("page-up", "<c-b> <pgup>", "Move up a page.", (state, count, rows) => moveBy(state, -count * rows)),
  step("page-down", "<c-f> <pgdn>", "Move down a page.", (state, count, rows) => moveBy(state, count * rows)),
  step("scroll-up", "<c-y> <c-m-up>", "Scroll the list up.", (state, count) => scrollBy(state, -count)),
  step("scroll-down", "<c-e> <c-m-down>", "Scroll the list down.", (state, count) => scrollBy(state, count)),
  step("top", "gg <home>", "Go to the first file, or to line COUNT.", (state, count) => moveToLine(state, count, 0)),
  {
    ...step("bottom", "G <end>", "Go to the last file, or to line COUNT.", (state, count) => {
      return moveToLine(state, count, lengthOf(here(state)) - 1);
    }),
    formerly: ["bot"],
  },
  step("high", "H", "Go to the top of the screen.", (state) => moveOnScreen(state, (high) => high)),
  step("middle", "M", "Go to the middle of the screen.", (state) => moveOnScreen(state, (_, middle) => middle)),
  step("low", "L", "Go to the bottom of the screen.", (state) => moveOnScreen(state, (_, __, low) => low)),
];
