// Changing the current folder, with all that follows from it.

import { ask, fail, request } from "../state/effects.ts";
import {
  currentFile,
  expire,
  focus,
  panePaths,
  placeAbove,
  placeOf,
  realFolderOf,
  withFolder,
} from "../state/folders.ts";
import { enqueue, hook, TOP, whenListed } from "../state/queue.ts";
import { changeSelection } from "../state/selection.ts";
import { currentArchive } from "../state/sources.ts";
import type { Context, Jumps, State, Transition } from "../state/state.ts";
import { viewAt } from "../state/views.ts";
import { ROOT } from "../text/path.ts";
import { announceCursor } from "./cursor.ts";
import { resumeLookup, suspendLookup } from "./lookups.ts";

/** How a change of folder is made. */
export interface Move {
  readonly context?: Context;
  /** The name to put the cursor on. */
  readonly name?: string | null;
  /** Whether the list scrolls so that the cursor, on that name, stays in its row of the pane. */
  readonly keepsRow?: boolean;
  /** The jump list afterwards, when the move is not to be added to it. */
  readonly jumps?: Jumps;
  /** Whether the mark `'` remembers the folder that is left. */
  readonly marks?: boolean;
}

const KEPT_JUMPS = 1000;

function visited(jumps: Jumps, path: string): Jumps {
  if (jumps.list[jumps.index] === path) return jumps;
  const list = [...jumps.list.slice(0, jumps.index + 1), path].slice(-KEPT_JUMPS);
  return { list, index: list.length - 1 };
}

/** Points the cursor of each parent pane at the folder below it. */
export function alignParents(state: State): State {
  for (const path of panePaths(state)) {
    const { place, name } = placeAbove(state, path);
    if (path !== ROOT && name !== null) state = focus(state, place, name, true);
  }
  return state;
}

/** The state without what is selected inside an archive, which is of no use elsewhere. */
function unselectedIn(state: State, archive: string): State {
  for (const [folder, names] of state.selection.folders.entries()) {
    if (state.host.paths.contains(archive, folder)) state = changeSelection(state, folder, names.keys(), false);
  }
  return state;
}

function arrive(state: State, place: string, move: Move): State {
  const cwd = realFolderOf(state, place);
  const moves = cwd !== state.cwd;
  const left = currentArchive(state);
  // lf announces the file first in a folder that it has read by then: a parent, a preview, or one from its cache.
  const wasRead = !!state.folders.get(place)?.contents || state.host.paths.contains(cwd, state.cwd) ||
    state.options.preview && currentFile(state)?.path === cwd;
  const serial = state.serial + 1;
  state = {
    ...state,
    cwd,
    view: viewAt(state, place) ? place : null,
    tempMarks: move.marks && moves ? state.tempMarks.with("'", state.cwd) : state.tempMarks,
    serial,
    patience: "fresh",
    search: { ...state.search, shownIn: undefined },
    jumps: move.jumps ?? visited(state.jumps, cwd),
  };
  if (left !== null && left !== currentArchive(state)) state = unselectedIn(state, left);
  for (const shown of panePaths(state)) state = expire(state, shown, "check", shown === place);
  const folder = state.folders.get(place);
  if (folder) state = withFolder(state, { ...folder, seen: serial });
  if (move.name) state = focus(state, place, move.name, move.keepsRow);
  state = alignParents(state);
  if (!moves) return state;
  // The folder that is current after the first frame is settled in then.
  if (state.latest.framed) {
    state = request(state, "store.settle", { path: cwd, visit: state.options.history }, { failed: (same) => same });
  }
  const changed = hook(state, "on-cd", move.context);
  const announces = wasRead && state.commands.has("on-select") && state.commands.has("on-cd");
  return resumeLookup(announces ? whenListed(changed, (later) => announceCursor(later, move.context)) : changed);
}

/** Goes to a place that is known to exist. When the folder changes, `pre-cd` runs before and `on-cd` after. */
export function goTo(state: State, place: string, move: Move = {}): State {
  if (place === placeOf(state)) {
    const jumped = { ...state, jumps: move.jumps ?? state.jumps };
    return move.name ? focus(expire(jumped, place, "check", true), place, move.name, move.keepsRow) : jumped;
  }
  if (realFolderOf(state, place) === state.cwd) return arrive(state, place, move);
  const leaving = enqueue(state, [(later) => arrive(later, place, move)], move.context);
  return suspendLookup(hook(leaving, "pre-cd", move.context));
}

/** Goes to a folder after checking that it can be entered. `before` runs first when it can. */
export function changeFolder(state: State, path: string, move: Move = {}, before: Transition = (same) => same): State {
  return ask(state, "folders.enter", path, (later, spelled) => goTo(before(later), spelled, move), { subject: path });
}

/** Goes to the folder of a file and puts the cursor on it. */
export function reveal(state: State, path: string, context: Context = TOP): State {
  const { paths } = state.host;
  if (path === ROOT) return goTo(state, ROOT, { context, marks: true });
  return ask(state, "folders.inspect", { path, follow: false }, (later, stat) => {
    if (!stat) return fail(later, `select: ${path}: no such file or directory`);
    return changeFolder(later, paths.parent(path), { context, marks: true, name: paths.name(path), keepsRow: true });
  }, { subject: path });
}
