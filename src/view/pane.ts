// One folder as a pane.

import type { Area } from "../state/area.ts";
import { lengthOf, visualRange } from "../state/folders.ts";
import type { Options } from "../state/options.ts";
import type { Folder, State } from "../state/state.ts";
import type { Matcher } from "../text/match.ts";
import { extension } from "../text/path.ts";
import { formatStyle, formatted, onlyStyles, stripSequences, type Style } from "../text/style.ts";
import { head, pad, tail, width } from "../text/width.ts";
import { type Grid, richWidth, wrap } from "./grid.ts";
import { infoColumns } from "./info.ts";
import { type Look, lookOf } from "./looks.ts";
import { highlightMatch, shownMatcher } from "./matches.ts";
import { emptyText } from "./sources.ts";

/** Which cursor a pane shows. */
export type Role = "active" | "parent" | "preview";

const CURSOR_FORMATS = { active: "cursoractivefmt", parent: "cursorparentfmt", preview: "cursorpreviewfmt" } as const;

/** What stays of a name that is wider than `cells`, before and after `truncatechar`. */
function keptEnds({ name, shown, isFolder }: Look, cells: number, state: State): [start: string, end: string] {
  // The end of a path says most.
  if (name.includes(state.host.paths.separator)) return ["", tail(shown, cells - 1)];
  const ending = isFolder ? "" : extension(shown);
  const room = cells - 1 - width(ending);
  if (room < 0) return ["", head(ending, cells - 1)];
  const base = shown.slice(0, shown.length - ending.length);
  const start = head(base, Math.floor(room * state.options.truncatepct / 100));
  return [start, tail(base, room - width(start)) + ending];
}

/** Writes a note such as `empty`, or an error, at the top of a pane. */
export function drawNote(grid: Grid, area: Area, text: string, indent: number = 1): void {
  wrap(text, area.width - indent).slice(0, area.height).forEach((line, i) => {
    grid.text(area.x + indent, area.y + i, line, "7", area.x + area.width);
  });
}

/** Writes text through a style option. Text in the option is written too, and what comes later may cover it. */
function drawFormatted(
  grid: Grid,
  x: number,
  y: number,
  format: string,
  text: string,
  style: Style,
  end: number,
): void {
  if (onlyStyles(format)) grid.text(x, y, text, formatStyle(style, format), end);
  else grid.rich(x, y, formatted(format, text), style, end + 1);
}

function markFormat(state: State, look: Look, inRange: boolean): string {
  const { options, clipboard } = state;
  if (inRange) return options.visualfmt;
  if (state.selection.folders.get(look.own.folder)?.has(look.own.name)) return options.selectfmt;
  return clipboard.paths.has(look.path) ? (clipboard.mode === "copy" ? options.copyfmt : options.cutfmt) : "";
}

function isInRange(range: readonly [number, number] | null, index: number): boolean {
  if (!range) return false;
  const [first, last] = range;
  return first <= last ? index >= first && index <= last : index >= first || index <= last;
}

/** How wide the line numbers are. */
function digitsOf({ number, relativenumber }: Options, length: number): number {
  if (!number && !relativenumber) return 0;
  return Math.max(String(length).length, number && relativenumber ? 2 : 1);
}

function lineNumber({ number, relativenumber }: Options, index: number, cursor: number, digits: number): string {
  if (!relativenumber) return String(index + 1).padStart(digits);
  if (index !== cursor) return String(Math.abs(index - cursor)).padStart(digits);
  return number ? String(index + 1).padEnd(digits) : "0".padStart(digits);
}

/** A row, and where it is. `cursor` is the format of the cursor when that is on it. */
interface Row {
  readonly look: Look;
  readonly y: number;
  readonly end: number;
  readonly cursor: string | null;
}

