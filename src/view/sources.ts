// What is said about a view: its title, and the column that its source adds.

import type { Findings } from "../state/findings.ts";
import { folderAt } from "../state/folders.ts";
import type { Folder, State } from "../state/state.ts";
import { kindOf, type View, viewAt } from "../state/views.ts";
import { showText } from "../text/escape.ts";
import { humanize, plural } from "../text/format.ts";
import { formatTime } from "../text/time_layout.ts";
import { head } from "../text/width.ts";
import { richWidth } from "./grid.ts";

const BAR_CELLS = 10;
/** The panes from which a bar, and a share or a time of day, have room. */
const WIDE = { bar: 48, detail: 38 };

const totals = new WeakMap<Findings, { readonly sum: number; readonly most: number }>();

function totalsOf(findings: Findings): { readonly sum: number; readonly most: number } {
  if (!totals.has(findings)) {
    let [sum, most] = [0, 0];
    for (const value of findings.values ?? []) {
      sum += value;
      most = Math.max(most, value);
    }
    totals.set(findings, { sum, most });
  }
  return totals.get(findings)!;
}

function usageText(state: State, findings: Findings, bytes: number, width: number): string {
  const { sum, most } = totalsOf(findings);
  const size = humanize(bytes, state.options.sizeunits).padStart(5);
  if (width < WIDE.detail) return size;
  const share = `${Math.round(100 * bytes / (sum || 1))}%`.padStart(4);
  const cells = width < WIDE.bar ? BAR_CELLS / 2 : BAR_CELLS;
  const filled = Math.round(cells * bytes / (most || 1));
  return `${size} ${share} \x1b[36m${"█".repeat(filled)}\x1b[0m${"·".repeat(cells - filled)}`;
}

/** The text that a view's source adds to each of some rows, with a space before it; or null when it adds none. */
export function sourceColumn(state: State, folder: Folder, top: number, count: number, width: number): string[] | null {
  const view = viewAt(state, folder.path);
  const { findings, order } = folder.contents!;
  if (!view || !findings?.values) return null;
  const values = Array.from(order.subarray(top, top + count), (entry) => findings.values![entry]);
  const layout = width < WIDE.bar ? "Jan _2" : "2006-01-02 15:04";
  const texts = values.map((value) => {
    if (kindOf(view) === "usage") return usageText(state, findings, value, width);
    if (kindOf(view) === "trash") return value > 0 ? formatTime(value, layout) : "";
    return `:${value}`;
  });
  const widest = Math.max(...texts.map(richWidth));
  return texts.map((text) => ` ${" ".repeat(widest - richWidth(text))}${text}`);
}

/** What a pane without rows says. */
export function emptyText(state: State, { path, contents }: Folder): string {
  const view = viewAt(state, path);
  if (contents?.findings?.status === "walking") return "looking...";
  return view && kindOf(view) === "content" ? "no matches" : "empty";
}

function subjectOf(state: State, view: View, findings: Findings | undefined): string {
  const { source } = view;
  const count = findings?.listing.count ?? 0;
  if (source.kind === "archive") return "archive, read-only";
  if (source.kind === "trash") return `trash: ${plural(count, "item")}`;
  switch (source.walk.kind) {
    case "content":
      return `search "${head(showText(source.walk.pattern.text), 24)}": ${plural(count, "file")}`;
    case "flat":
      return `flat${source.walk.depth < Infinity ? ` to depth ${source.walk.depth}` : ""}: ${plural(count, "file")}`;
    case "usage":
      return `disk usage: ${humanize(findings ? totalsOf(findings).sum : 0, state.options.sizeunits)}`;
    case "paths":
      return `list: ${plural(count, "item")}`;
  }
}

/** What a place shows and whether that is complete, or "" for a plain folder. */
export function viewTitle(state: State, place: string): string {
  const view = viewAt(state, place);
  if (!view) return "";
  const findings = folderAt(state, place).contents?.findings;
  const parts = [subjectOf(state, view, findings)];
  if (findings?.limit) parts.push(`incomplete: ${showText(findings.limit)}`);
  else if (!findings || findings.status === "walking") {
    parts.push(view.source.kind === "walk" ? "running (Esc stops)" : "reading");
  } else if (view.source.kind === "walk") parts.push(findings.status);
  if (findings?.unread) parts.push(`${findings.unread} unread (:view-errors)`);
  return parts.join(", ");
}
