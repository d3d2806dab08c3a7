// The lines at the top and the bottom.

import type { Area } from "../state/area.ts";
import {
  type Current,
  currentFile,
  currentView,
  here,
  lengthOf,
  placeOf,
  realFolderOf,
  visualCount,
} from "../state/folders.ts";
import { isOption } from "../state/options.ts";
import { selectedCount } from "../state/selection.ts";
import type { Prompt, State } from "../state/state.ts";
import { variable } from "../state/variables.ts";
import { topOf, viewAt } from "../state/views.ts";
import { showName, showText } from "../text/escape.ts";
import { humanize, permissions } from "../text/format.ts";
import { abbreviateHome, ROOT } from "../text/path.ts";
import { stripSequences } from "../text/style.ts";
import { formatTime } from "../text/time_layout.ts";
import { head, pad, tail, width } from "../text/width.ts";
import { type Grid, richWidth } from "./grid.ts";
import { rulerPieces } from "./ruler.ts";
import { viewTitle } from "./sources.ts";
import { freeText, progressTexts, scrollText } from "./status.ts";

function tabLabels(state: State): string[] {
  const room = Math.max(4, Math.floor(state.width / state.tabs.length) - 5);
  return state.tabs.map((tab, i) => {
    const path = i === state.tab ? state.cwd : realFolderOf(state, tab.path);
    const name = path === ROOT && state.host.os === "windows" ? "drives" : showName(state.host.paths.name(path));
    return ` ${i + 1} ${head(name, room)} `;
  });
}

/** The tab whose label is in a column of the tab bar, counted from 0, or -1. */
export function tabAt(state: State, x: number): number {
  let end = 0;
  return tabLabels(state).findIndex((label) => x < (end += width(label)));
}

/** Draws the tab bar. */
export function drawTabs(grid: Grid, state: State): void {
  let x = 0;
  tabLabels(state).forEach((label, i) => x = grid.text(x, 0, label, i === state.tab ? "1;7" : ""));
}

/** The parts of the path of a place, as they are shown. */
function pathParts(state: State, place: string): string[] {
  const { home, paths, os } = state.host;
  const path = viewAt(state, place)?.source.kind === "archive" ? topOf(place) : realFolderOf(state, place);
  // The list of drives has no path of its own.
  if (path === ROOT && os === "windows") return [""];
  return abbreviateHome(path, home, paths).split(paths.separator).map(showName);
}

/** Draws the title above one of two sides. */
export function drawSideTitle(grid: Grid, state: State, place: string, area: Area, current: boolean): void {
  const title = current ? "" : viewTitle(state, place);
  const path = pathParts(state, place).join(state.host.paths.separator) || "drives";
  const text = tail(title ? `${path} [${title}]` : path, area.width - 2);
  grid.text(area.x, area.y - 1, pad(` ${text}`, area.width), current ? "1;7;34" : "4", area.x + area.width);
}

/** Draws `promptfmt`. */
export function drawTopLine(grid: Grid, state: State, y: number): void {
  const { paths, user, hostname } = state.host;
  const { filter } = here(state);
  const parts = pathParts(state, placeOf(state));
  const inTrash = currentView(state)?.source.kind === "trash";
  const name = (inTrash ? "" : currentFile(state)?.name ?? "").split(paths.separator).map(showName).join(
    paths.separator,
  );
  const title = viewTitle(state, placeOf(state));
  const end = title ? Math.max(0, state.width - width(title) - 3) : state.width;
  const fill = (): string[] => {
    const folder = parts.join(paths.separator);
    const values: Readonly<Record<string, string>> = {
      u: showText(user),
      h: showText(hostname),
      f: name,
      w: folder,
      d: parts.at(-1) === "" ? folder : folder + paths.separator,
      F: filter.length > 0 ? showText(`[${filter.join(" ")}]`) : "",
    };
    // A prompt that was made for a shell has these two bytes around its colours.
    return state.options.promptfmt.replace(/[\x01\x02]/g, "").split("%S").map((side) =>
      side.replace(/%([uhfwdF])/g, (_, key: string) => values[key])
    );
  };
  let sides = fill();
  for (let i = 0; i < parts.length && richWidth(sides.join("")) > end; i++) {
    if (!parts[i].endsWith(":")) parts[i] = head(parts[i], 1) || head(parts[i], 2);
    sides = fill();
  }
  const right = sides.slice(1).join("");
  const [x, style] = grid.rich(0, y, sides[0], "", end);
  if (sides.length > 1) grid.rich(x, y, " ".repeat(Math.max(0, end - x - richWidth(right))) + right, style, end);
  if (title) grid.text(end > 0 ? end + 1 : 0, y, ` ${title} `, "7;36");
}

/** Fills in a format, dropping each `|` section in which something is blank. */
function sections(format: string, value: (key: string) => string | undefined): string {
  return format.split("|").map((section) => {
    let blank = false;
    const text = section.replace(/%(\{\w+\}|\w)/g, (whole, key: string) => {
      const found = value(key);
      blank ||= found === "";
      return found ?? whole;
    });
    return blank ? "" : text;
  }).join("");
}

