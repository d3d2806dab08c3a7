// The rows of a picker, and which of them are in view.

import { showText } from "../text/escape.ts";
import { clusters, isPlain, width } from "../text/width.ts";
import type { PickerItem } from "./search_services.ts";
import type { Picker, State } from "./state.ts";

/** A stretch of a row's text, from one place up to another. */
export type Stretch = readonly [from: number, to: number];

/** A row that may be laid out in more than plain text. */
export interface PickerRow extends PickerItem {
  /** Whether it is only there to be read, as a heading is. It cannot be chosen. */
  readonly inert?: boolean;
  /** The column in which its text goes on when it wraps. */
  readonly indent?: number;
  readonly keys?: readonly Stretch[];
  readonly headings?: readonly Stretch[];
}

/** One line of a picker on screen. */
export interface PickerLine {
  readonly index: number;
  readonly stretch: Stretch;
  readonly indent: number;
}

/** The rows that a picker shows now. */
export function pickerItems(state: State, picker: Picker): readonly PickerRow[] {
  return picker.live?.(state) ?? picker.items;
}

/** How many lines a picker has between its title and its prompt. */
export function pickerHeight(state: State): number {
  return Math.max(1, state.height - 2);
}

/** Where a line of `cells` that begins at `from` ends: after a space if there is one, or else not within a number. */
function lineEnd(text: string, from: number, cells: number, earliest: number): number {
  const ahead = text.slice(from, from + 64 * cells);
  let to = Math.min(text.length, from + cells);
  if (!isPlain(ahead)) {
    to = from;
    let used = 0;
    for (const cluster of clusters(ahead)) {
      used += width(showText(cluster));
      if (used > cells && to > from) break;
      to += cluster.length;
    }
  }
  if (to === text.length || text[to] === " ") return Math.min(text.length, to + 1);
  const space = text.lastIndexOf(" ", to - 1);
  if (space > earliest) return space + 1;
  const digits = /[\d.,]/.test(text[to]) ? /[\d.,]*$/.exec(text.slice(from, to))![0].length : 0;
  return to - digits > earliest ? to - digits : to;
}

function linesOf({ text, indent = 0 }: PickerRow, index: number, cells: number, most: number): PickerLine[] {
  const hanging = indent < cells - 10 ? indent : 0;
  const lines: PickerLine[] = [];
  let from = 0;
  do {
    const first = lines.length === 0;
    // The first line does not break among the columns before the indent, nor in the spaces that it begins with.
    const earliest = first ? Math.max(hanging, text.search(/\S|$/)) : from;
    const to = lineEnd(text, from, first ? cells : cells - hanging, earliest);
    lines.push({ index, stretch: [from, to], indent: first ? 0 : hanging });
    from = to;
  } while (from < text.length && lines.length < most);
  return lines;
}

/** The lines in view in a picker that is `columns` wide. They begin at its `top`, or as near as shows the cursor. */
export function pickerLines(state: State, picker: Picker, rows: readonly PickerRow[], columns: number): PickerLine[] {
  if (rows.length === 0) return [];
  const height = pickerHeight(state);
  const laidOut = (index: number): PickerLine[] =>
    picker.wraps && !rows[index].inert
      ? linesOf(rows[index], index, Math.max(1, columns - 2), height)
      : [{ index, stretch: [0, rows[index].text.length], indent: 0 }];
  const cursor = Math.min(picker.index, rows.length - 1);
  const top = Math.min(picker.top ?? 0, cursor > 0 && rows[cursor - 1].inert ? cursor - 1 : cursor);
  const lines = laidOut(cursor);
  for (let index = cursor - 1; index >= top; index--) {
    const above = laidOut(index);
    if (lines.length + above.length > height) break;
    lines.unshift(...above);
  }
  for (let index = cursor + 1; index < rows.length && lines.length < height; index++) lines.push(...laidOut(index));
  return lines.slice(0, height);
}
