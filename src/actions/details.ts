// Keeps the details of the rows on screen, and git's marks, fetched.

import { fail, noted, request } from "../state/effects.ts";
import { folderAt, lengthOf, nameIn, optionsAt, pathIn, withFolder } from "../state/folders.ts";
import { layoutOf } from "../state/layout.ts";
import { type Details, typeOf } from "../state/listing.ts";
import { folderOfSide } from "../state/sides.ts";
import { sourceOf } from "../state/sources.ts";
import type { Folder, State } from "../state/state.ts";
import { announceLoad } from "./loading.ts";

/**
 * Runs `on-load` for the files that were written to, as lf does under `watch`. A config that does not ask for `watch`
 * does not expect that, and its hook may well write to a file on screen.
 */
function announceWritten(state: State, folder: Folder, fresh: ReadonlyMap<string, Details>): State {
  if (!state.options.watch || !state.latest.watchWasSet || folder.contents?.findings) return state;
  const written = [...fresh].filter(([name, { stat }]) => {
    const old = folder.detailed.byName.get(name)?.stat;
    if (!old || !stat || typeOf(stat) === "folder" || old.inode !== stat.inode) return false;
    return old.ctime !== stat.ctime || old.time !== stat.time || old.size !== stat.size;
  });
  return written.length === 0 ? state : announceLoad(state, folder.path, () => written.map(([name]) => name));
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
    const announced = announceWritten(last, now, found);
    return withFolder(announced, { ...now, detailing: false, detailed: { order, from, to, counts, byName } });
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

function amended(state: State, path: string, fields: Partial<Folder>): State {
  return state.folders.has(path) ? withFolder(state, { ...folderAt(state, path), ...fields }) : state;
}

/** Has git's status fetched for a folder that shows it. In a large repository that is slow, so one runs at a time. */
export function wantGit(state: State, path: string): State {
  const { gitAsked, gitFolder, contents } = folderAt(state, path);
  if (gitAsked || !contents || contents.findings || !optionsAt(state, path).info.includes("git")) return state;
  const running = `git ${path}`;
  if (state.latest[running]) return state;
  const ended = (last: State): State => {
    const { [running]: _, ...latest } = last.latest;
    return { ...last, latest };
  };
  if (!gitFolder && state.options.watch) {
    state = request(state, "folders.gitFolder", path, {
      done: (last, found) => amended(last, path, { gitFolder: found }),
    });
  }
  return request(amended(noted(state, running, "yes"), path, { gitAsked: true }), "folders.gitStatus", path, {
    done: (last, git) => amended(ended(last), path, { git }),
    failed: (last, message) => fail(ended(last), message),
  });
}
