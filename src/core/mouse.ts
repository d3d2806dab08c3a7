// What the buttons and the wheel do when the person has not bound them.

import { scrolled } from "../actions/cursor.ts";
import { pickerClick, pickerKey } from "../actions/picker.ts";
import { goTo } from "../actions/places.ts";
import { scrollPreview } from "../actions/previews.ts";
import { changeSides, goToTab } from "../actions/tabs.ts";
import { callOf } from "../lang/ast.ts";
import type { Area } from "../state/area.ts";
import { noted, request } from "../state/effects.ts";
import {
  currentFile,
  folderAt,
  lengthOf,
  nameIn,
  panePaths,
  placeOf,
  previewedFolder,
  withFolder,
} from "../state/folders.ts";
import { layoutOf, previewArea } from "../state/layout.ts";
import { enqueue } from "../state/queue.ts";
import { folderOfSide } from "../state/sides.ts";
import type { Folder, State } from "../state/state.ts";
import type { Input } from "../text/keys.ts";
import { tabAt } from "../view/bars.ts";

/** A button or the wheel, and the cell under the pointer. */
export type MouseInput = Input & { readonly kind: "mouse" };

/** A pane under the pointer. `place` is that of the rows in it, and null for the preview of a file. */
interface Pane {
  readonly area: Area;
  readonly place: string | null;
}

const WHEEL_LINES: Readonly<Record<string, number>> = { "<m-up>": -3, "<m-down>": 3 };

/** Whether the pointer is in an area, or in the `above` rows above it. */
function isIn({ x, y }: MouseInput, area: Area | null, above: number = 0): boolean {
  return !!area && x >= area.x && x < area.x + area.width && y >= area.y - above && y < area.y + area.height;
}

/** The pane of the current side that is under the pointer. */
function paneAt(state: State, input: MouseInput): Pane | undefined {
  const { folders, preview } = layoutOf(state);
  const panes: Pane[] = panePaths(state).map((place, i) => ({ area: folders.at(-1 - i)!, place }));
  if (preview) panes.push({ area: preview, place: previewedFolder(state) });
  return panes.find(({ area }) => isIn(input, area));
}

/** Notes a click for as long as another in the same cell would make it a double click. */
function awaitSecond(state: State, { x, y }: MouseInput): State {
  const serial = state.serial + 1;
  const note = `${x} ${y} ${serial}`;
  return request(noted({ ...state, serial }, "click", note), "opening.doubleClickTime", null, {
    done: (later) => later.latest.click === note ? noted(later, "click", undefined) : later,
  });
}

function isSecond(state: State, { key, x, y }: MouseInput): boolean {
  return key === "<m-1>" && !!state.latest.click?.startsWith(`${x} ${y} `);
}

/** Runs a command on what the first click of a double click has put the cursor on, even if the panes have moved since. */
function afterDouble(state: State, command: string): State {
  return enqueue(noted(state, "click", undefined), [callOf(command)]);
}

function clickPane(state: State, input: MouseInput): State {
  const pane = paneAt(state, input);
  if (!pane) return state;
  const hit = input.key === "<m-2>" ? enqueue(state, [callOf("open")]) : awaitSecond(state, input);
  if (pane.place === null) return currentFile(state) ? hit : state;
  const folder = folderAt(state, pane.place);
  const index = folder.index - folder.row + input.y - pane.area.y;
  return index < lengthOf(folder) ? goTo(hit, pane.place, { name: nameIn(folder, index) }) : goTo(state, pane.place);
}

/** The left button goes to the file, side or tab under it. The right one, or a double click, opens the file. */
export function click(state: State, input: MouseInput): State {
  if (isSecond(state, input)) return afterDouble(state, "open");
  const { top, other } = layoutOf(state);
  if (input.y < top) return tabAt(state, input.x) < 0 ? state : goToTab(state, tabAt(state, input.x));
  if (!isIn(input, other, 1)) return clickPane(state, input);
  return changeSides(enqueue(state, [(later) => clickPane(later, input)]));
}

/** Scrolls a pane's rows no further than there are some out of view, so that its cursor stays where it can. */
function scrolledRows(state: State, folder: Folder, distance: number): Folder {
  const above = folder.index - folder.row;
  const below = Math.max(0, lengthOf(folder) - above - layoutOf(state).rows);
  return scrolled(state, folder, Math.max(-above, Math.min(distance, below)));
}

/** Scrolls the pane under the pointer. Gives null over the current folder, where the wheel's bindings apply. */
export function wheel(state: State, input: MouseInput): State | null {
  const distance = WHEEL_LINES[input.key];
  if (!distance) return null;
  if (state.other && isIn(input, layoutOf(state).other, 1)) {
    const folder = scrolledRows(state, folderOfSide(state, state.other), distance);
    const { index, row } = folder;
    return lengthOf(folder) > 0
      ? { ...state, other: { ...state.other, name: nameIn(folder, index), index, row } }
      : state;
  }
  const pane = paneAt(state, input);
  if (!pane || pane.place === placeOf(state)) return null;
  if (pane.place === null) return scrollPreview(state, distance);
  return withFolder(state, scrolledRows(state, folderAt(state, pane.place), distance));
}

/** In a picker the wheel moves or scrolls its preview, a click goes to a row, and a double click chooses it. */
export function pickerMouse(state: State, input: MouseInput): State {
  if (isIn(input, previewArea(state))) {
    return WHEEL_LINES[input.key] ? scrollPreview(state, WHEEL_LINES[input.key]) : state;
  }
  if (input.key !== "<m-1>") return pickerKey(state, input.key) ?? state;
  if (isSecond(state, input)) return afterDouble(state, "cmd-enter");
  const moved = pickerClick(state, input.y);
  return moved ? awaitSecond(moved, input) : state;
}
