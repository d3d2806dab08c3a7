import { currentFile, here, visualNames } from "./folders.ts";
import type { Selection, State } from "./state.ts";
import type { Clipboard } from "./store_services.ts";
import { Table } from "./table.ts";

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
    const map = new Map(before.entries());
    for (const name of names) {
      const value = changed(map.get(name));
      if (value === undefined) map.delete(name);
      else map.set(name, value);
    }
    after = Table.of(map);
  }
  const folders = state.selection.folders.with(folder, after.size > 0 ? after : undefined);
  return { ...state, selection: { folders, count: state.selection.count + after.size - before.size, next } };
}

/** The state with nothing selected. */
export function unselected(state: State): State {
  return { ...state, selection: NO_SELECTION };
}

/** How many selected files commands take, under `selmode`. */
export function selectedCount({ selection, options, cwd }: State): number {
  return options.selmode === "dir" ? selection.folders.get(cwd)?.size ?? 0 : selection.count;
}

/** The selected paths that commands take, in the order in which they were selected. */
export function selectedPaths({ selection, options, cwd, host }: State): string[] {
  return selection.folders.entries()
    .filter(([folder]) => options.selmode !== "dir" || folder === cwd)
    .flatMap(([folder, names]) =>
      names.entries().map(([name, place]) => ({ path: host.paths.join(folder, name), place }))
    )
    .sort((a, b) => a.place - b.place)
    .map(({ path }) => path);
}

/** The selection, or else the current file. */
export function targets(state: State): string[] {
  if (selectedCount(state) > 0) return selectedPaths(state);
  const file = currentFile(state);
  return file ? [file.path] : [];
}

/** The paths in the visual range. */
export function visualPaths(state: State): string[] {
  return visualNames(here(state)).map((name) => state.host.paths.join(state.cwd, name));
}
