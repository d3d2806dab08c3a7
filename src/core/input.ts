// What a key, a click or pasted text does.

import { refit } from "../actions/cursor.ts";
import { insert } from "../actions/lines.ts";
import { pickerKey } from "../actions/picker.ts";
import { leavePreview } from "../actions/previews.ts";
import { type Bindings, bindingsOf, isDefaultKey } from "../commands/bindings.ts";
import { BUILTINS } from "../commands/registry.ts";
import { actionOf, keyLabel, labelOf } from "../commands/wording.ts";
import { describe, type MapMode, type Statement } from "../lang/ast.ts";
import { fail } from "../state/effects.ts";
import { currentFile, here } from "../state/folders.ts";
import { enqueue, hook, TOP } from "../state/queue.ts";
import type { Menu, State } from "../state/state.ts";
import { showText } from "../text/escape.ts";
import { compareText, tabTable } from "../text/format.ts";
import { type Input, typedBy } from "../text/keys.ts";
import { click, type MouseInput, pickerMouse, wheel } from "./mouse.ts";

const MAX_COUNT_DIGITS = 9;

const modeOf = (state: State): MapMode => here(state).anchor >= 0 ? "v" : "n";

/** Lists what can follow some keys: the defaults in the help's words, and the person's own as they were written. */
function bindingMenu(state: State, keys: string, bindings: [string, Statement][]): Menu {
  const rows = bindings.sort(([a], [b]) => compareText(a, b)).map(([key, body]) => {
    const text = isDefaultKey(state, modeOf(state), key)
      ? labelOf(state, actionOf(key, body), BUILTINS)
      : describe(body);
    return [showText(key.slice(keys.length)), showText(text)];
  });
  const [header, ...items] = tabTable([["key", "command"], ...rows], state.options.tabstop);
  return { header, items, inColumns: false, chosen: -1 };
}

function tableOf(state: State): Bindings["n"] {
  return bindingsOf(state, BUILTINS)[modeOf(state)];
}

/** Says that keys do nothing, and where to look for those that do something. */
function unknown(state: State, keys: string): State {
  const [helpKey] = [...tableOf(state)].find(([, body]) => body.kind === "call" && body.name === "help") ?? [];
  return fail(state, `unknown mapping: ${keys}; ${helpKey ? keyLabel(helpKey) : ":help"} shows the keys`);
}

/** What Escape does beside its binding: it takes down the message and the highlight of a search. */
function calmed(state: State): State {
  return { ...state, message: "", search: { ...state.search, shownIn: undefined } };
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
  if (body) return enqueue(key === "<esc>" ? calmed(idle) : idle, [body], { ...TOP, count, times: count, depth });
  const longer = [...table].filter(([bound]) => bound.startsWith(keys));
  if (longer.length === 0) return key === "<esc>" ? calmed(idle) : unknown(idle, keys);
  return { ...state, keys, menu: state.options.showbinds ? bindingMenu(state, keys, longer) : null };
}

function promptKey(state: State, key: string, depth: number): State {
  const character = typedBy(key);
  if (character !== null) return insert(state, character);
  const body = bindingsOf(state, BUILTINS).c.get(key);
  return pickerKey(state, key) ?? (body ? enqueue(state, [body], { ...TOP, depth }) : state);
}

function mouse(state: State, input: MouseInput, depth: number): State {
  if (state.prompt) return state.picker ? pickerMouse(state, input) : state;
  const { key } = input;
  const idle = { ...state, keys: "", menu: null };
  const bound = tableOf(state).has(key);
  if (!bound && (key === "<m-1>" || key === "<m-2>")) return click(idle, input);
  const scrolled = bound && isDefaultKey(state, modeOf(state), key) ? wheel(idle, input) : null;
  return scrolled ?? normalKey(idle, key, depth);
}

/** Acts on something that the terminal reported. `depth` counts the `push` commands that led to it. */
export function handleInput(state: State, input: Input, depth: number): State {
  switch (input.kind) {
    case "key":
      return (state.prompt ? promptKey : normalKey)(state, input.key, depth);
    case "mouse":
      return mouse(state, input, depth);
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
