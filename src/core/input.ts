// What a key, a click or pasted text does.

import { refit } from "../actions/cursor.ts";
import { insert } from "../actions/lines.ts";
import { pickerKey } from "../actions/picker.ts";
import { goTo } from "../actions/places.ts";
import { leavePreview } from "../actions/previews.ts";
import { type Bindings, bindingsOf } from "../commands/bindings.ts";
import { BUILTINS } from "../commands/registry.ts";
import { callOf, describe, type Statement } from "../lang/ast.ts";
import { fail } from "../state/effects.ts";
import { currentFile, folderAt, here, lengthOf, nameIn, panePaths, previewedFolder } from "../state/folders.ts";
import { layoutOf } from "../state/layout.ts";
import { enqueue, hook, TOP } from "../state/queue.ts";
import type { Menu, State } from "../state/state.ts";
import { showText } from "../text/escape.ts";
import { compareText, tabTable } from "../text/format.ts";
import { type Input, typedBy } from "../text/keys.ts";

const MAX_COUNT_DIGITS = 9;

function bindingMenu(state: State, keys: string, bindings: [string, Statement][]): Menu {
  const rows = bindings.sort(([a], [b]) => compareText(a, b))
    .map(([key, body]) => [showText(key.slice(keys.length)), showText(describe(body))]);
  const [header, ...items] = tabTable([["key", "command"], ...rows], state.options.tabstop);
  return { header, items, inColumns: false, chosen: -1 };
}

function tableOf(state: State): Bindings["n"] {
  return bindingsOf(state, BUILTINS)[here(state).anchor >= 0 ? "v" : "n"];
}

function normalKey(state: State, key: string, depth: number): State {
  const idle = state.keys === "" && state.digits === "" ? state : { ...state, keys: "", digits: "", menu: null };
  if (key === "<esc>" && idle !== state) return idle;
  if (state.keys === "" && key.length === 1 && key >= "0" && key <= "9") {
    return { ...state, digits: (state.digits + key).slice(0, MAX_COUNT_DIGITS) };
  }
  const keys = state.keys + key;
  const table = tableOf(state);
  const body = table.get(keys);
  const count = Number(state.digits) || 1;
  if (body) return enqueue(idle, [body], { ...TOP, count, times: count, depth });
  const longer = [...table].filter(([bound]) => bound.startsWith(keys));
  if (longer.length === 0) return key === "<esc>" ? { ...idle, message: "" } : fail(idle, `unknown mapping: ${keys}`);
  return { ...state, keys, menu: state.options.showbinds ? bindingMenu(state, keys, longer) : null };
}

function promptKey(state: State, key: string, depth: number): State {
  const character = typedBy(key);
  if (character !== null) return insert(state, character);
  const body = bindingsOf(state, BUILTINS).c.get(key);
  return pickerKey(state, key) ?? (body ? enqueue(state, [body], { ...TOP, depth }) : state);
}

function click(state: State, opens: boolean, x: number, y: number): State {
  const { folders, preview } = layoutOf(state);
  const panes = preview ? [preview, ...folders.toReversed()] : folders.toReversed();
  const pane = panes.findIndex((area) =>
    x >= area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height
  );
  if (pane < 0) return state;
  const path = [...preview ? [previewedFolder(state)] : [], ...panePaths(state)][pane];
  if (!path) return opens && preview && pane === 0 && currentFile(state) ? enqueue(state, [callOf("open")]) : state;
  const folder = folderAt(state, path);
  const index = folder.index - folder.row + y - panes[pane].y;
  if (index >= lengthOf(folder)) return goTo(state, path);
  return goTo(opens ? enqueue(state, [callOf("open")]) : state, path, { name: nameIn(folder, index) });
}

/** Acts on something that the terminal reported. `depth` counts the `push` commands that led to it. */
export function handleInput(state: State, input: Input, depth: number): State {
  switch (input.kind) {
    case "key":
      return (state.prompt ? promptKey : normalKey)(state, input.key, depth);
    case "mouse":
      if (state.prompt) return pickerKey(state, input.key) ?? state;
      if (tableOf(state).has(input.key) || input.key !== "<m-1>" && input.key !== "<m-2>") {
        return normalKey({ ...state, keys: "", menu: null }, input.key, depth);
      }
      return click(state, input.key === "<m-2>", input.x, input.y);
    case "paste":
      // Pasted text is never taken for keys or for the answer to a question.
      return state.prompt && !state.prompt.typed
        ? insert(state, input.text.replace(/[\r\n]+$/, "").replace(/\r\n?/g, "\n"))
        : state;
    case "focus":
      return hook(state, input.gained ? "on-focus-gained" : "on-focus-lost");
    case "reply":
      return state;
  }
}

/** Takes in a new size of the terminal. */
export function resize(state: State, width: number, height: number): State {
  if (width === state.width && height === state.height) return state;
  const resized = refit({ ...leavePreview(state, currentFile(state)?.path ?? ""), width, height });
  return { ...resized, inbox: [...resized.inbox, { kind: "step", step: (later) => hook(later, "on-redraw") }] };
}
