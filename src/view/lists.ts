// Menus above the bottom line, and pickers that fill the screen.

import { pickerItems, type PickerLine, pickerLines, type PickerRow, type Stretch } from "../state/picker_rows.ts";
import type { Menu, Picker, State } from "../state/state.ts";
import { showText } from "../text/escape.ts";
import { formatStyle } from "../text/style.ts";
import { head, width } from "../text/width.ts";
import type { Grid } from "./grid.ts";

/** Draws a menu, as much of it as fits, with its chosen item in view. */
export function drawMenu(grid: Grid, state: State, { header, items, inColumns, chosen }: Menu): void {
  const { menufmt, menuheaderfmt, menuselectfmt, tabstop } = state.options;
  const widest = inColumns ? items.reduce((most, item) => Math.max(most, width(item)), 0) : 0;
  const step = inColumns ? Math.min(state.width, (Math.floor(widest / tabstop) + 1) * tabstop) : state.width;
  const columns = Math.floor(state.width / step);
  const needed = Math.ceil(items.length / columns);
  const rows = Math.max(0, Math.min(needed, state.height - 3));
  const first = Math.max(0, Math.floor(chosen / columns) - rows + 1);
  const top = state.height - 2 - rows;
  const plain = formatStyle("", menufmt);
  const hidden = items.length - Math.min(items.length, rows * columns);
  grid.clear(0, top, state.width, formatStyle("", menuheaderfmt));
  grid.rich(
    0,
    top,
    hidden > 0 ? `${header} (${hidden} more not shown)` : header,
    formatStyle("", menuheaderfmt),
    state.width,
    tabstop,
  );
  for (let row = 0; row < rows; row++) {
    grid.clear(0, top + 1 + row, state.width, plain);
    for (let column = 0; column < columns; column++) {
      const index = (first + row) * columns + column;
      const style = index === chosen ? formatStyle("", menuselectfmt) : plain;
      grid.rich(column * step, top + 1 + row, items[index] ?? "", style, (column + 1) * step, tabstop);
    }
  }
}

const KEY_FORMAT = "\x1b[1;34m";

/** Where a row that does not wrap begins. A long one gives up its start, so that the matches at its end stay in view. */
function startOf({ text, matched = [] }: PickerRow, columns: number): number {
  const shown = Math.min(text.length, Math.max(0, ...matched) + 6);
  if (matched.length === 0 || width(showText(text.slice(0, shown))) < columns) return 0;
  let start = shown;
  for (let used = 0; start > 0 && used < columns - 8; start--) used += width(showText(text[start - 1]));
  return text.codePointAt(start - 1)! > 0xffff ? start + 1 : start;
}

function drawLine(grid: Grid, state: State, y: number, row: PickerRow, line: PickerLine, style: string): void {
  const end = state.width;
  const { text, keys = [], headings = [] } = row;
  const matched = new Set(row.matched);
  const within = (stretches: readonly Stretch[], at: number): boolean =>
    stretches.some(([from, to]) => at >= from && at < to);
  const formatAt = (at: number): string => {
    // Under the cursor a colour would turn into a background.
    if (matched.has(at)) return style ? "\x1b[1;4m" : state.options.matchfmt;
    if (within(keys, at)) return style ? "" : KEY_FORMAT;
    return within(headings, at) ? state.options.menuheaderfmt : "";
  };
  const [start, last] = line.stretch;
  let x = grid.text(1 + line.indent, y, start > 0 && !state.picker?.wraps ? "~" : "", style, end);
  for (let from = start; from < last && x < end;) {
    const format = formatAt(from);
    let to = from + 1;
    while (to < last && (formatAt(to) === format || text.codePointAt(to - 1)! > 0xffff)) to++;
    x = grid.text(x, y, showText(text.slice(from, to)), formatStyle(style, format), end);
    from = to;
  }
}

/** The place of the cursor among the rows that can be chosen, or "" when it is on none of them. */
function placeText(rows: readonly PickerRow[], index: number): string {
  if (rows[index]?.inert) return "";
  const count = (some: readonly PickerRow[]): number => some.filter((row) => !row.inert).length;
  return `${count(rows.slice(0, index + 1))}/${count(rows)}`;
}

/** Draws a picker over everything but the bottom line. */
export function drawPicker(grid: Grid, state: State, picker: Picker): void {
  const columns = state.width;
  const rows = pickerItems(state, picker);
  const { menuheaderfmt, menuselectfmt } = state.options;
  const index = Math.max(0, Math.min(picker.index, rows.length - 1));
  const note = picker.note || (picker.live ? placeText(rows, index) : "");
  const title = head(showText(picker.title), columns - (note ? note.length + 1 : 0));
  grid.text(0, 0, title, formatStyle("", menuheaderfmt), columns);
  grid.text(Math.max(0, columns - note.length), 0, note, "", columns);
  if (state.height < 3) return;
  if (rows.length === 0 && picker.live) grid.text(1, 1, "nothing matches", "", columns);
  pickerLines(state, picker, rows, columns).forEach((line, i) => {
    const row = rows[line.index];
    const style = line.index === index && !row.inert ? formatStyle("", menuselectfmt) : "";
    const stretch = picker.wraps ? line.stretch : [startOf(row, columns), row.text.length] as const;
    grid.clear(0, 1 + i, columns, style);
    drawLine(grid, state, 1 + i, row, { ...line, stretch }, style);
  });
}