/** Draws the selection mark and the tag from `x` on, and gives the column after them. */
function drawMarks(grid: Grid, state: State, { look, y, end, cursor }: Row, x: number, inRange: boolean): number {
  const { mergeindicators, tagfmt } = state.options;
  const mark = markFormat(state, look, inRange);
  const tag = state.tags.get(look.path) ?? " ";
  if (mark) grid.text(x, y, mergeindicators ? tag : " ", formatStyle("", mark), end);
  if (mark && mergeindicators) return x + 1;
  const at = mergeindicators ? x : x + 1;
  if (cursor !== null) drawFormatted(grid, at, y, cursor, tag, look.style, end);
  else if (tag !== " ") drawFormatted(grid, at, y, tagfmt, tag, "", end);
  else grid.text(at, y, tag, look.style, end);
  return at + 1;
}

/** Draws the icon, the name and the info from `x` on. */
function drawName(grid: Grid, state: State, row: Row, x: number, info: Info, matcher: Matcher | null): void {
  const { look, y, end, cursor } = row;
  const icon = look.icon ? `${look.icon.text} ` : "";
  const start = x + width(icon);
  const room = end - start - info.width - 1;
  const ends = width(look.shown) <= room ? null : keptEnds(look, room, state);
  const name = !ends ? look.shown : room < 1 ? "" : ends.join(state.options.truncatechar);
  if (cursor !== null) {
    drawFormatted(
      grid,
      x,
      y,
      cursor,
      `${icon}${pad(name, room)}${stripSequences(info.texts.join(""))} `,
      look.style,
      end,
    );
  } else {
    if (icon) grid.text(x, y, icon, look.icon!.style ?? look.style, end);
    // Blank cells need a style only when it shows on them, or when they cover the text of a format.
    const isBare = look.style === "" && grid.ends[y] <= start;
    grid.text(start, y, isBare ? name : pad(name, end - start), look.style, end);
    info.texts.reduce((at, text) => grid.rich(at, y, text, look.style, end)[0], start + room);
  }
  if (matcher && room > 0) {
    const shift = cursor ? richWidth(formatted(cursor, "\x1f").split("\x1f")[0]) : 0;
    highlightMatch(grid, state, matcher, look, ends, {
      x: start + shift,
      y,
      width: Math.min(room, end - start - shift),
    });
  }
}

/** The texts of a row's columns, and their whole width. */
interface Info {
  readonly texts: readonly string[];
  readonly width: number;
}

/** Draws a folder. */
export function drawPane(grid: Grid, state: State, folder: Folder, area: Area, role: Role): void {
  if (area.width < 5) return;
  const { options } = state;
  const length = lengthOf(folder);
  if (length === 0) {
    const loading = state.patience === "fresh" ? "" : "loading...";
    const note = folder.error || (folder.contents ? emptyText(state, folder) : loading);
    return drawNote(grid, area, note, options.mergeindicators ? 0 : 1);
  }
  const top = folder.index - folder.row;
  const looks: Look[] = [];
  for (let index = top; index < Math.min(length, top + area.height); index++) {
    looks.push(lookOf(state, folder, folder.contents!.order[index]));
  }
  const digits = role === "active" ? digitsOf(options, length) : 0;
  const columns = infoColumns(state, folder, looks, top, area.width);
  const infoWidth = columns.reduce((sum, column) => sum + richWidth(column[0]), 0);
  const showsInfo = 2 * infoWidth < area.width - digits - 2;
  const range = visualRange(folder);
  const matcher = role === "active" ? shownMatcher(state) : null;
  const end = area.x + area.width;

  looks.forEach((look, i) => {
    const index = top + i;
    const row = { look, y: area.y + i, end, cursor: index === folder.index ? options[CURSOR_FORMATS[role]] : null };
    if (digits > 0) {
      const format = index === folder.index && options.numbercursorfmt || options.numberfmt;
      drawFormatted(grid, area.x, row.y, format, lineNumber(options, index, folder.index, digits), "", end);
    }
    const x = drawMarks(grid, state, row, area.x + digits, isInRange(range, index));
    const info = showsInfo ? { texts: columns.map((column) => column[i]), width: infoWidth } : { texts: [], width: 0 };
    drawName(grid, state, row, x, info, matcher);
  });
}
