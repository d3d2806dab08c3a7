// Going from tab to tab.

import { withFolder } from "../state/folders.ts";
import { TOP } from "../state/queue.ts";
import { currentSide, folderOfSide } from "../state/sides.ts";
import type { Context, Side, State, Tab } from "../state/state.ts";
import { refit } from "./cursor.ts";
import { goTo } from "./places.ts";

/** The tabs, with the current one as it is now. */
export function savedTabs(state: State): Tab[] {
  return state.tabs.with(state.tab, { ...currentSide(state), other: state.other });
}

/** Makes a side the current one, with the cursor where it was. */
export function showSide(state: State, side: Side, context: Context): State {
  const folder = folderOfSide(state, side);
  const restored = folder.contents ? withFolder(state, folder) : state;
  return goTo(restored, side.path, { context, name: side.name, jumps: side.jumps });
}

/** Shows one of some tabs, which replace those of the state. */
export function showTab(state: State, tabs: readonly Tab[], tab: number, context: Context): State {
  return showSide(refit({ ...state, tabs, tab, other: tabs[tab].other }), tabs[tab], context);
}

/** Goes to a tab, counted from 0. */
export function goToTab(state: State, index: number, context: Context = TOP): State {
  return showTab(state, savedTabs(state), index, context);
}

/** Makes the other side the current one. */
export function changeSides(state: State, context: Context = TOP): State {
  const { other } = state;
  if (!other) return state;
  return showSide({ ...state, other: { ...currentSide(state), onLeft: !other.onLeft } }, other, context);
}
