// What dlf remembers by path follows a file that it has moved.

import { request } from "../state/effects.ts";
import { currentFile } from "../state/folders.ts";
import { type Moves, placesAfter } from "../state/moves.ts";
import type { Folder, Jumps, Side, State } from "../state/state.ts";
import { Table } from "../state/table.ts";
import type { Outcome } from "../state/task_services.ts";
import { topOf } from "../state/views.ts";
import { alignParents } from "./places.ts";
import { store, withStored } from "./sharing.ts";
import { viewsFollow } from "./views.ts";

/** Gives the new path for a remembered one. */
type Follow = (path: string) => string;

/** Values that are kept by folder and then by name, each under its new path. */
function followNames<T>(state: State, tables: Table<Table<T>>, follow: Follow): Table<Table<T>> {
  const { join, parent, name } = state.host.paths;
  const moves = tables.entries()
    .flatMap(([folder, names]) => names.entries().map(([own, value]) => ({ from: join(folder, own), value })))
    .map(({ from, value }) => ({ from, to: follow(from), value }))
    .filter(({ from, to }) => from !== to);
  const put = (path: string, value: T | undefined): void => {
    const names = (tables.get(parent(path)) ?? Table.of<T>()).with(name(path), value);
    tables = tables.with(parent(path), names.size > 0 ? names : undefined);
  };
  for (const { from } of moves) put(from, undefined);
  for (const { to, value } of moves) put(to, value);
  return tables;
}

/** A table by path, with each value under its new path. One that was there gives way. */
function followKeys<T>(table: Table<T>, follow: Follow): Table<T> {
  const moves = table.entries().filter(([path]) => follow(path) !== path);
  for (const [path] of moves) table = table.with(path, undefined);
  for (const [path, value] of moves) table = table.with(follow(path), value);
  return table;
}

/** The name of a row after the moves. A file that has left the folder keeps its name, so that the cursor stays behind. */
function followRow(state: State, place: string, name: string, follow: Follow): string {
  const { paths } = state.host;
  const start = paths.join(follow(topOf(place)), "x").slice(0, -1);
  const path = follow(paths.join(topOf(place), name));
  const row = path.slice(start.length);
  const isInView = place !== topOf(place);
  return path.startsWith(start) && (isInView || !row.includes(paths.separator)) ? row : name;
}

function followFolders(state: State, follow: Follow): Table<Folder> {
  let { folders } = state;
  for (const [place, folder] of folders.entries()) {
    const name = folder.wanted ?? currentFile(state, folder)?.name;
    const wanted = name && followRow(state, place, name, follow);
    if (wanted && wanted !== name) folders = folders.with(place, { ...folder, wanted, stale: "force" });
  }
  folders = followKeys(folders, (place) => followPlace(place, follow));
  for (const [path, folder] of folders.entries()) {
    if (path === folder.path) continue;
    // What is on its way was asked for under the old path, and the rows on screen know their old paths.
    const contents = folder.contents && { ...folder.contents, listing: { ...folder.contents.listing } };
    folders = folders.with(path, { ...folder, path, contents, stale: "force", loading: 0, detailing: false });
  }
  return folders;
}

/** A view stays with the tree that it was opened on. */
function followPlace(place: string, follow: Follow): string {
  return place === topOf(place) ? follow(place) : place;
}

function followJumps({ list, index }: Jumps, follow: Follow): Jumps {
  return { list: list.map((path) => follow(path)), index };
}

function followSide<T extends Side>(state: State, side: T, follow: Follow): T {
  const name = side.name && followRow(state, side.path, side.name, follow);
  return { ...side, path: followPlace(side.path, follow), name, jumps: followJumps(side.jumps, follow) };
}

/** The state with every path that only this instance knows put through `follow`. */
function followState(state: State, follow: Follow): State {
  const selected = followNames(state, state.selection.folders, follow);
  const count = selected.entries().reduce((sum, [, names]) => sum + names.size, 0);
  const followOther = <T extends Side>(side: T | null): T | null => side && followSide(state, side, follow);
  return {
    ...state,
    cwd: follow(state.cwd),
    folders: followFolders(state, follow),
    jumps: followJumps(state.jumps, follow),
    other: followOther(state.other),
    tabs: state.tabs.map((tab) => ({ ...followSide(state, tab, follow), other: followOther(tab.other) })),
    views: Table.of(state.views.entries().map(([id, view]) => [id, { ...view, from: followPlace(view.from, follow) }])),
    selection: { ...state.selection, folders: selected, count },
    custom: followNames(state, state.custom, follow),
    sizes: followNames(state, state.sizes, follow),
    localOptions: followKeys(state.localOptions, follow),
    passwords: followKeys(state.passwords, follow),
    tempMarks: Table.of(state.tempMarks.entries().map(([key, path]) => [key, follow(path)])),
  };
}

/** Has the clipboard, the marks and the tags follow, which other instances share. */
function followStored(state: State, moved: Moves): State {
  return withStored(state, ["clipboard", "marks", "tags"], (fresh) => {
    const { clipboard, marks, tags, host } = fresh;
    const places = placesAfter([...marks.values(), ...tags.keys()], moved, host.paths);
    const waiting = placesAfter(clipboard.paths, moved, host.paths);
    const followClipboard = (later: State): State => {
      if (waiting.size === 0) return later;
      const paths = new Set([...clipboard.paths].map((path) => waiting.get(path) ?? path));
      return store(later, { kind: "clipboard", clipboard: { ...clipboard, paths }, ifStill: clipboard });
    };
    return places.size === 0 ? followClipboard(fresh) : store(fresh, { kind: "moved", places }, followClipboard);
  });
}

/** The state after files have moved. */
export function followMoves(state: State, moved: Outcome["moved"]): State {
  if (moved[Symbol.iterator]().next().done) return state;
  const remembered = new Set<string>();
  followState(state, (path) => {
    remembered.add(path);
    return path;
  });
  const places = placesAfter(remembered, moved, state.host.paths);
  const followed = places.size > 0 ? followState(state, (path) => places.get(path) ?? path) : state;
  const aligned = followed.cwd === state.cwd ? followed : alignParents(followed);
  const next = request(viewsFollow(aligned, moved), "store.moveVisits", moved);
  // This comes after the task's own last step, in which a paste empties the clipboard, and before any key.
  return { ...next, inbox: [{ kind: "step", step: (later) => followStored(later, moved) }, ...next.inbox] };
}
