// Keeps the folders on screen read, arranged and detailed, and the cache within bounds.

import { fail, noted, request } from "../state/effects.ts";
import type { Contents } from "../state/folder_services.ts";
import {
  currentFile,
  expire,
  folderAt,
  indexOf,
  isArranged,
  lengthOf,
  nameIn,
  optionsAt,
  panePaths,
  pathIn,
  placed,
  placeOf,
  previewedFolder,
  siftingOf,
  sortingOf,
  withFolder,
} from "../state/folders.ts";
import { layoutOf } from "../state/layout.ts";
import { allNames, type Details } from "../state/listing.ts";
import { hook, later, TOP } from "../state/queue.ts";
import { changeSelection } from "../state/selection.ts";
import { folderOfSide } from "../state/sides.ts";
import { currentArchive, sourceOf } from "../state/sources.ts";
import type { Folder, State } from "../state/state.ts";
import { Table } from "../state/table.ts";
import { topOf, viewAt } from "../state/views.ts";

/** The cache holds at most this many listings, with this many entries beyond those on screen. */
const CACHED_LISTINGS = 64;
const CACHED_ENTRIES = 1_500_000;
/** This many folders keep their cursor and filter. */
const REMEMBERED = 2000;

/** The places on screen, of which the current one comes first. */
export function shownFolders(state: State): string[] {
  const previewed = previewedFolder(state);
  return [...panePaths(state), ...state.other ? [state.other.path] : [], ...previewed ? [previewed] : []];
}

/** A folder without its rows, which remembers where its cursor was. */
export function emptied(state: State, folder: Folder): Folder {
  const blank = folderAt({ ...state, folders: Table.of() }, folder.path);
  const wanted = folder.wanted ?? currentFile(state, folder)?.name ?? null;
  const { path, filter, index, row, seen, anchor } = folder;
  return { ...blank, path, filter, index, row, seen, anchor, wanted };
}

function evict(state: State): State {
  const shown = shownFolders(state);
  const all = state.folders.entries().map(([, folder]) => folder).filter((folder) => !shown.includes(folder.path));
  const read = all.filter((folder) => folder.contents).sort((a, b) => b.seen - a.seen);
  let { folders } = state;
  let entries = 0;
  read.forEach((folder, place) => {
    entries += folder.contents!.listing.count;
    if (place >= CACHED_LISTINGS || entries > CACHED_ENTRIES) {
      folders = folders.with(folder.path, emptied(state, folder));
    }
  });
  if (all.length > REMEMBERED) {
    for (const { path } of all.sort((a, b) => a.seen - b.seen).slice(0, REMEMBERED / 4)) {
      folders = folders.with(path, undefined);
    }
  }
  return { ...state, folders };
}

function dropVanished(state: State, path: string, contents: Contents | null): State {
  const selected = state.selection.folders.get(path);
  if (!selected) return state;
  const present = new Set(contents ? allNames(contents.listing) : []);
  return changeSelection(state, path, selected.keys().filter((name) => !present.has(name)), false);
}

function announce(state: State, path: string, { listing, sorted }: Contents): State {
  const { paths } = state.host;
  if (!state.commands.has("on-load") || path.split(paths.separator).includes(".git")) return state;
  const names = allNames(listing);
  return later(
    state,
    (last) => hook(last, "on-load", TOP, Array.from(sorted, (entry) => paths.join(path, names[entry]))),
  );
}

function received(state: State, before: Folder, contents: Contents, checked: boolean): State {
  const settled = before.stale === "no";
  let folder: Folder = { ...before, contents, error: "", loading: 0, urgent: before.urgent && !settled };
  if (checked) folder = { ...folder, gitAsked: false, detailed: { ...folder.detailed, order: null } };
  if (contents.order !== before.contents?.order || before.wanted !== null) {
    const names = [before.wanted, currentFile(state, before)?.name];
    const [wanted, old] = names.map((name) => name ? indexOf(state, folder, name) : -1);
    // While a walk goes on, a cursor that has not been moved stays on the first row.
    const staysFirst = before.index === 0 && before.contents?.findings?.status === "walking";
    const index = wanted >= 0 ? wanted : old >= 0 && !staysFirst ? old : before.index;
    // A folder that is read again keeps its cursor in the same row of the pane.
    folder = placed(
      state,
      folder,
      index,
      before.contents && wanted >= 0 || before.row === 0 && before.index === 0 ? undefined : before.row,
    );
    if (wanted >= 0 || settled && isArranged(state, folder)) folder = { ...folder, wanted: null };
  }
  const next = withFolder(state, folder);
  if (contents.listing === before.contents?.listing) return next;
  if (contents.findings) return evict(next);
  return evict(announce(dropVanished(next, folder.path, contents), folder.path, contents));
}

function refused(state: State, before: Folder, message: string): State {
  const folder = {
    ...emptied(state, before),
    error: message,
    stale: before.stale,
    urgent: before.urgent && before.stale !== "no",
  };
  const next = message.endsWith("no such file or directory") ? dropVanished(state, before.path, null) : state;
  return withFolder(before.path === placeOf(state) ? fail(next, message) : next, folder);
}

