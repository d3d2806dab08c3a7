// The folders in the state: finding them, their cursors, and what they should look like.

import { caseless, ROOT } from "../text/path.ts";
import type { Sifting, Sorting } from "./arrange.ts";
import { layoutOf, previewArea } from "./layout.ts";
import { allNames, type Details, entryOf, FOLDER, nameAt, typeOf } from "./listing.ts";
import type { Options } from "./options.ts";
import type { Folder, State } from "./state.ts";
import { Table } from "./table.ts";
import { below, hasLevels, kindOf, placeIn, topOf, type View, viewAt } from "./views.ts";

const NO_INFO = Table.of<string>();

const UNREAD: Folder = {
  path: "",
  contents: null,
  error: "",
  stale: "force",
  urgent: true,
  loading: 0,
  detailing: false,
  detailed: { order: null, from: 0, to: 0, counts: false, byName: new Map() },
  index: 0,
  row: 0,
  wanted: null,
  filter: [],
  anchor: -1,
  wraps: 0,
  git: null,
  gitAsked: false,
  seen: 0,
};

/** The folder at a place, or a blank one when it is not cached. */
export function folderAt(state: State, path: string): Folder {
  return state.folders.get(path) ?? { ...UNREAD, path, stale: viewAt(state, path) ? "check" : "force" };
}

/** The place that the current pane shows. */
export function placeOf(state: State): string {
  return state.view ?? state.cwd;
}

/** The view that the current pane shows, if it shows one. */
export function currentView(state: State): View | null {
  return viewAt(state, placeOf(state));
}

/** The real folder of a place: itself, or the one at the top of a view, or the one that its archive is in. */
export function realFolderOf(state: State, place: string): string {
  const view = viewAt(state, place);
  if (view?.source.kind === "archive") return state.host.paths.parent(view.root);
  return view?.source.kind === "trash" ? realFolderOf(state, view.from) : topOf(place);
}

/** The place that `updir` goes to from a place, and the name that leads back from there, if one does. */
export function placeAbove(state: State, place: string): { place: string; name: string | null } {
  const { paths } = state.host;
  const view = viewAt(state, place);
  const top = topOf(place);
  if (view && top === view.root) return { place: view.from, name: null };
  return { place: view ? placeIn(view, paths.parent(top)) : paths.parent(top), name: paths.name(top) };
}

/** The path of a row. */
export function pathIn(state: State, folder: Folder, name: string): string {
  return folder.contents?.paths?.get(name) ?? state.host.paths.join(topOf(folder.path), name);
}

/** The current folder. */
export function here(state: State): Folder {
  return folderAt(state, placeOf(state));
}

/** The state with a folder replaced. */
export function withFolder(state: State, folder: Folder): State {
  return { ...state, folders: state.folders.with(folder.path, folder) };
}

/** How many rows a folder shows. */
export function lengthOf(folder: Folder): number {
  return folder.contents?.order.length ?? 0;
}

/** The name in a row. */
export function nameIn(folder: Folder, index: number): string {
  return nameAt(folder.contents!.listing, folder.contents!.order[index]);
}

/** The names that the current folder shows, from a row on. */
export function shownNames(state: State, from: number = 0): string[] {
  const { contents } = here(state);
  if (!contents) return [];
  const names = allNames(contents.listing);
  return Array.from(contents.order.subarray(from), (entry) => names[entry]);
}

/** The paths that the current folder shows. */
export function shownPaths(state: State): string[] {
  const folder = here(state);
  return shownNames(state).map((name) => pathIn(state, folder, name));
}

/** The file under a cursor. */
export interface Current {
  readonly name: string;
  readonly path: string;
  readonly isFolder: boolean;
  readonly details: Details | undefined;
}

/** The file under the cursor of a folder, by default the current one. */
export function currentFile(state: State, folder: Folder = here(state)): Current | null {
  if (lengthOf(folder) === 0) return null;
  const { listing, order } = folder.contents!;
  const name = nameIn(folder, folder.index);
  const isFolder = (listing.kinds[order[folder.index]] & FOLDER) !== 0;
  return { name, path: pathIn(state, folder, name), isFolder, details: folder.detailed.byName.get(name) };
}

