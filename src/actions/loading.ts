// Keeps the folders on screen read, arranged and detailed, and the cache within bounds.

import { fail, noted, request } from "../state/effects.ts";
import { ROWS } from "../state/first_rows.ts";
import { type Contents, usesStats } from "../state/folder_services.ts";
import {
  currentFile,
  expire,
  folderAt,
  indexOf,
  isArranged,
  panePaths,
  placed,
  placeOf,
  previewedFolder,
  siftingOf,
  sortingOf,
  withFolder,
} from "../state/folders.ts";
import { layoutOf } from "../state/layout.ts";
import { allNames } from "../state/listing.ts";
import { enqueue, hook, later, TOP } from "../state/queue.ts";
import { changeSelection } from "../state/selection.ts";
import { currentArchive, sourceOf } from "../state/sources.ts";
import type { Folder, State } from "../state/state.ts";
import { Table } from "../state/table.ts";
import { topOf, viewAt } from "../state/views.ts";
import { ROOT } from "../text/path.ts";
import { keepingFiles } from "./cursor.ts";
import { goTo } from "./places.ts";

/** The cache holds at most this many listings, with this many entries beyond those on screen. */
const CACHED_LISTINGS = 64;
const CACHED_ENTRIES = 1_500_000;
/** This many folders keep their cursor and filter. */
const REMEMBERED = 2000;
/** A folder with no more entries than this is read again so quickly that keys can wait for it. */
export const QUICK_ENTRIES = 1500;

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

/** Runs `on-load` with some names of a folder, after all that has already arrived. */
export function announceLoad(state: State, path: string, names: () => readonly string[]): State {
  const { paths } = state.host;
  if (!state.commands.has("on-load") || path.split(paths.separator).includes(".git")) return state;
  return later(state, (last) => {
    const running = enqueue(noted(last, "inOnLoad", "yes"), [(done) => noted(done, "inOnLoad", undefined)]);
    return hook(running, "on-load", TOP, names().map((name) => paths.join(path, name)));
  });
}

/** Whether the order of a folder was set anew while nothing held its cursor to a file, as happens off screen. */
function wasResorted({ contents, wanted }: Folder, { sorting }: Contents): boolean {
  const old = contents?.sorting;
  return wanted === null && !!old && !contents.findings &&
    (old.sortby !== sorting.sortby || old.reverse !== sorting.reverse || old.dirfirst !== sorting.dirfirst);
}

/** A folder with new rows, and its cursor in the same row of the pane. */
function withCursor(state: State, before: Folder, after: Folder): Folder {
  // While a walk goes on, a cursor that has not been moved stays on the first row.
  const staysFirst = before.index === 0 && before.contents?.findings?.status === "walking";
  const kept = staysFirst || wasResorted(before, after.contents!) && before.anchor < 0
    ? placed(state, after, before.index, before.row)
    : keepingFiles(state, before, after);
  const wanted = before.wanted === null ? -1 : indexOf(state, kept, before.wanted);
  if (wanted >= 0) {
    return { ...placed(state, kept, wanted, before.row), wanted: isArranged(state, kept) ? null : before.wanted };
  }
  return before.stale === "no" && isArranged(state, kept) ? { ...kept, wanted: null } : kept;
}

/** Whether a folder has changed, and was not merely read again. */
function hasChanged(old: Contents | null, { stamp, listing }: Contents): boolean {
  return old?.stamp !== stamp || old.listing.starts[old.listing.count] !== listing.starts[listing.count];
}

function received(state: State, before: Folder, contents: Contents, checked: boolean): State {
  const old = before.contents;
  const { path } = before;
  // A selected file that is missing may be one that a task is moving, and the selection is to follow it.
  const waitsForTask = state.selection.folders.has(path) && state.tasks.some((task) => task.status === "running");
  if (waitsForTask && checked) contents = { ...contents, unsure: true };
  let folder: Folder = { ...before, contents, error: "", loading: 0, urgent: before.urgent && before.stale !== "no" };
  if (checked) folder = { ...folder, gitAsked: false, detailed: { ...folder.detailed, order: null } };
  if (!checked || contents.order !== old?.order || before.wanted !== null) folder = withCursor(state, before, folder);
  let next = withFolder(state, folder);
  const isNew = contents.listing !== old?.listing;
  if (!contents.findings) {
    if ((isNew || checked && old.unsure) && !waitsForTask) next = dropVanished(next, path, contents);
    if (hasChanged(old, contents)) {
      const names = (): string[] => Array.from(contents.sorted, (entry) => allNames(contents.listing)[entry]);
      next = announceLoad(next, path, names);
    }
  }
  return isNew ? evict(next) : next;
}

/** Goes up from the current folder, which has been removed, to the nearest one that is there. */
function leaveRemoved(state: State, path: string): State {
  const step = (last: State): State => placeOf(last) === path ? goTo(last, last.host.paths.parent(path)) : last;
  return { ...state, inbox: [{ kind: "step", step }, ...state.inbox] };
}

function refused(state: State, before: Folder, message: string): State {
  const { path, stale } = before;
  const folder = { ...emptied(state, before), error: message, stale, urgent: before.urgent && stale !== "no" };
  const isGone = /(no such file or directory|not a directory)$/.test(message);
  const moving = state.tasks.some((task) => task.status === "running");
  const next = withFolder(isGone && !moving ? dropVanished(state, path, null) : state, folder);
  if (path !== placeOf(state)) return next;
  const leaves = isGone && state.options.watch && state.view === null && path !== ROOT;
  return fail(leaves ? leaveRemoved(next, path) : next, message);
}

/** Whether the order of a plain folder can change while its names stay the same. */
export function restsOnStats({ contents }: Folder): boolean {
  return !!contents && !contents.findings && usesStats(contents.sorting);
}

/** Has a folder read and arranged, unless it is up to date or on its way. */
export function wantFolder(state: State, path: string): State {
  const folder = folderAt(state, path);
  if (folder.loading !== 0 || folder.stale === "no" && isArranged(state, folder)) return state;
  const ticket = state.serial + 1;
  const known = folder.contents;
  const sortsAgain = folder.stale === "check" && restsOnStats(folder) && known!.listing.count <= QUICK_ENTRIES;
  const stale = sortsAgain ? "force" : folder.stale;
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
    // The first rows of a large folder are shown at once. Commands still wait for the whole order.
    report: ifWanted((last, current, contents: Contents) =>
      current.wanted === null && layoutOf(last).rows <= ROWS ? withFolder(last, { ...current, contents }) : last
    ),
  });
}

/** Looks for changes in the folders on screen and in those with selected files. With `urgent`, commands wait. */
export function refresh(state: State, urgent: boolean): State {
  const current = placeOf(state);
  const revised = [current, state.other?.path];
  for (const path of shownFolders(state)) {
    // One look at the disk serves every level of a view.
    const revises = viewAt(state, path) && revised.includes(path);
    const stale = revises || urgent && restsOnStats(folderAt(state, path)) ? "force" : "check";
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
