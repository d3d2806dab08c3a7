// Has the folders on screen followed, under the option `watch`.

import { fail, noted, request } from "../state/effects.ts";
import type { Sighting } from "../state/folder_services.ts";
import { expire, folderAt, here, lengthOf, nameIn, optionsAt, realFolderOf, withFolder } from "../state/folders.ts";
import { layoutOf } from "../state/layout.ts";
import { FOLDER } from "../state/listing.ts";
import type { State } from "../state/state.ts";
import { QUICK_ENTRIES, restsOnStats, shownFolders } from "./loading.ts";

/** The folders among the rows of the current pane, when their `info` shows what happens inside them. */
function describedFolders(state: State): string[] {
  const folder = here(state);
  const { contents, path } = folder;
  if (!contents || contents.findings || optionsAt(state, path).info.length === 0) return [];
  const top = folder.index - folder.row;
  const described: string[] = [];
  for (let row = top; row < Math.min(lengthOf(folder), top + layoutOf(state).rows); row++) {
    if (contents.listing.kinds[contents.order[row]] & FOLDER) {
      described.push(state.host.paths.join(path, nameIn(folder, row)));
    }
  }
  return described;
}

/** A task over more files than this would have a folder of more entries than that read again and again. */
const FLOOD = { files: 10_000, entries: 1000 };

/** Whether reading a folder again is left until a large task has ended, which has it read anyway. */
function waitsForTask(state: State, path: string): boolean {
  const entries = state.folders.get(path)?.contents?.listing.count ?? 0;
  return entries > FLOOD.entries &&
    state.tasks.some(({ status, progress }) => status === "running" && (progress?.totalFiles ?? 0) > FLOOD.files);
}

function sighted(state: State, { path, changed, problem }: Sighting): State {
  if (problem) return fail(state, `watch: ${problem}`);
  for (const folder of shownFolders(state).map((place) => folderAt(state, place))) {
    if (folder.gitFolder === path) state = withFolder(state, { ...folder, gitAsked: false });
  }
  if (waitsForTask(state, path)) return state;
  // A folder may have changed between being read and being watched.
  if (!changed) return expire(state, path, "check", false);
  const parent = state.host.paths.parent(path);
  for (const place of shownFolders(state)) {
    const folder = folderAt(state, place);
    if (realFolderOf(state, place) === path) {
      // The time of a large folder tells whether its names have changed, or only what is in a file.
      const isLarge = place === path && (folder.contents?.listing.count ?? 0) > QUICK_ENTRIES;
      state = expire(state, place, isLarge && !restsOnStats(folder) ? "check" : "force", false);
    } else if (place === parent) state = expire(state, place, "check", false);
  }
  return state;
}

/** Has the places on screen watched, with all else that can change what they show. */
export function wantWatch(state: State, shown: readonly string[]): State {
  const paths = new Set<string>();
  if (state.options.watch) {
    for (const place of shown) {
      paths.add(realFolderOf(state, place));
      const gitFolder = state.folders.get(place)?.gitFolder;
      if (gitFolder && optionsAt(state, place).info.includes("git")) paths.add(gitFolder);
    }
    // The current folder is held open, so only its parent tells that it was removed.
    paths.add(state.host.paths.parent(state.cwd));
    for (const path of describedFolders(state)) paths.add(path);
  }
  const key = paths.size > 0 ? [...paths].join("\0") : undefined;
  if (state.latest.watch === key) return state;
  return request(noted(state, "watch", key), "folders.watch", [...paths], { report: sighted });
}