/** The rows that `scrolloff` keeps above and below the cursor. */
export function margins(state: State): [above: number, below: number] {
  const { rows } = layoutOf(state);
  const { scrolloff } = state.options;
  return [Math.min(rows >> 1, scrolloff), Math.min((rows - 1) >> 1, scrolloff)];
}

/** The folder with its cursor at `index`, as near to `row` as the pane and `scrolloff` allow. */
export function placed(
  state: State,
  folder: Folder,
  index: number,
  row: number = folder.row + index - folder.index,
): Folder {
  const length = lengthOf(folder);
  const { rows } = layoutOf(state);
  const [above, below] = margins(state);
  const inside = Math.max(0, Math.min(index, length - 1));
  const fitted = Math.min(inside, Math.max(Math.min(Math.max(row, above), rows - 1 - below), rows - length + inside));
  return inside === folder.index && fitted === folder.row ? folder : { ...folder, index: inside, row: fitted };
}

/** The row that shows a name, or -1. */
export function indexOf(state: State, folder: Folder, name: string): number {
  if (lengthOf(folder) === 0) return -1;
  const { listing, order } = folder.contents!;
  if (folder.index < order.length && nameIn(folder, folder.index) === name) return folder.index;
  const entry = entryOf(listing, name);
  if (entry >= 0 || state.host.os === "linux") return order.indexOf(entry);
  const key = caseless(name);
  return order.findIndex((other) => caseless(nameAt(listing, other)) === key);
}

/**
 * Puts a folder's cursor on a name, now and again when the folder has been read. With `keepsRow` the list scrolls so
 * that the cursor stays in its row of the pane; otherwise it scrolls as little as it can.
 */
export function focus(state: State, path: string, name: string, keepsRow: boolean = false): State {
  const folder = folderAt(state, path);
  if (!isArranged(state, folder)) return withFolder(state, { ...folder, wanted: name });
  const index = indexOf(state, folder, name);
  const moved = index < 0 ? folder : placed(state, folder, index, keepsRow ? folder.row : undefined);
  const pending = index < 0 && (folder.stale !== "no" || folder.loading !== 0);
  return withFolder(state, { ...moved, wanted: pending ? name : null });
}

/** The options in a folder, with its `setlocal` values. */
export function optionsAt(state: State, path: string): Options {
  const own = state.localOptions.size > 0 ? state.localOptions.get(topOf(path)) : undefined;
  return own ? { ...state.options, ...own } : state.options;
}

/** The order that a folder should have. */
export function sortingOf(state: State, path: string): Sorting {
  const { sortby, reverse, dirfirst, dircounts, sortignorecase, sortignoredia } = optionsAt(state, path);
  const view = viewAt(state, path);
  const byValue = view !== null && (view.ownOrder || kindOf(view) === "usage" && sortby === "size");
  return {
    sortby: byValue ? "value" : sortby,
    reverse: view?.ownOrder ? reverse === view.reverse : reverse,
    dirfirst: dirfirst && !byValue,
    dircounts: dircounts && sortby === "size" && !view,
    ignoreCase: sortignorecase,
    ignoreDiacritics: sortignoredia,
    custom: sortby === "custom" ? state.custom.get(topOf(path)) ?? NO_INFO : null,
    sizes: sortby === "size" ? state.sizes.get(path) ?? null : null,
  };
}

/** What a folder should show. */
export function siftingOf(state: State, { path, filter }: Folder): Sifting {
  const { hidden, dironly, hiddenfiles, filtermethod, ignorecase, smartcase, ignoredia, smartdia } = optionsAt(
    state,
    path,
  );
  // A walk leaves hidden files out by itself, or has to show them.
  const view = viewAt(state, path);
  return {
    hidden: hidden || view !== null && kindOf(view) !== "archive",
    dironly,
    hiddenfiles,
    filter,
    filtermethod,
    ignorecase,
    smartcase,
    ignoredia,
    smartdia,
  };
}

/** Whether two records of the same shape hold the very same values. */
export function alike<T extends object>(a: T, b: T): boolean {
  for (const key in a) if (a[key] !== b[key]) return false;
  return true;
}

