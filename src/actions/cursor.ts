// Placing the cursor of a folder.

import { noted } from "../state/effects.ts";
import type { Contents } from "../state/folder_services.ts";
import { currentFile, here, indexOf, lengthOf, nameIn, placed, withFolder } from "../state/folders.ts";
import { layoutOf } from "../state/layout.ts";
import { allNames } from "../state/listing.ts";
import { hook } from "../state/queue.ts";
import type { Context, Folder, State } from "../state/state.ts";

/** Puts the cursor of the current folder in a row. */
export function moveTo(state: State, index: number): State {
  return withFolder(state, placed(state, here(state), index));
}

/** Runs `on-select` if the cursor has come to another file, and otherwise gives the very same state. */
export function announceCursor(state: State, context?: Context): State {
  const path = currentFile(state)?.path;
  if (path === undefined || path === state.latest.selected) return state;
  return hook(noted(state, "selected", path), "on-select", context);
}

/** Moves a folder's rows under its cursor, which follows only when it would leave the pane or enter `scrolloff`. */
export function scrolled(state: State, folder: Folder, distance: number): Folder {
  const { row } = placed(state, folder, folder.index, folder.row - distance);
  const lastTop = Math.max(0, lengthOf(folder) - layoutOf(state).rows);
  const top = Math.max(0, Math.min(folder.index - folder.row + distance, lastTop));
  return { ...folder, index: top + row, row };
}

/** Fits every cursor to the size of the panes and to `scrolloff`. */
export function refit(state: State): State {
  const folders = state.folders.entries().reduce(
    (table, [path, folder]) => folder.contents ? table.with(path, placed(state, folder, folder.index)) : table,
    state.folders,
  );
  return { ...state, folders };
}

/** How many names are looked for one by one, before it pays to index them all. */
const SINGLE_LOOKUPS = 16;

function rowsByName({ listing, order }: Contents): Map<string, number> {
  const names = allNames(listing);
  const rows = new Map<string, number>();
  order.forEach((entry, row) => rows.set(names[entry], row));
  return rows;
}

/** The row that comes after the nearest file above `index` that is still there. */
function rowAfterSurvivor(state: State, before: Folder, after: Folder, index: number): number {
  let rows: Map<string, number> | undefined;
  for (let above = index - 1; above >= 0; above--) {
    const name = nameIn(before, above);
    if (index - above > SINGLE_LOOKUPS) rows ??= rowsByName(after.contents!);
    const row = rows ? rows.get(name) ?? -1 : indexOf(state, after, name);
    if (row >= 0) return row + 1;
  }
  return 0;
}

/** Where the file in a row of `before` is now. In place of one that has gone comes the next, or the one above. */
function carried(state: State, before: Folder, after: Folder, index: number, instead: "next" | "above"): number {
  if (index >= lengthOf(before) || lengthOf(after) === 0) return index;
  const row = indexOf(state, after, nameIn(before, index));
  if (row >= 0) return row;
  // A file that is merely hidden or filtered out leaves the cursor in its line.
  if (before.contents!.listing === after.contents!.listing && before.anchor < 0) return index;
  return rowAfterSurvivor(state, before, after, index) - Number(instead === "above");
}

/** A folder with new rows, whose cursor and visual range stay on their files. The range never grows at its ends. */
export function keepingFiles(state: State, before: Folder, after: Folder): Folder {
  const { index, anchor } = before;
  if (anchor < 0 || lengthOf(before) === 0) {
    return placed(state, after, carried(state, before, after, index, "next"), before.row);
  }
  const [first, last] = [Math.min(index, anchor), Math.max(index, anchor)];
  const from = carried(state, before, after, first, "next");
  const to = carried(state, before, after, last, "above");
  const isLost = (row: number): boolean => row >= lengthOf(before) || indexOf(state, after, nameIn(before, row)) < 0;
  if (lengthOf(after) === 0 || from > to && (isLost(first) || isLost(last))) {
    return { ...placed(state, after, from, before.row), anchor: -1, wraps: 0 };
  }
  const [cursor, otherEnd] = index <= anchor ? [from, to] : [to, from];
  // A range that wraps round the ends of the list does so the other way when the order is reversed.
  return { ...placed(state, after, cursor, before.row), anchor: otherEnd, wraps: before.wraps * (from > to ? -1 : 1) };
}
