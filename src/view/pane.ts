// One folder as a pane.

import type { Area } from "../state/area.ts";
import { lengthOf, optionsAt, pathIn, visualRange } from "../state/folders.ts";
import { type Details, entryOf, FOLDER, type Listing, nameAt } from "../state/listing.ts";
import type { Options } from "../state/options.ts";
import type { Folder, State } from "../state/state.ts";
import { type Icon, iconOf, styleOf, type Theme } from "../state/theme.ts";
import { showDecomposed, showName, showText } from "../text/escape.ts";
import { humanize, permissions } from "../text/format.ts";
import { extension } from "../text/path.ts";
import { formatStyle, stripSequences, type Style } from "../text/style.ts";
import { formatTime } from "../text/time_layout.ts";
import { head, isPlain, pad, tail, width } from "../text/width.ts";
import { type Grid, richWidth, wrap } from "./grid.ts";
import { emptyText, sourceColumn } from "./sources.ts";

/** Which cursor a pane shows. */
export type Role = "active" | "parent" | "preview";

/** What is worked out once for an entry, and kept for as long as its details and the theme stay the same. */
interface Look {
  readonly name: string;
  readonly path: string;
  /** The folder that the file is in and its name there, which in a view are not those of the pane and the row. */
  readonly own: { readonly folder: string; readonly name: string };
  readonly shown: string;
  readonly details: Details | undefined;
  readonly theme: Theme;
  readonly style: Style;
  readonly icon: Icon | null;
}

const looks = new WeakMap<Listing, Map<number, Look>>();

function shownName(listing: Listing, name: string): string {
  if (isPlain(name)) return showName(name);
  const composed = name.normalize();
  return composed !== name && entryOf(listing, composed) >= 0 ? showDecomposed(name) : showName(name);
}

function lookOf(state: State, folder: Folder, entry: number): Look {
  const { listing } = folder.contents!;
  const { theme, options: { icons } } = state;
  let known = looks.get(listing);
  if (!known || known.size > 1000) looks.set(listing, known = new Map());
  const old = known.get(entry);
  const name = old?.name ?? nameAt(listing, entry);
  const details = folder.detailed.byName.get(name);
  if (old && old.details === details && old.theme === theme && (old.icon !== null) === icons) return old;
  const { paths } = state.host;
  const path = pathIn(state, folder, name);
  const start = folder.contents!.findings ? paths.nameStart(name) : 0;
  const subject = { path, name: name.slice(start), kind: listing.kinds[entry], details };
  const shown = old?.shown ??
    (start > 0 ? name.split(paths.separator).map(showName).join(paths.separator) : shownName(listing, name));
  const icon = icons ? iconOf(theme, subject) : null;
  const own = folder.contents!.findings
    ? { folder: paths.parent(path), name: paths.name(path) }
    : { folder: folder.path, name };
  const look = { name, path, own, shown, details, theme, style: styleOf(theme, subject), icon };
  known.set(entry, look);
  return look;
}

/** Shortens a name to `cells`, keeping its extension. */
function truncated(shown: string, isFolder: boolean, cells: number, { truncatechar, truncatepct }: Options): string {
  if (width(shown) <= cells) return shown;
  const ending = isFolder ? "" : extension(shown);
  const room = cells - 1 - width(ending);
  if (room < 0) return cells < 1 ? "" : head(shown, cells - 1) + truncatechar;
  const base = shown.slice(0, shown.length - ending.length);
  const start = head(base, Math.floor(room * truncatepct / 100));
  return start + truncatechar + tail(base, truncatepct === 100 ? 0 : room - width(start)) + ending;
}

/** Shortens a path to `cells`, keeping its end. */
function truncatedPath(shown: string, cells: number, { truncatechar }: Options): string {
  if (width(shown) <= cells) return shown;
  return cells < 1 ? "" : truncatechar + tail(shown, cells - 1);
}

function sizeText(state: State, { own, details }: Look, isFolder: boolean, options: Options): string {
  if (!details && (!isFolder || options.dircounts)) return "";
  if (!isFolder) return details?.stat ? humanize(details.stat.size, options.sizeunits) : "?";
  if (options.dircounts) {
    const count = details?.count ?? null;
    return count === null ? "?" : count < 0 ? "!" : count > 9999 ? "9999+" : String(count);
  }
  const size = state.sizes.get(own.folder)?.get(own.name);
  return size === undefined ? "-" : humanize(size, options.sizeunits);
}

const GIT_COLORS: Readonly<Record<string, string>> = { "??": "31", "!!": "2", "UU": "1;31" };

function gitText(status: string | undefined): string {
  if (!status) return "  ";
  return status in GIT_COLORS
    ? `\x1b[${GIT_COLORS[status]}m${status}\x1b[0m`
    : `\x1b[32m${status[0]}\x1b[31m${status[1]}\x1b[0m`;
}

function infoItem(state: State, folder: Folder, look: Look, isFolder: boolean, item: string, options: Options): string {
  const stat = look.details?.stat;
  switch (item) {
    case "size":
      return sizeText(state, look, isFolder, options).padStart(5);
    case "perm":
      return stat ? permissions(stat.mode) : "";
    case "user":
    case "group":
      return showText(look.details?.[item] ?? "");
    case "custom":
      return state.custom.get(look.own.folder)?.get(look.own.name) ?? "";
    case "git":
      return folder.git?.size ? gitText(folder.git.get(look.name) ?? folder.git.get("")) : "";
  }
  if (!stat) return "";
  const time = stat[item as "time"];
  return formatTime(
    time,
    new Date(time).getFullYear() === state.year ? options.infotimefmtnew : options.infotimefmtold,
  );
}

