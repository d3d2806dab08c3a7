// Wraps prose and Markdown.

import { stripSequences } from "../text/style.ts";
import { width } from "../text/width.ts";
import { type Range, rowsOf } from "../text/wrap.ts";

/** The indentation of a line with its bullet, number or quotation marks. Its later rows begin below its text. */
const MARGIN = /^[ >]*(?:(?:[-*+•]|\d{1,3}[.)]) +)?/;
const FENCE = /^ *(`{3,}|~{3,})/;
/** The start of a Markdown line that cannot go on from the one above. */
const NEW_BLOCK = /^\s*($|[-*+]\s|\d+[.)]\s|[#>|<]|\[[^\]]*\]:|```|~~~|[-=*_ ]+$)/;

/** A row of the pane: part of a line. */
export interface Row extends Range {
  readonly line: number;
  readonly indent: number;
}

/** Lines of text, and the rows that show them. */
export interface Wrapped {
  readonly lines: readonly string[];
  readonly rows: readonly Row[];
}

/** Whether text of no known type is sentences, and not code, a log or columns of data. */
export function readsAsProse(text: string): boolean {
  const sample = text.slice(0, 2048).replace(/\s+/g, " ");
  const others = sample.replace(/[^!-@[-`{-~]|[.,'"?!]/g, "");
  return others.length < sample.length / 12 && /[ \u3000-\u9fff]/.test(sample.trim());
}

function expandTabs(line: string, tabstop: number): string {
  const [first, ...rest] = line.split("\t");
  let column = rest.length > 0 ? width(stripSequences(first)) : 0;
  return first + rest.map((part) => {
    const gap = tabstop - column % tabstop;
    column += gap + width(stripSequences(part));
    return " ".repeat(gap) + part;
  }).join("");
}

/** Whether a Markdown line that has to wrap anyway is joined with the next, so that its last row is not left short. */
function runsOn(line: string, next: string | undefined, cells: number): boolean {
  return next !== undefined && line.length > cells && !/^( {4}| *[#<])|( {2}|\\)$/.test(line) &&
    !NEW_BLOCK.test(next.slice(0, 200));
}

/** Wraps lines until there are `count` rows. In Markdown, fenced code and tables stay as they are. */
export function wrapProse(
  source: readonly string[],
  markdown: boolean,
  cells: number,
  tabstop: number,
  count: number,
): Wrapped {
  const lines: string[] = [];
  const rows: Row[] = [];
  let fence = "";
  for (let at = 0; at < source.length && rows.length < count; at++) {
    // More than this cannot show, however it breaks.
    const limit = 4 * cells * (count - rows.length + 1);
    let line = source[at];
    const mark = markdown ? FENCE.exec(line)?.[1] ?? "" : "";
    const fixed = fence !== "" || mark !== "" || markdown && /^ *\|/.test(line);
    fence = fence === "" ? mark : mark.startsWith(fence) ? "" : fence;
    if (markdown && !fixed) {
      while (line.length < limit && runsOn(source[at], source[at + 1], line === source[at] ? cells : 0)) {
        line += ` ${source[++at].trimStart()}`;
      }
    }
    line = expandTabs(line.slice(0, fixed ? 4 * cells : limit).replace(/[\u00a0\u202f]/g, " "), tabstop);
    const text = stripSequences(line);
    const margin = MARGIN.exec(text)![0].length;
    const indent = margin < cells / 2 ? margin : 0;
    const ranges = fixed ? [{ from: 0, to: text.length }] : rowsOf(text, cells, indent, count - rows.length);
    for (const [i, range] of ranges.entries()) rows.push({ ...range, line: lines.length, indent: i > 0 ? indent : 0 });
    lines.push(line);
  }
  return { lines, rows };
}
