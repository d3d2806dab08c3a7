// Asks for whatever the screen needs and does not have yet.

import { hasDetails, wantDetails, wantGit } from "../actions/details.ts";
import { refresh, shownFolders, wantFolder } from "../actions/loading.ts";
import { wantPreview } from "../actions/previews.ts";
import { askConflict } from "../actions/tasks.ts";
import { tendViews } from "../actions/views.ts";
import { wantWatch } from "../actions/watching.ts";
import { noted, request } from "../state/effects.ts";
import { here, isReady, placeOf, previewedFolder } from "../state/folders.ts";
import type { State } from "../state/state.ts";

function follow(state: State, shown: readonly string[]): State {
  const { period, rulerfmt } = state.options;
  state = wantWatch(state, shown);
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
  if (state.phase !== "running") return state.queue && !state.waiting ? wantFolder(state, placeOf(state)) : state;
  const place = placeOf(state);
  state = wantFolder(tendViews(state), place);
  if (!state.latest.framed) return lacksRows(state) ? wantDetails(state, place) : state;
  state = wantDetails(state, place);
  if (state.parked || lacksRows(state) && state.patience === "fresh") return state;
  state = wantPreview(state);
  const shown = shownFolders(state);
  for (const path of shown.slice(1)) state = wantDetails(wantFolder(state, path), path);
  return askConflict(follow(wantGit(state.other ? wantGit(state, state.other.path) : state, place), shown));
}

/** Names what the person is waiting for, or gives "". When this stays the same for long, the screen says so. */
export function awaitedThing(state: State): string {
  if (state.parked) return "";
  if (state.waiting) return `effect ${state.waiting.ticket}`;
  const folder = here(state);
  if (!isReady(state, folder) || lacksRows(state)) return `folder ${folder.path}`;
  const file = state.latest.previewPath;
  const blank = state.latest.preview !== undefined ||
    state.folders.get(previewedFolder(state) ?? "")?.loading;
  return blank ? `preview ${file}` : "";
}