/** Has a folder read and arranged, unless it is up to date or on its way. */
export function wantFolder(state: State, path: string): State {
  const folder = folderAt(state, path);
  if (folder.loading !== 0 || folder.stale === "no" && isArranged(state, folder)) return state;
  const ticket = state.serial + 1;
  const { stale, contents: known } = folder;
  const next = withFolder({ ...state, serial: ticket }, { ...folder, loading: ticket, stale: "no", seen: ticket });
  const ifWanted = <T>(step: (state: State, folder: Folder, value: T) => State) => (last: State, value: T): State =>
    last.folders.get(path)?.loading === ticket ? step(last, folderAt(last, path), value) : last;
  return request(next, "folders.read", {
    path: topOf(path),
    source: sourceOf(state, path),
    known,
    stale,
    sorting: sortingOf(state, path),
    sifting: siftingOf(state, folder),
    first: !state.latest.framed,
  }, {
    done: ifWanted((last, current, contents: Contents) => received(last, current, contents, stale !== "no")),
    failed: ifWanted(refused),
  });
}

function namesIn(folder: Folder, from: number, to: number): string[] {
  return Array.from({ length: Math.min(to, lengthOf(folder)) - from }, (_, i) => nameIn(folder, from + i));
}

/** The names that the other side shows of a folder. */
function namesOfOtherSide(state: State, path: string): string[] {
  if (state.other?.path !== path) return [];
  const folder = folderOfSide(state, state.other);
  return namesIn(folder, folder.index - folder.row, folder.index - folder.row + layoutOf(state).rows);
}

/** Has the details fetched for the rows of a pane, and for a page on either side so that scrolling finds them. */
export function wantDetails(state: State, path: string): State {
  const folder = folderAt(state, path);
  const { contents, detailed } = folder;
  if (!contents || folder.detailing) return state;
  const { rows } = layoutOf(state);
  const counts = optionsAt(state, path).dircounts;
  const range = (pages: number): [number, number] => {
    const top = folder.index - folder.row;
    return [
      Math.max(0, top - Math.ceil(pages * rows)),
      Math.min(lengthOf(folder), top + Math.ceil((1 + pages) * rows)),
    ];
  };
  const current = detailed.order === contents.order && detailed.counts === counts;
  const [first, end] = range(0.5);
  if (current && detailed.from <= first && detailed.to >= end) return state;
  const [from, to] = range(hasDetails(state, folder) ? 1.5 : 0);
  const names = [...new Set([...namesIn(folder, from, to), ...namesOfOtherSide(state, path)])];
  const missing = current ? names.filter((name) => !detailed.byName.has(name)) : names;
  const done = (last: State, fetched: readonly Details[]): State => {
    const now = last.folders.get(path);
    if (!now?.detailing) return last;
    const found = new Map(missing.map((name, i) => [name, fetched[i]]));
    const byName = new Map(names.map((name) => [name, found.get(name) ?? detailed.byName.get(name)!]));
    // The folder may have been checked again meanwhile, and then these details are already old.
    const order = now.detailed === detailed ? contents.order : null;
    return withFolder(last, { ...now, detailing: false, detailed: { order, from, to, counts, byName } });
  };
  const asking = withFolder(state, { ...folder, detailing: true });
  const source = sourceOf(state, path);
  if (source?.kind !== "archive") {
    const paths = missing.map((name) => pathIn(state, folder, name));
    return request(asking, "folders.details", { paths, counts }, { done });
  }
  return request(asking, "archives.details", { ...source.place, names: missing }, {
    done,
    failed: (last, error) =>
      done(last, missing.map(() => ({ stat: null, target: null, error, user: "", group: "", count: null }))),
  });
}

/** Whether the rows in a folder's pane can be drawn with their colours. */
export function hasDetails(state: State, folder: Folder): boolean {
  const top = folder.index - folder.row;
  const end = Math.min(lengthOf(folder), top + layoutOf(state).rows);
  const { order, from, to, byName } = folder.detailed;
  if (end <= top || order === folder.contents?.order && from <= top && to >= end) return true;
  return byName.has(nameIn(folder, top)) && byName.has(nameIn(folder, end - 1));
}

/** Has git's status fetched for a folder that shows it. */
export function wantGit(state: State, path: string): State {
  const folder = folderAt(state, path);
  if (folder.gitAsked || !folder.contents || folder.contents.findings || !optionsAt(state, path).info.includes("git")) {
    return state;
  }
  return request(withFolder(state, { ...folder, gitAsked: true }), "folders.gitStatus", path, {
    done: (last, git) => last.folders.has(path) ? withFolder(last, { ...folderAt(last, path), git }) : last,
  });
}

/** Looks for changes in the folders on screen and in those with selected files. With `urgent`, commands wait. */
export function refresh(state: State, urgent: boolean): State {
  const current = placeOf(state);
  const revised = [current, state.other?.path];
  for (const path of shownFolders(state)) {
    // One look at the disk serves every level of a view.
    const stale = viewAt(state, path) && revised.includes(path) ? "force" : "check";
    state = expire(state, path, stale, urgent && path === current);
  }
  const selected = state.selection.folders.keys();
  const archive = currentArchive(state);
  for (const path of selected) {
    const inArchive = archive !== null && state.host.paths.contains(archive, path);
    if (inArchive || selected.length > CACHED_LISTINGS && !state.folders.get(path)?.contents) continue;
    state = wantFolder(expire(state, path, "check", false), path);
  }
  return noted(state, "space", undefined);
}

/** Looks for what a person's own command changed, here and in the other instances. */
export function reloadAll(state: State): State {
  return request(refresh(state, true), "remote.broadcast", "load");
}