/** Whether a folder's rows follow the options, or it has none because it cannot be read. */
export function isArranged(state: State, folder: Folder): boolean {
  const { contents } = folder;
  if (!contents) return folder.error !== "";
  return alike(contents.sorting, sortingOf(state, folder.path)) && alike(contents.sifting, siftingOf(state, folder));
}

/** Whether commands can act on a folder. */
export function isReady(state: State, folder: Folder): boolean {
  return !folder.urgent && isArranged(state, folder);
}

/** Has a cached folder read again. With `urgent`, commands wait for that. */
export function expire(state: State, path: string, stale: "check" | "force", urgent: boolean): State {
  const folder = state.folders.get(path);
  if (!folder) return state;
  return withFolder(state, {
    ...folder,
    stale: folder.stale === "force" ? "force" : stale,
    urgent: urgent || folder.urgent,
  });
}

/** The places of the folder panes, from the current folder upwards. */
export function panePaths(state: State): string[] {
  const shown = [placeOf(state)];
  const panes = layoutOf(state).folders.length;
  while (shown.length < panes && shown.at(-1) !== ROOT) shown.push(placeAbove(state, shown.at(-1)!).place);
  return shown;
}

/** The place that a folder in the current pane leads to. */
export function placeBelow(state: State, path: string): string {
  const view = currentView(state);
  return view && hasLevels(view) ? placeIn(view, path) : path;
}

/** The number that its source gives the file under a cursor: the line of its first match, or the bytes it uses. */
export function valueAt({ contents, index }: Folder): number | undefined {
  return contents?.findings?.values?.[contents.order[index]];
}

/** The file that is previewed: the one under the cursor, or under that of a picker. */
export function previewedFile(state: State): Current | null {
  if (!state.picker) return currentFile(state);
  const { path, details } = state.picker.chosen ?? {};
  if (!path) return null;
  return {
    name: state.host.paths.name(path),
    path,
    isFolder: !!details?.stat && typeOf(details.stat) === "folder",
    details,
  };
}

/** The place in the preview pane, if it shows one. */
export function previewedFolder(state: State, file: Current | null = previewedFile(state)): string | null {
  if (!file?.isFolder || !previewArea(state)) return null;
  const place = state.picker ? file.path : placeBelow(state, file.path);
  const { dirpreviews, previewer } = state.options;
  return dirpreviews && previewer && place === file.path ? null : place;
}

/** The rows of the visual range, as first and last; with wrapping, the first may be the greater. */
export function visualRange(folder: Folder): [number, number] | null {
  const length = lengthOf(folder);
  if (folder.anchor < 0 || length === 0) return null;
  const from = Math.min(folder.anchor, length - 1);
  const to = folder.index + folder.wraps * length;
  if (Math.abs(to - from) + 1 >= length) return [0, length - 1];
  return to < from ? [folder.index, from] : [from, folder.index];
}

/** How many rows the visual range has. */
export function visualCount(folder: Folder): number {
  const range = visualRange(folder);
  return range ? (range[1] - range[0] + lengthOf(folder)) % lengthOf(folder) + 1 : 0;
}

/** The names in the visual range. */
export function visualNames(folder: Folder): string[] {
  const first = visualRange(folder)?.[0] ?? 0;
  return Array.from({ length: visualCount(folder) }, (_, i) => nameIn(folder, (first + i) % lengthOf(folder)));
}

/** The line of the first match in the current file, when the pane shows a search. */
export function matchLine(state: State): number | undefined {
  const view = currentView(state);
  return view && kindOf(view) === "content" ? valueAt(here(state)) : undefined;
}

/** The name of the row that is or holds a path in the current pane, or null when it lies elsewhere. */
export function rowOf(state: State, path: string): string | null {
  const { paths } = state.host;
  const view = currentView(state);
  const top = topOf(placeOf(state));
  if (view?.source.kind === "trash" || path === top || !paths.contains(top, path)) return null;
  if (view && !hasLevels(view)) return below(paths, top, path);
  while (paths.parent(path) !== top && paths.parent(path) !== path) path = paths.parent(path);
  return paths.name(path);
}
