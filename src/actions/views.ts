// Opening views, keeping them filled, and closing those that nothing leads to any more.

import { ask, fail, request } from "../state/effects.ts";
import { alike, currentView, expire, here, optionsAt, placeOf, withFolder } from "../state/folders.ts";
import type { Context, State } from "../state/state.ts";
import type { Outcome } from "../state/task_services.ts";
import { hasLevels, placeIn, type Source, type View, viewAt } from "../state/views.ts";
import type { Hiding, Walk } from "../state/walk_services.ts";
import { ROOT } from "../text/path.ts";
import { emptied, shownFolders } from "./loading.ts";
import { goTo } from "./places.ts";

function withView(state: State, view: View): State {
  return { ...state, views: state.views.with(String(view.id), view) };
}

/** Opens a view of a source, and goes to its top. */
export function openView(state: State, source: Source, root: string, context: Context): State {
  const id = state.serial + 1;
  const ownOrder = source.kind === "trash" || source.kind === "walk" && source.walk.kind === "usage";
  const { reverse } = optionsAt(state, root);
  const view: View = { id, source, root, from: placeOf(state), ownOrder, reverse };
  return goTo(withView({ ...state, serial: id }, view), placeIn(view, root), { context });
}

/** Has the levels on screen of a walk's view fetch its findings again. */
function fetchFindings(state: State, id: number): State {
  for (const place of shownFolders(state)) {
    const source = viewAt(state, place)?.source;
    if (source?.kind === "walk" && source.id === id) state = expire(state, place, "check", false);
  }
  return state;
}

function startWalk(state: State, walk: Walk): [State, Source] {
  const id = state.serial + 1;
  const more = (later: State): State => fetchFindings(later, id);
  const failed = (later: State, message: string): State => fail(more(later), message);
  const counted = { ...state, serial: id };
  // A list that is given is there at once for the statements that follow.
  const started = walk.kind === "paths"
    ? ask(counted, "walks.start", { id, walk }, (later) => expire(later, placeOf(later), "check", true), {
      failed,
      subject: walk.root,
    })
    : request(counted, "walks.start", { id, walk }, { report: more, done: more, failed });
  return [started, { kind: "walk", id, walk }];
}

/** Starts a walk, and shows its findings as they come. */
export function openWalk(state: State, walk: Walk, context: Context): State {
  const [started, source] = startWalk(state, walk);
  return openView(started, source, walk.root, context);
}

/** Shows a list of absolute paths, from the current folder if that holds them all, or else from one that does. */
export function openPaths(state: State, list: readonly string[], context: Context): State {
  const { paths } = state.host;
  if (list.includes(ROOT)) throw new Error("the root folder cannot be a row");
  const holds = (folder: string, path: string): boolean => path !== folder && paths.contains(folder, path);
  let root = list.every((path) => holds(state.cwd, path)) ? state.cwd : paths.parent(list[0]);
  for (const path of list) while (!holds(root, path)) root = paths.parent(root);
  if (root === ROOT && state.host.os === "windows") throw new Error("the paths are not all inside one drive");
  return openWalk(state, { kind: "paths", root, paths: list }, context);
}

/** Which names a walk from a folder passes over. */
export function hidingAt(state: State, folder: string): Hiding {
  const { hidden, hiddenfiles } = optionsAt(state, folder);
  return { hidden, hiddenfiles };
}

/** Walks the current view's tree anew, if it shows a walk. */
export function walkAgain(state: State): State {
  const view = currentView(state);
  if (view?.source.kind !== "walk" || view.source.walk.kind === "paths") return state;
  const { id, walk } = view.source;
  const again = "hiding" in walk ? { ...walk, hiding: hidingAt(state, walk.root) } : walk;
  const [started, source] = startWalk(request(state, "walks.drop", id), again);
  return withFolder(withView(started, { ...view, source }), emptied(state, here(state)));
}

/** Ends the walk of the current view, and keeps what it has found. */
export function stopWalk(state: State): State {
  const source = currentView(state)?.source;
  if (source?.kind !== "walk") return state;
  return request(state, "walks.stop", source.id, { done: (later) => fetchFindings(later, source.id) });
}

/** Has the current view follow `sortby` from now on. */
export function followSortby(state: State): State {
  const view = currentView(state);
  return view?.ownOrder ? withView(state, { ...view, ownOrder: false }) : state;
}

/** Tells the walks that files have moved, so that a list of paths follows them. */
export function viewsFollow(state: State, moved: Outcome["moved"]): State {
  for (const [, { source }] of state.views.entries()) {
    if (source.kind !== "walk" || source.walk.kind !== "paths") continue;
    state = request(state, "walks.revise", { id: source.id, moved: [...moved] });
  }
  return state;
}

/** The views that a side shows, or would go back to. */
function reachable(state: State): Set<View> {
  const sides = [state.other, ...state.tabs.flatMap((tab, i) => i === state.tab ? [] : [tab, tab.other])];
  const views = new Set<View>();
  for (const place of [placeOf(state), ...sides.map((side) => side?.path ?? "")]) {
    for (let view = viewAt(state, place); view; view = viewAt(state, view.from)) views.add(view);
  }
  return views;
}

function close(state: State, view: View): State {
  let { folders } = state;
  for (const place of folders.keys()) if (viewAt(state, place) === view) folders = folders.with(place, undefined);
  const closed = { ...state, folders, views: state.views.with(String(view.id), undefined) };
  return view.source.kind === "walk" ? request(closed, "walks.drop", view.source.id) : closed;
}

/** Has the current level of a view look at the disk, when another level was due to and has been left. */
function takeOverRevision(state: State): State {
  const view = currentView(state);
  if (!view || !hasLevels(view)) return state;
  const current = placeOf(state);
  for (const [place, folder] of state.folders.entries()) {
    if (folder.stale !== "force" || place === current || place === state.other?.path || viewAt(state, place) !== view) {
      continue;
    }
    state = withFolder(withFolder(state, { ...folder, stale: "check" }), { ...here(state), stale: "force" });
  }
  return state;
}

/** Closes the views that were left, and walks again when `hidden` or `hiddenfiles` has changed. */
export function tendViews(before: State): State {
  let state = takeOverRevision(before);
  // A statement that is still to run may be on its way into a view.
  if (state.views.size === 0 || state.queue || state.waiting || state.parked) return state;
  const wanted = reachable(state);
  for (const [, view] of state.views.entries()) if (!wanted.has(view)) state = close(state, view);
  const source = currentView(state)?.source;
  const outdated = source?.kind === "walk" && "hiding" in source.walk &&
    !alike(source.walk.hiding, hidingAt(state, source.walk.root));
  return outdated ? walkAgain(state) : state;
}
