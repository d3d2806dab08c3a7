// Menus above the bottom line, and pickers that fill the screen.

import type { PickerItem } from "../state/search_services.ts";
import type { Menu, Picker, State } from "../state/state.ts";
import { showText } from "../text/escape.ts";
import { formatStyle } from "../text/style.ts";
import { width } from "../text/width.ts";
import { type Grid, wrap } from "./grid.ts";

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
      const style = index === chosen ? formatStyle(plain, menuselectfmt) : plain;
      grid.rich(column * step, top + 1 + row, items[index] ?? "", style, (column + 1) * step, tabstop);
    }
  }
}

function drawItem(grid: Grid, y: number, { text, matched }: PickerItem, style: string): void {
  const marked = new Set(matched);
  const lit = formatStyle(style, "\x1b[1;32m");
  // A long row gives up its start, so that the matches at its end stay in view.
  const cut = Math.min(text.length, Math.max(0, Math.max(0, ...marked) + 8 - grid.width));
  let x = grid.text(1, y, cut > 0 ? "~" : "", style);
  for (let from = cut; from < text.length;) {
    let to = from + 1;
    while (to < text.length && (marked.has(to) === marked.has(from) || text.codePointAt(to - 1)! > 0xffff)) to++;
    x = grid.text(x, y, showText(text.slice(from, to)), marked.has(from) ? lit : style);
    from = to;
  }
}

/** Draws a picker over everything but the bottom line. */
export function drawPicker(grid: Grid, state: State, picker: Picker): void {
  const items = picker.live?.(state) ?? picker.items;
  const { menuheaderfmt, menuselectfmt } = state.options;
  const rows = state.height - 2;
  const index = Math.max(0, Math.min(picker.index, items.length - 1));
  const note = picker.note || (picker.live ? `${Math.min(index + 1, items.length)}/${items.length}` : "");
  grid.text(0, 0, picker.title, formatStyle("", menuheaderfmt));
  grid.text(Math.max(0, state.width - note.length - 1), 0, ` ${note}`, "");
  const linesOf = (item: PickerItem): string[] => picker.wraps ? wrap(showText(item.text), state.width - 2) : [""];
  let first = index;
  for (let used = items.length > 0 ? linesOf(items[index]).length : 0; first > 0; first--) {
    if ((used += linesOf(items[first - 1]).length) > rows) break;
  }
  for (let at = first, y = 1; at < items.length && y <= rows; at++) {
    const style = at === index ? formatStyle("", menuselectfmt) : "";
    const lines = linesOf(items[at]);
    for (const line of lines.slice(0, rows - y + 1)) {
      grid.clear(0, y, state.width, style);
      if (lines.length > 1) grid.text(1, y, line, style);
      else drawItem(grid, y, items[at], style);
      y++;
    }
  }
}
