// The columns beside the names.

import { isConflict } from "../state/folder_services.ts";
import { optionsAt } from "../state/folders.ts";
import type { Options } from "../state/options.ts";
import type { Folder, State } from "../state/state.ts";
import { showText } from "../text/escape.ts";
import { humanize, permissions } from "../text/format.ts";
import { formatTime } from "../text/time_layout.ts";
import { richWidth } from "./grid.ts";
import type { Look } from "./looks.ts";
import { sourceColumn } from "./sources.ts";

function sizeText(state: State, { own, details, isFolder }: Look, options: Options): string {
  if (!details && (!isFolder || options.dircounts)) return "";
  if (!isFolder) return details?.stat ? humanize(details.stat.size, options.sizeunits) : "?";
  if (options.dircounts) {
    const count = details?.count ?? null;
    return count === null ? "?" : count < 0 ? "!" : count > 9999 ? "9999+" : String(count);
  }
  const size = state.sizes.get(own.folder)?.get(own.name);
  return size === undefined ? "-" : humanize(size, options.sizeunits);
}

function gitText(status: string | undefined): string {
  if (!status) return "  ";
  const color = status === "??" ? "31" : status === "!!" ? "2" : isConflict(status) ? "1;31" : "";
  return color ? `\x1b[${color}m${status}\x1b[0m` : `\x1b[32m${status[0]}\x1b[31m${status[1]}\x1b[0m`;
}

function infoItem(state: State, folder: Folder, look: Look, item: string, options: Options): string {
  const stat = look.details?.stat;
  switch (item) {
    case "size":
      return sizeText(state, look, options).padStart(5);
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
  const { infotimefmtnew, infotimefmtold } = options;
  return formatTime(time, new Date(time).getFullYear() === state.year ? infotimefmtnew : infotimefmtold)
    .padStart(Math.max(infotimefmtnew.length, infotimefmtold.length));
}

/** The columns of the rows from `top` on. Each text begins with a space, and is as wide as the widest of its column. */
export function infoColumns(
  state: State,
  folder: Folder,
  rows: readonly Look[],
  top: number,
  width: number,
): string[][] {
  const options = optionsAt(state, folder.path);
  const own = sourceColumn(state, folder, top, rows.length, width);
  const columns = own ? [own] : [];
  for (const item of options.info) {
    const column = rows.map((look) => infoItem(state, folder, look, item, options));
    const widths = column.map(richWidth);
    const widest = Math.max(...widths);
    if (widest > 0) columns.push(column.map((text, i) => ` ${text}${" ".repeat(widest - widths[i])}`));
  }
  return columns;
}
