// Placing the cursor of a folder.

import { here, margins, placed, withFolder } from "../state/folders.ts";
import { layoutOf } from "../state/layout.ts";
import type { Folder, State } from "../state/state.ts";

/** Puts the cursor of the current folder in a row. */
export function moveTo(state: State, index: number): State {
  return withFolder(state, placed(state, here(state), index));
}

/** Moves a folder's rows under its cursor, which follows only when it would leave the pane. */
export function scrolled(state: State, folder: Folder, distance: number): Folder {
  const { rows } = layoutOf(state);
  const [above, below] = margins(state);
  const kept = placed(state, folder, folder.index, folder.row - distance);
  const rest = distance - (folder.row - kept.row);
  if (rest === 0) return kept;
  return placed(
    state,
    kept,
    kept.index + rest,
    Math.min(Math.max(kept.row, distance > 0 ? 0 : above), rows - 1 - below),
  );
}

/** Fits every cursor to the size of the panes and to `scrolloff`. */
export function refit(state: State): State {
  const folders = state.folders.entries().reduce(
    (table, [path, folder]) => folder.contents ? table.with(path, placed(state, folder, folder.index)) : table,
    state.folders,
  );
  return { ...state, folders };
}
