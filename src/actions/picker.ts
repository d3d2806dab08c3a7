// A list that fills the screen, with a line to search it.

import { inform } from "../state/effects.ts";
import { pickerHeight, pickerItems, pickerLines, type PickerRow } from "../state/picker_rows.ts";
import type { Picker, State, Transition } from "../state/state.ts";
import { width } from "../text/width.ts";
import { openPrompt } from "./prompt.ts";

/** What a picker shows and does. */
export interface PickerSpec extends Pick<Picker, "title" | "wraps"> {
  /** The rows to search. Without it or `search`, `changed` has to supply them. */
  readonly rows?: (state: State) => readonly PickerRow[];
  /** The rows for a query, in a picker that does its own searching. */
  readonly search?: (state: State, query: string) => readonly PickerRow[];
  readonly changed?: (state: State, query: string) => State;
  readonly choose: (state: State, item: PickerRow | undefined, query: string, index: number) => State;
  readonly cancelled?: Transition;
}

/** The rows that hold every word of the query, those that begin with it first. */
export function narrow(rows: readonly PickerRow[], query: string): readonly PickerRow[] {
  const words = query.toLowerCase().split(" ").filter(Boolean);
  if (words.length === 0) return rows;
  const rank = ({ text }: PickerRow): number => text.startsWith(`${words[0]} `) ? 0 : text.startsWith(words[0]) ? 1 : 2;
  return rows.flatMap((row) => {
    const text = row.text.toLowerCase();
    if (!words.every((word) => text.includes(word))) return [];
    return [{ ...row, matched: placesOf(text, words) }];
  }).sort((a, b) => rank(a) - rank(b));
}

/** The places in `text` of the first occurrence of each word, whatever its case. */
export function placesOf(text: string, words: readonly string[]): number[] {
  const lower = text.toLowerCase();
  return words.flatMap((word) => {
    const start = lower.indexOf(word);
    return start < 0 ? [] : Array.from({ length: word.length }, (_, i) => start + i);
  });
}

/** Opens a picker. */
export function openPicker(state: State, spec: PickerSpec): State {
  const { rows, title, wraps } = spec;
  const search = spec.search ?? (rows && ((now: State, query: string) => narrow(rows(now), query)));
  const live = (query: string): Picker["live"] => search && ((now) => search(now, query));
  const opened = openPrompt(state, {
    mode: "picker",
    prefix: "> ",
    takesEmpty: true,
    stays: true,
    changed(later, query) {
      const next = { ...later, picker: { ...later.picker!, index: 0, top: 0, live: live(query) } };
      return spec.changed?.(next, query) ?? next;
    },
    enter(later, query) {
      const items = pickerItems(later, later.picker!);
      const { index } = later.picker!;
      const item = items[Math.min(index, items.length - 1)];
      // There is nothing to choose on a row that is only to be read, so Enter moves on.
      if (item?.inert) return moved({ ...later, prompt: opened.prompt }, 1);
      return spec.choose({ ...later, picker: null }, item, query, index);
    },
    cancelled: (later) => (spec.cancelled ?? ((same) => same))({ ...later, picker: null }),
  });
  return { ...opened, picker: { title, wraps, items: [], index: 0, note: "", live: live("") } };
}

const STEPS: Readonly<Record<string, number>> = {
  "<up>": -1,
  "<c-p>": -1,
  "<backtab>": -1,
  "<m-up>": -1,
  "<down>": 1,
  "<c-n>": 1,
  "<tab>": 1,
  "<m-down>": 1,
};

/** Puts the open picker's cursor on a row, and scrolls from `top` no further than it takes. */
function placed(state: State, index: number, top: number): State {
  const picker = { ...state.picker!, index, top };
  const [first] = pickerLines(state, picker, pickerItems(state, picker), state.width);
  return { ...state, picker: { ...picker, top: first?.index ?? 0 } };
}

/** Moves to the next row that can be chosen, up or down. Text that is not in view yet is not skipped. */
function moved(state: State, step: number): State {
  const picker = state.picker!;
  const rows = pickerItems(state, picker);
  const lines = pickerLines(state, picker, rows, state.width);
  if (lines.length === 0) return state;
  const [top, bottom] = [lines[0].index, lines.at(-1)!.index];
  const from = Math.min(picker.index, rows.length - 1);
  const target = Math.max(0, Math.min(from + step, rows.length - 1));
  if (step < 0) {
    const index = rows.findLastIndex((row, at) => at <= target && !row.inert);
    return placed(state, index >= 0 ? index : Math.max(0, top - pickerHeight(state)), top);
  }
  const index = rows.findIndex((row, at) => at >= target && !row.inert);
  if (index < 0) return state;
  if (!rows[from].inert || index <= bottom) return placed(state, index, top);
  const unread = rows.slice(bottom + 1, index - 1).some((row) => row.text !== "");
  return unread ? placed(state, bottom + 1, bottom + 1) : placed(state, index, index);
}

/** Shows the rows that follow those in view, or with `back` those before them. */
function turned(state: State, back: boolean): State {
  const picker = state.picker!;
  const rows = pickerItems(state, picker);
  const lines = pickerLines(state, picker, rows, state.width);
  if (lines.length === 0) return state;
  const top = lines[0].index;
  if (back) return placed(state, Math.max(0, top - 1), 0);
  const { index, stretch } = lines.at(-1)!;
  const next = stretch[1] < rows[index].text.length && index > top ? index : index + 1;
  return next < rows.length ? placed(state, next, next) : placed(state, index, top);
}

/** Moves in the open picker, or gives null when the key is not for that. */
export function pickerKey(state: State, key: string): State | null {
  if (!state.picker) return null;
  if (key === "<pgdn>" || key === "<pgup>") return turned(state, key === "<pgup>");
  return Object.hasOwn(STEPS, key) ? moved(state, STEPS[key]) : null;
}

/** Puts the open picker's cursor on the row at a line of the screen, or gives null when none can be chosen there. */
export function pickerClick(state: State, y: number): State | null {
  const picker = state.picker!;
  const rows = pickerItems(state, picker);
  const lines = pickerLines(state, picker, rows, state.width);
  const line = lines[y - 1];
  return line && !rows[line.index].inert ? placed(state, line.index, lines[0].index) : null;
}

/** Shows text on the message line, or on the whole screen when it does not fit. */
export function showWhole(state: State, title: string, text: string): State {
  if (width(text) < state.width - 12) return inform(state, text);
  return openPicker(state, { title, wraps: true, rows: () => [{ text, value: "" }], choose: (same) => same });
}
