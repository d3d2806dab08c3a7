// Where a line of text breaks into rows.

import { ODD_END, ODD_START, showText } from "./escape.ts";
import { clusters, clusterWidth, isPlain, width } from "./width.ts";

/** A stretch of a string, without the character at `to`. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

const knownWidths = new Map<string, number>();

/** How many cells a cluster takes on screen, where an odd character is shown as its escape. */
export function shownWidth(cluster: string): number {
  if (isPlain(cluster)) return cluster.length;
  if (cluster === ODD_START || cluster === ODD_END) return 0;
  if (knownWidths.size > 8192) knownWidths.clear();
  if (!knownWidths.has(cluster)) knownWidths.set(cluster, width(showText(cluster)));
  return knownWidths.get(cluster)!;
}

/** Chinese and Japanese have no spaces, and may break before any character but these. */
const NEVER_FIRST = "、。，．：；！？）」』】ー";

function isIdeographic(cluster: string): boolean {
  return cluster >= "\u2e80" && (cluster < "\uac00" || cluster >= "\uf900") && clusterWidth(cluster) === 2;
}

/**
 * The rows of a line without tabs or sequences. It breaks at spaces, which then belong to no row, and inside a word
 * only when that is longer than a row. Every row but the first leaves `indent` cells free. It stops after `most` rows.
 */
export function rowsOf(line: string, cells: number, indent: number = 0, most: number = Infinity): Range[] {
  const rows: Range[] = [];
  let [from, at, used, room] = [0, 0, 0, cells];
  /** The last place to break: where this row would end, where the next would begin, and the cells before that. */
  let gap = { end: 0, next: 0, used: 0 };
  let previous = " ";
  for (const cluster of clusters(line)) {
    const size = shownWidth(cluster);
    if (cluster === " ") {
      gap = { end: previous === " " ? gap.end : at, next: at + 1, used: used + 1 };
    } else if (previous !== " " && (isIdeographic(cluster) || isIdeographic(previous))) {
      if (!NEVER_FIRST.includes(cluster)) gap = { end: at, next: at, used };
    }
    while (cluster !== " " && size > 0 && used > 0 && used + size > room) {
      if (gap.end <= from) gap = { end: at, next: at, used };
      rows.push({ from, to: gap.end });
      if (rows.length >= most) return rows;
      [from, used, room] = [gap.next, used - gap.used, cells - indent];
    }
    at += cluster.length;
    used += size;
    previous = cluster;
  }
  return [...rows, { from, to: used > room && previous === " " && gap.end > from ? gap.end : at }];
}
