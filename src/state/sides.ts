// The two sides of a tab.

import { currentFile, folderAt, here, indexOf, placed } from "./folders.ts";
import type { Folder, Side, State } from "./state.ts";

/** The current side as it is now. */
export function currentSide(state: State): Side {
  const { path, wanted, index, row } = here(state);
  return { path, name: wanted ?? currentFile(state)?.name ?? null, index, row, jumps: state.jumps };
}

const found = new WeakMap<Side, { readonly order: Uint32Array; readonly index: number }>();

/** The folder of a side that is not current, with that side's own cursor. Both sides may show one folder. */
export function folderOfSide(state: State, side: Side): Folder {
  const folder = folderAt(state, side.path);
  const order = folder.contents?.order;
  if (!order) return folder;
  if (found.get(side)?.order !== order) {
    const index = side.name === null ? -1 : indexOf(state, { ...folder, index: side.index }, side.name);
    found.set(side, { order, index: index < 0 ? side.index : index });
  }
  return placed(state, { ...folder, index: side.index, row: side.row }, found.get(side)!.index);
}