/** The info of each row, with every column as wide as its widest item. */
function infoRows(state: State, folder: Folder, rows: readonly Look[], top: number, width: number): string[] {
  const options = optionsAt(state, folder.path);
  const { listing, order } = folder.contents!;
  const texts = sourceColumn(state, folder, top, rows.length, width) ?? rows.map(() => "");
  for (const item of options.info) {
    const column = rows.map((look, i) =>
      infoItem(state, folder, look, (listing.kinds[order[top + i]] & FOLDER) !== 0, item, options)
    );
    const widths = column.map(richWidth);
    const widest = Math.max(...widths);
    if (widest > 0) column.forEach((text, i) => texts[i] += ` ${text}${" ".repeat(widest - widths[i])}`);
  }
  return texts;
}

/** Writes a note such as `empty`, or an error, at the top of a pane. */
export function drawNote(grid: Grid, area: Area, text: string): void {
  wrap(text, area.width - 1).slice(0, area.height).forEach((line, i) => {
    grid.text(area.x + 1, area.y + i, line, "7", area.x + area.width);
  });
}

function markFormat(state: State, look: Look, inRange: boolean): string | null {
  const { options, clipboard } = state;
  if (inRange) return options.visualfmt;
  if (state.selection.folders.get(look.own.folder)?.has(look.own.name)) return options.selectfmt;
  return clipboard.paths.has(look.path) ? (clipboard.mode === "copy" ? options.copyfmt : options.cutfmt) : null;
}

function lineNumber({ number, relativenumber }: Options, index: number, cursor: number, digits: number): string {
  if (!relativenumber) return String(index + 1).padStart(digits);
  if (index !== cursor) return String(Math.abs(index - cursor)).padStart(digits);
  return number ? String(index + 1).padEnd(digits) : "0".padStart(digits);
}

/** Draws a folder. */
export function drawPane(grid: Grid, state: State, folder: Folder, area: Area, role: Role): void {
  if (area.width < 5) return;
  const length = lengthOf(folder);
  if (length === 0) {
    const loading = state.patience === "fresh" ? "" : "loading...";
    return drawNote(grid, area, folder.error || (folder.contents ? emptyText(state, folder) : loading));
  }
  const { options } = state;
  const { listing, order } = folder.contents!;
  const top = folder.index - folder.row;
  const rows: Look[] = [];
  for (let index = top; index < Math.min(length, top + area.height); index++) {
    rows.push(lookOf(state, folder, order[index]));
  }
  const numbered = role === "active" && (options.number || options.relativenumber);
  const digits = numbered
    ? String(options.number ? length : area.height).length + Number(options.number && options.relativenumber)
    : 0;
  const infos = infoRows(state, folder, rows, top, area.width);
  const infoWidth = 2 * richWidth(infos[0] ?? "") < area.width - digits - 2 ? richWidth(infos[0] ?? "") : 0;
  const range = role === "active" ? visualRange(folder) : null;
  const cursorFormat = role === "active"
    ? options.cursoractivefmt
    : role === "parent"
    ? options.cursorparentfmt
    : options.cursorpreviewfmt;
  const end = area.x + area.width;

  rows.forEach((look, i) => {
    const index = top + i;
    const y = area.y + i;
    const atCursor = index === folder.index;
    const lit = (style: Style): Style => atCursor ? formatStyle(style, cursorFormat) : style;
    const style = lit(look.style);
    let x = area.x;
    if (numbered) {
      const format = atCursor && options.numbercursorfmt || options.numberfmt;
      x = grid.text(x, y, lineNumber(options, index, folder.index, digits), formatStyle("", format), end);
    }
    const inRange = !!range &&
      (range[0] <= range[1] ? index >= range[0] && index <= range[1] : index >= range[0] || index <= range[1]);
    const mark = markFormat(state, look, inRange);
    const tag = state.tags.get(look.path);
    if (!options.mergeindicators) x = grid.text(x, y, " ", mark === null ? "" : formatStyle("", mark), end);
    const merged = options.mergeindicators && mark !== null;
    const tagStyle = merged ? formatStyle("", mark) : tag && !atCursor ? formatStyle("", options.tagfmt) : style;
    x = grid.text(x, y, tag ?? " ", tagStyle, end);
    if (look.icon) x = grid.text(x, y, `${look.icon.text} `, lit(look.icon.style ?? look.style), end);
    const room = end - x - infoWidth - 1;
    const name = look.name.includes(state.host.paths.separator)
      ? truncatedPath(look.shown, room, options)
      : truncated(look.shown, (listing.kinds[order[index]] & FOLDER) !== 0, room, options);
    // Blank cells need a style only when it shows on them.
    x = grid.text(x, y, style === "" ? name : pad(name, end - x), style, end);
    if (infoWidth > 0) {
      grid.rich(end - infoWidth - 1, y, atCursor && cursorFormat ? stripSequences(infos[i]) : infos[i], style, end);
    }
  });
}
