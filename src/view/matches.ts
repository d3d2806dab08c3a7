// Highlights what a search has matched in the names.

import { placeOf } from "../state/folders.ts";
import type { State } from "../state/state.ts";
import { fold } from "../text/fold.ts";
import { type Matcher, matcher, type Method } from "../text/match.ts";
import { formatStyle } from "../text/style.ts";
import { width } from "../text/width.ts";
import type { Grid } from "./grid.ts";
import type { Look } from "./looks.ts";

/** The pattern to highlight in the current pane: the one that is being typed, or that of a search made there. */
export function shownMatcher(state: State): Matcher | null {
  const { prompt, search, options } = state;
  const searched = search.shownIn === placeOf(state) ? search.pattern : "";
  const pattern = prompt?.mode === "search" ? prompt.left + prompt.right : searched;
  if (pattern === "" || options.matchfmt === "") return null;
  try {
    return matcher(pattern, options.searchmethod as Method, options);
  } catch {
    // A pattern that is still being typed is often malformed.
    return null;
  }
}

/** The cells of a whole name that the pattern matches, or null. */
function matchedCells(pattern: Matcher, { name, shown }: Look): [from: number, to: number] | null {
  const folded = (text: string): string => fold(text, pattern.ignoreCase, pattern.ignoreDiacritics);
  if (!pattern.test(folded(name.normalize()))) return null;
  const composed = shown.normalize();
  // A match of what is shown as an escape has no cells of its own.
  const [from, to] = pattern.span(folded(composed)) ?? [0, composed.length];
  return [width(composed.slice(0, from)), width(composed.slice(0, to))];
}

/** Restyles the match in a name that is drawn in `cells`. `ends` is what was kept of a name that did not fit. */
export function highlightMatch(
  grid: Grid,
  state: State,
  pattern: Matcher,
  look: Look,
  ends: readonly [start: string, end: string] | null,
  cells: { readonly x: number; readonly y: number; readonly width: number },
): void {
  const matched = matchedCells(pattern, look);
  if (!matched) return;
  const cut = ends ? width(ends[0]) : Infinity;
  const resumes = ends ? width(look.shown) - width(ends[1]) : Infinity;
  for (let cell = matched[0]; cell < matched[1]; cell++) {
    // The part that was left out is stood for by `truncatechar`.
    const column = cell < cut ? cell : cell < resumes ? cut : cut + 1 + cell - resumes;
    const at = cells.y * grid.width + cells.x + column;
    if (column < cells.width) grid.styles[at] = formatStyle(grid.styles[at], state.options.matchfmt);
  }
}
