// The files that a command acts on.

import { focus } from "../state/folders.ts";
import { targets } from "../state/selection.ts";
import type { State } from "../state/state.ts";
import type { Outcome } from "../state/task_services.ts";
import { plural } from "../text/format.ts";

/** The selection, or else the current file. Throws when there is neither. */
export function requireTargets(state: State): string[] {
  const paths = targets(state);
  if (paths.length === 0) throw new Error("no file selected");
  return paths;
}

/** `'name'` for one path, else how many there are. */
export function naming(state: State, paths: readonly string[]): string {
  return paths.length === 1 ? `'${state.host.paths.name(paths[0])}'` : plural(paths.length, "item");
}

/** Puts the cursor on the first file that a task made, if it is in the current folder. */
export function showMade(state: State, { made }: Outcome): State {
  const { paths } = state.host;
  let path = made.find((one) => one !== state.cwd && paths.contains(state.cwd, one));
  while (path && paths.parent(path) !== state.cwd && paths.parent(path) !== path) path = paths.parent(path);
  return path ? focus(state, state.cwd, paths.name(path)) : state;
}
