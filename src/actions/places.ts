// Changing the current folder, with all that follows from it.

import { ask, fail, request } from "../state/effects.ts";
import { expire, focus, panePaths, withFolder } from "../state/folders.ts";
import { enqueue, hook, TOP } from "../state/queue.ts";
import type { Context, Jumps, State, Transition } from "../state/state.ts";
import { ROOT } from "../text/path.ts";

/** How a change of folder is made. */
export interface Move {
  readonly context?: Context;
  /** The name to put the cursor on. */
  readonly name?: string | null;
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
  const { paths } = state.host;
  for (const path of panePaths(state)) {
    if (path !== ROOT) state = focus(state, paths.parent(path), paths.name(path));
  }
  return state;
}

function arrive(state: State, path: string, move: Move): State {
  const tempMarks = move.marks ? state.tempMarks.with("'", state.cwd) : state.tempMarks;
  const serial = state.serial + 1;
  state = {
    ...state,
    cwd: path,
    tempMarks,
    serial,
    patience: "fresh",
    jumps: move.jumps ?? visited(state.jumps, path),
  };
  for (const shown of panePaths(state)) state = expire(state, shown, "check", shown === path);
  const folder = state.folders.get(path);
  if (folder) state = withFolder(state, { ...folder, seen: serial });
  if (move.name) state = focus(state, path, move.name);
  state = alignParents(state);
  // The folder that is current after the first frame is settled in then.
  if (state.latest.framed) {
    state = request(state, "store.settle", { path, visit: state.options.history }, { failed: (same) => same });
  }
  return hook(state, "on-cd", move.context);
}

/** Goes to a folder that is known to exist, running `pre-cd` before and `on-cd` after. */
export function goTo(state: State, path: string, move: Move = {}): State {
  if (path === state.cwd) {
    const jumped = { ...state, jumps: move.jumps ?? state.jumps };
    return move.name ? focus(expire(jumped, path, "check", true), path, move.name) : jumped;
  }
  return hook(enqueue(state, [(later) => arrive(later, path, move)], move.context), "pre-cd", move.context);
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
    return changeFolder(later, paths.parent(path), { context, marks: true, name: paths.name(path) });
  }, { subject: path });
}