function statText(state: State, file: Current | null, format: string): string {
  const details = file?.details;
  if (!details?.stat) return showText(details?.error ?? "");
  const { stat } = details;
  const size = humanize(stat.size, state.options.sizeunits);
  const visual = here(state).anchor >= 0;
  const values: Readonly<Record<string, string>> = {
    p: permissions(stat.mode),
    c: state.host.os === "windows" ? "" : String(stat.links),
    u: showText(details.user),
    g: showText(details.group),
    s: size,
    S: size.padStart(5),
    t: formatTime(stat.time, state.options.timefmt),
    l: showText(details.target ?? ""),
    m: visual ? "VISUAL" : "",
    M: visual ? "VISUAL" : "NORMAL",
  };
  return sections(format, (key) => values[key]);
}

/** A variable as `rulerfmt` shows it. An option comes with its name. */
function variableText(state: State, name: string): string {
  const value = variable(state, name)?.replaceAll("\x1b", "\x1b[7m\\033\x1b[0m");
  return value !== undefined && name.startsWith("lf_") && isOption(name.slice(3))
    ? `${name.slice(3)}=${value}`
    : value ?? "";
}

function rulerText(state: State, format: string): string {
  const folder = here(state);
  const { clipboard } = state;
  const count = (value: number): string => value > 0 ? String(value) : "";
  const values: Readonly<Record<string, () => string>> = {
    a: () => showText(state.digits + state.keys),
    p: () => progressTexts(state).join(" "),
    m: () => count(clipboard.mode === "move" ? clipboard.paths.size : 0),
    c: () => count(clipboard.mode === "copy" ? clipboard.paths.size : 0),
    s: () => count(selectedCount(state)),
    v: () => count(visualCount(folder)),
    t: () => String(lengthOf(folder)),
    h: () => String((folder.contents?.listing.count ?? 0) - lengthOf(folder)),
    f: () => showText(folder.filter.join(" ")),
    i: () => String(Math.min(folder.index + 1, lengthOf(folder))),
    P: () => scrollText(state),
    d: () => freeText(state),
  };
  return sections(format, (key) => key[0] === "{" ? variableText(state, key.slice(1, -1)) : values[key]?.());
}

const DEFAULT_STAT = "\x1b[36m%p\x1b[0m| %c| %u| %g| %S| %t| -> %l";

/** The pieces of the bottom line, which are spread evenly over it. */
function bottomPieces(state: State): readonly string[] {
  const { rulerfmt, statfmt, copyfmt, cutfmt, selectfmt, visualfmt } = state.options;
  if (state.ruler && !rulerfmt) return rulerPieces(state, state.ruler);
  const ruler = rulerfmt ||
    `  %a|  %p|  ${copyfmt} %c \x1b[0m|  ${cutfmt} %m \x1b[0m|  ${selectfmt} %s \x1b[0m|  ${visualfmt} %v \x1b[0m` +
      "|  \x1b[7;34m %f \x1b[0m|  %i/%t";
  return [
    state.message || statText(state, currentFile(state), rulerfmt ? statfmt : DEFAULT_STAT),
    rulerText(state, ruler),
  ];
}

/** Draws the message or the file's details, and the ruler. */
export function drawBottomLine(grid: Grid, state: State): void {
  const y = state.height - 1;
  const subject = state.patience === "fresh"
    ? ""
    : state.waiting?.subject || (here(state).urgent ? topOf(placeOf(state)) : "");
  const pieces = bottomPieces(
    subject && !state.message ? { ...state, message: `loading ${showText(subject)}...` } : state,
  );
  const widths = pieces.map(richWidth);
  const gaps = pieces.length - 1;
  const free = Math.max(0, state.width - widths.reduce((sum, cells) => sum + cells, 0));
  // The last piece stays whole at the right edge, unless a message needs the room.
  const last = gaps > 0 && !(state.message && free === 0) ? Math.max(0, state.width - widths[gaps]) : state.width;
  let [x, style] = [0, ""];
  pieces.forEach((piece, i) => {
    if (i > 0) x = grid.text(x, y, " ".repeat(Math.floor(free / gaps) + (i === gaps ? free % gaps : 0)), style);
    if (i === gaps && gaps > 0 && last < state.width) x = last;
    [x, style] = grid.rich(x, y, piece, style, i < gaps ? last : state.width);
  });
}

/** Draws the line that is being edited, scrolled so that the cursor is in view. */
export function drawPrompt(grid: Grid, state: State, prompt: Prompt): void {
  const y = state.height - 1;
  const output = prompt.mode === "pipe" ? stripSequences(state.message) : "";
  const prefix = prompt.prefix + showText(output);
  const room = prompt.typed ? state.width - 1 : Math.max(1, state.width - 10);
  // A long question loses its middle, since both ends matter.
  const fitted = width(prefix) > room ? `${head(prefix, room >> 2)}~${tail(prefix, room - (room >> 2) - 1)}` : prefix;
  const shown = (text: string): string => prompt.secret ? "*".repeat([...text].length) : showText(text);
  let x = grid.text(0, y, fitted, "");
  x = grid.text(x, y, tail(shown(prompt.left), state.width - x - 1), "");
  grid.cursor = { x: Math.min(x, state.width - 1), y };
  grid.text(x, y, shown(prompt.right), "");
}
