// The first page of the help: the everyday keys by topic, in as many columns as fit.

import type { PickerRow, Stretch } from "../state/picker_rows.ts";
import { pad, width } from "../text/width.ts";

/** The everyday actions. One that has no key is left out. */
export const TOPICS: Readonly<Record<string, readonly string[]>> = {
  "Move": ["down", "up", "updir", "open", "top", "bottom", "cd ~"],
  "Select": [":{{ toggle; down; }}", "invert", "unselect"],
  "Tabs and panes": ["tab-new", "tab-next", "tab-close", "split", "other-side", "copy-to-other"],
  "Open": ["open-with", "$EDITOR", "$PAGER", "$SHELL", "properties"],
  "Files": [
    "copy",
    "cut",
    "paste",
    "rename",
    "bulk-rename",
    "new-file",
    "new-folder",
    "trash",
    "trash-restore",
    "undo",
    "extract",
    "copy-path",
    "tasks",
  ],
  "Find": ["search", "quick-filter", "fuzzy-find", "search-content", "fuzzy-jump", "mark-save", "mark-load"],
  "Show": [
    "set hidden!",
    ":{{ set sortby natural; set info; }}",
    ":{{ set sortby time; set info time; }}",
    ":{{ set sortby size; set info size; }}",
    "flatten",
    "disk-usage",
  ],
  "Other": ["read", "shell", "quit"],
};

/** A line of one column: keys and their label, or without keys a heading. */
export interface SheetLine {
  readonly keys: string;
  readonly label: string;
}

type Column = readonly SheetLine[];

const BLANK: SheetLine = { keys: "", label: "" };
const MIN_GAP = 1;
const MAX_GAP = 6;

/** The topics in order, in columns of at most `height` lines where a topic is no longer than that. */
function stacked(topics: readonly Column[], height: number): Column[] {
  const columns: SheetLine[][] = [];
  for (const topic of topics) {
    const last = columns.at(-1);
    if (last && last.length + 1 + topic.length <= height) last.push(BLANK, ...topic);
    else columns.push([...topic]);
  }
  return columns;
}

function keysWidth(column: Column): number {
  return Math.max(...column.map(({ keys }) => width(keys))) + 1;
}

function columnWidth(column: Column): number {
  return Math.max(...column.map(({ keys, label }) => (keys ? keysWidth(column) : 0) + width(label)));
}

/** The cells that are left over beside the columns. */
function spare(columns: readonly Column[], cells: number): number {
  return columns.reduce((left, column) => left - columnWidth(column), cells);
}

/** The shortest columns that fit side by side. */
function arranged(topics: readonly Column[], cells: number): Column[] {
  for (let height = 1;; height++) {
    const columns = stacked(topics, height);
    if (columns.length <= 1 || spare(columns, cells) >= MIN_GAP * (columns.length - 1)) return columns;
  }
}

/** The sheet's rows for a screen of `cells` columns. Each topic begins with its heading. */
export function sheetRows(topics: readonly Column[], cells: number): PickerRow[] {
  const columns = arranged(topics, cells - 1);
  const gap = Math.min(MAX_GAP, Math.floor(spare(columns, cells - 1) / Math.max(1, columns.length - 1)));
  const height = Math.max(0, ...columns.map((column) => column.length));
  return Array.from({ length: height }, (_, y) => {
    const keys: Stretch[] = [];
    const headings: Stretch[] = [];
    let text = "";
    for (const column of columns) {
      const line = column[y] ?? BLANK;
      (line.keys ? keys : headings).push([text.length, text.length + (line.keys || line.label).length]);
      const cell = line.keys ? pad(line.keys, keysWidth(column)) + line.label : line.label;
      text += pad(cell, columnWidth(column) + gap);
    }
    return { text: text.trimEnd(), value: "", inert: true, keys, headings };
  });
}
