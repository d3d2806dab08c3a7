// Asks for whatever the screen needs and does not have yet.

import { noted, request } from "../state/effects.ts";
import { currentFile, expire, here, isReady } from "../state/folders.ts";
import type { State } from "../state/state.ts";
import { hasDetails, refresh, shownFolders, wantDetails, wantFolder, wantGit } from "../actions/loading.ts";
import { wantPreview } from "../actions/previews.ts";
import { askConflict } from "../actions/tasks.ts";

function follow(state: State, shown: readonly string[]): State {
  const { watch, period, rulerfmt } = state.options;
  const watched = watch ? shown.join("\0") : undefined;
  if (state.latest.watch !== watched) {
    state = request(noted(state, "watch", watched), "folders.watch", watch ? shown : [], {
      report: (later, path) => expire(later, path, "force", false),
    });
  }
  const seconds = period > 0 ? String(period) : undefined;
  if (state.latest.period !== seconds) {
    state = request(noted(state, "period", seconds), "folders.period", period, {
      report: (later) => refresh(later, false),
    });
  }
  if ((state.ruler || rulerfmt.includes("%d")) && state.latest.space !== state.cwd) {
    state = request(noted(state, "space", state.cwd), "folders.freeSpace", state.cwd, {
      done: (later, freeSpace) => ({ ...later, freeSpace }),
      failed: (later) => ({ ...later, freeSpace: null }),
    });
  }
  return state;
}

/** Whether the current folder cannot be drawn properly yet. */
export function lacksRows(state: State): boolean {
  const folder = here(state);
  return folder.contents ? !hasDetails(state, folder) : folder.error === "";
}

/** Starts the effects that bring the screen up to date. The first frame waits for the current folder alone. */
export function reconcile(state: State): State {
  if (state.phase !== "running") return state.queue && !state.waiting ? wantFolder(state, state.cwd) : state;
  state = wantFolder(state, state.cwd);
  if (!state.latest.framed) return lacksRows(state) ? wantDetails(state, state.cwd) : state;
  state = wantDetails(state, state.cwd);
  if (state.parked || lacksRows(state) && state.patience === "fresh") return state;
  state = wantPreview(state);
  const shown = shownFolders(state);
  for (const path of shown.slice(1)) state = wantDetails(wantFolder(state, path), path);
  return askConflict(follow(wantGit(state, state.cwd), shown));
}

/** Names what the person is waiting for, or gives "". When this stays the same for long, the screen says so. */
export function awaitedThing(state: State): string {
  if (state.parked) return "";
  if (state.waiting) return `effect ${state.waiting.ticket}`;
  const folder = here(state);
  if (!isReady(state, folder) || lacksRows(state)) return `folder ${state.cwd}`;
  const file = state.latest.previewPath;
  const blank = state.latest.preview !== undefined ||
    currentFile(state)?.isFolder && state.folders.get(file ?? "")?.loading;
  return blank ? `preview ${file}` : "";
}
