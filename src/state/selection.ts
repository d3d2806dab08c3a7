import { currentFile, currentView, here, pathIn, placeOf, visualNames } from "./folders.ts";
import type { Selection, State } from "./state.ts";
import type { Clipboard } from "./store_services.ts";
import { Table } from "./table.ts";
import { hasLevels, topOf } from "./views.ts";

/** Nothing selected. */
export const NO_SELECTION: Selection = { folders: Table.of(), count: 0, next: 0 };

/** Nothing to paste. */
export const EMPTY_CLIPBOARD: Clipboard = { mode: "move", paths: new Set() };

/** Selects, unselects or toggles names of one folder. */
export function changeSelection(state: State, folder: string, names: readonly string[], to: boolean | "toggle"): State {
  const before = state.selection.folders.get(folder) ?? Table.of<number>();
  let { next } = state.selection;
  const changed = (old: number | undefined): number | undefined =>
    (to === "toggle" ? old === undefined : to) ? old ?? next++ : undefined;
  let after = before;
  if (names.length < 64) { for (const name of names) after = after.with(name, changed(after.get(name))); }
  else {
    after = before.changed((map) => {
      for (const name of names) {
        const value = changed(map.get(name));
        if (value === undefined) map.delete(name);
        else map.set(name, value);
      }
    });
  }
  const folders = state.selection.folders.with(folder, after.size > 0 ? after : undefined);
  return { ...state, selection: { folders, count: state.selection.count + after.size - before.size, next } };
}

/** Selects, unselects or toggles rows of the current pane. Those of a view belong to their own folders. */
export function selectRows(state: State, names: readonly string[], to: boolean | "toggle"): State {
  if (state.view === null) return changeSelection(state, state.cwd, names, to);
  const { parent, name } = state.host.paths;
  const folder = here(state);
  const paths = names.map((row) => pathIn(state, folder, row));
  for (let from = 0, end = 0; from < paths.length; from = end) {
    const own = parent(paths[from]);
    while (end < paths.length && parent(paths[end]) === own) end++;
    state = changeSelection(state, own, paths.slice(from, end).map(name), to);
  }
  return state;
}

/** The selected names of the folders that commands take, under `selmode`. */
function takenFolders(state: State): [string, Table<number>][] {
  const all = state.selection.folders.entries();
  if (state.options.selmode !== "dir") return all;
  const view = currentView(state);
  const top = topOf(placeOf(state));
  return all.filter(([folder]) => view && !hasLevels(view) ? state.host.paths.contains(top, folder) : folder === top);
}

/** The state with nothing selected. */
export function unselected(state: State): State {
  return { ...state, selection: NO_SELECTION };
}

/** How many selected files commands take, under `selmode`. */
export function selectedCount(state: State): number {
  if (state.options.selmode !== "dir") return state.selection.count;
  return takenFolders(state).reduce((sum, [, names]) => sum + names.size, 0);
}

/** The selected paths that commands take, in the order in which they were selected. */
export function selectedPaths(state: State): string[] {
  const paths: string[] = [];
  const places: number[] = [];
  for (const [folder, names] of takenFolders(state)) {
    for (const name of names.keys()) paths.push(state.host.paths.join(folder, name));
    for (const place of names.values()) places.push(place);
  }
  if (places.every((place, i) => i === 0 || place > places[i - 1])) return paths;
  return [...paths.keys()].sort((a, b) => places[a] - places[b]).map((i) => paths[i]);
}

/** The selection, or else the current file. */
export function targets(state: State): string[] {
  if (selectedCount(state) > 0) return selectedPaths(state);
  const file = currentFile(state);
  return file ? [file.path] : [];
}

/** The paths in the visual range. */
export function visualPaths(state: State): string[] {
  const folder = here(state);
  return visualNames(folder).map((name) => pathIn(state, folder, name));
}
