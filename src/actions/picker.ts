// A list that fills the screen, with a line to search it.

import { inform } from "../state/effects.ts";
import type { PickerItem } from "../state/search_services.ts";
import type { Picker, State, Transition } from "../state/state.ts";
import { width } from "../text/width.ts";
import { openPrompt } from "./prompt.ts";

/** What a picker shows and does. */
export interface PickerSpec extends Pick<Picker, "title" | "wraps"> {
  /** The rows to search. Without it, `changed` has to supply them. */
  readonly rows?: (state: State) => readonly PickerItem[];
  readonly changed?: (state: State, query: string) => State;
  readonly choose: (state: State, item: PickerItem | undefined, query: string, index: number) => State;
  readonly cancelled?: Transition;
}

/** The rows that hold every word of the query, those that begin with it first. */
function narrow(rows: readonly PickerItem[], query: string): readonly PickerItem[] {
  const words = query.toLowerCase().split(" ").filter(Boolean);
  if (words.length === 0) return rows;
  const rank = ({ text }: PickerItem): number =>
    text.startsWith(`${words[0]} `) ? 0 : text.startsWith(words[0]) ? 1 : 2;
  return rows.flatMap((row) => {
    const text = row.text.toLowerCase();
    if (!words.every((word) => text.includes(word))) return [];
    return [{ ...row, matched: words.flatMap((word) => word.split("").map((_, i) => text.indexOf(word) + i)) }];
  }).sort((a, b) => rank(a) - rank(b));
}

/** The rows that a picker shows now. */
export function pickerItems(state: State, picker: Picker): readonly PickerItem[] {
  return picker.live?.(state) ?? picker.items;
}

/** Opens a picker. */
export function openPicker(state: State, spec: PickerSpec): State {
  const { rows, title, wraps } = spec;
  const live = (query: string): Picker["live"] => rows && ((now) => narrow(rows(now), query));
  const opened = openPrompt(state, {
    mode: "picker",
    prefix: "> ",
    takesEmpty: true,
    stays: true,
    changed(later, query) {
      const next = { ...later, picker: { ...later.picker!, index: 0, live: live(query) } };
      return spec.changed?.(next, query) ?? next;
    },
    enter(later, query) {
      const items = pickerItems(later, later.picker!);
      const { index } = later.picker!;
      return spec.choose({ ...later, picker: null }, items[Math.min(index, items.length - 1)], query, index);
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

/** Moves in the open picker, or gives null when the key is not for that. */
export function pickerKey(state: State, key: string): State | null {
  const { picker } = state;
  const page = Math.max(1, state.height - 2);
  const step = key === "<pgdn>" ? page : key === "<pgup>" ? -page : STEPS[key];
  if (!picker || typeof step !== "number") return null;
  const index = Math.max(0, Math.min(picker.index + step, pickerItems(state, picker).length - 1));
  return { ...state, picker: { ...picker, index } };
}

/** Shows text on the message line, or on the whole screen when it does not fit. */
export function showWhole(state: State, title: string, text: string): State {
  if (width(text) < state.width - 12) return inform(state, text);
  return openPicker(state, { title, wraps: true, rows: () => [{ text, value: "" }], choose: (same) => same });
}
