// The files that a command acts on.

import { focus, here, placeOf, rowOf, withFolder } from "../state/folders.ts";
import { selectedPaths, targets, unselected, visualPaths } from "../state/selection.ts";
import type { State } from "../state/state.ts";
import type { Outcome } from "../state/task_services.ts";
import { plural } from "../text/format.ts";

/** The selection, or else the current file. Throws when there is neither. */
export function requireTargets(state: State): string[] {
  const paths = targets(state);
  if (paths.length === 0) throw new Error("no file selected");
  return paths;
}

/** What dlf's own commands act on: the selection and the visual range, or else the current file. */
export function requireHighlighted(state: State): string[] {
  const range = visualPaths(state);
  return range.length > 0 ? [...new Set([...selectedPaths(state), ...range])] : requireTargets(state);
}

/** The state with nothing selected and no visual range. */
export function unhighlighted(state: State): State {
  return unselected(withFolder(state, { ...here(state), anchor: -1, wraps: 0 }));
}

/** `'name'` for one path, else how many there are. */
export function naming(state: State, paths: readonly string[]): string {
  return paths.length === 1 ? `'${state.host.paths.name(paths[0])}'` : plural(paths.length, "item");
}

/** Puts the cursor on the first file that a task made, if it is in the current folder. */
export function showMade(state: State, { made }: Outcome): State {
  const name = made.map((path) => rowOf(state, path)).find((row) => row !== null);
  return name ? focus(state, placeOf(state), name) : state;
}
