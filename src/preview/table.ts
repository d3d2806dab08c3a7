// CSV and TSV as aligned tables.

import type { Area } from "../state/area.ts";
import type { Preview } from "../state/preview_services.ts";
import { showText } from "../text/escape.ts";
import type { Start } from "./text.ts";
import { head, width } from "../text/width.ts";

const SEPARATORS = ["\t", ";", ",", "|"];
/** So many rows decide the separator, the header and the least width of each column. */
const SAMPLE_ROWS = 50;
const SAMPLE_LENGTH = 1 << 16;
/** A column is not squeezed below this to make room for more. */
const NARROWEST = 10;
const RULE = "\x1b[90m│\x1b[0m";
/** A number as spreadsheets write it, with a sign, a currency, groups of digits, an exponent or a percent sign. */
const NUMBER = /^[-+−($€£¥ ]*[.,]?\d[\d.,'’ ]*([eE][-+]?\d+)?[ %)$€£¥-]*$/;

type Row = readonly string[];

/** The first `count` records. A quote counts only around a whole field, so that `5" nails` is text. */
function parse({ text, whole }: Start, separator: string, count: number): string[][] {
  const end = `\\x${separator.charCodeAt(0).toString(16).padStart(2, "0")}\\n`;
  // The closing quote may lie in the part of the file that was not read.
  const closed = `(?:" *(?=[${end}]|$)${whole ? "" : "|$"})`;
  const field = new RegExp(` *"([^"]*(?:""[^"]*)*)${closed}|[^${end}]*`, "y");
  const rows: string[][] = [];
  for (let at = 0; at < text.length && rows.length < count;) {
    const row: string[] = [];
    do {
      field.lastIndex = at;
      const [all, quoted] = field.exec(text)!;
      row.push((quoted?.replaceAll('""', '"') ?? all).trim());
      at += all.length;
    } while (text[at++] === separator);
    rows.push(row);
  }
  return rows;
}

/** The most frequent of some numbers, and the largest of those that tie. */
function commonest(values: readonly number[]): number {
  const groups = [...Map.groupBy(values, (value) => value).values()];
  return groups.sort((a, b) => b.length - a.length || b[0] - a[0])[0]?.[0] ?? 0;
}

/** The separator that gives most rows the same number of fields, or undefined when none splits them. */
function separatorOf(start: Start): string | undefined {
  const candidates = SEPARATORS.flatMap((separator) => {
    const rows = parse(start, separator, SAMPLE_ROWS).filter((row) => row.some(Boolean));
    const columns = commonest(rows.map((row) => row.length).filter((length) => length > 1));
    const regular = rows.filter((row) => row.length === columns);
    const strayQuotes = regular.filter((row) => row.some((cell) => cell.startsWith('"'))).length;
    // One column of numbers with decimal commas is no table.
    const decimal = separator === "," && rows.length > regular.length &&
      regular.every((row) => /^-?[\d.]+,\d+$/.test(row.join()));
    const splits = rows.filter((row) => row.length > 1).length > Math.min(rows.length - 2, rows.length / 4);
    return columns > 1 && splits && !decimal ? [{ separator, score: regular.length - strayQuotes / 2 }] : [];
  });
  return candidates.sort((a, b) => b.score - a.score)[0]?.separator;
}

function filled(row: Row): number {
  return row.filter(Boolean).length;
}

/** Where the column names are: below any titles, which fill fewer cells than the rows of data do. */
function headerOf(sample: readonly Row[]): number {
  const counts = sample.map(filled);
  const usual = commonest(counts.filter((count) => count > 1));
  return Math.max(0, counts.findIndex((count) => count > 1 && count > usual / 2 && count >= Math.min(3, usual - 1)));
}

function shownCell(cell: string, cells: number): string {
  return showText(cell.slice(0, 4 * cells).replace(/\n/g, "↵").replace(/[\t\u00a0\u202f]/g, " "));
}

/** Widths for the columns: the widest give way first, and those that still find no room are left out. */
function fit(wanted: readonly number[], numeric: readonly boolean[], cells: number): number[] {
  const capped = (cap: number): number[] => wanted.map((size, i) => Math.min(size, numeric[i] ? 2 * cap : cap));
  const total = (sizes: readonly number[]): number => sizes.reduce((sum, size) => sum + size + 1, -1);
  let cap = Math.max(NARROWEST, cells);
  while (cap > NARROWEST && total(capped(cap)) > cells) cap--;
  let room = cells + 1;
  return capped(cap).flatMap((size) => {
    const shown = Math.min(size, room - 1);
    room -= size + 1;
    return shown > 0 || shown === size ? [shown] : [];
  });
}

function padded(text: string, cells: number, right: boolean): string {
  const shown = width(text) > cells ? `${head(text, cells - 1)}…` : text;
  const gap = " ".repeat(Math.max(0, cells - width(shown)));
  return right ? gap + shown : shown + gap;
}

/** The table from its row `offset` on, below its header, or null when the text has no columns. */
export function tablePreview({ text: source, whole }: Start, area: Area, offset: number): Preview | null {
  // Excel's own way to name the separator.
  const declared = /^"?sep=(.)"?\n/i.exec(source);
  const text = source.slice(declared?.[0].length ?? 0).replace(/[\0\x1a]+/g, "");
  const separator = declared?.[1] ??
    separatorOf({ text: text.slice(0, SAMPLE_LENGTH), whole: whole && text.length <= SAMPLE_LENGTH });
  if (!separator) return null;
  const rows = parse({ text, whole }, separator, Math.max(SAMPLE_ROWS, offset + area.height + 1));
  const header = headerOf(rows.slice(0, SAMPLE_ROWS));
  const first = Math.max(0, Math.min(offset, rows.length - area.height));
  const visible = rows.slice(first, first + area.height);
  if (first > header && visible.length > 1) visible[0] = rows[header];
  const titles = new Set<Row>(
    rows.slice(0, header).filter((row) => filled(row) < 2 || row.length < rows[header].length),
  );
  const measured = [rows[header] ?? [], ...rows.slice(0, SAMPLE_ROWS), ...visible].filter((row) => !titles.has(row));
  const count = Math.min(area.width, Math.max(...measured.map((row) => row.findLastIndex(Boolean) + 1)));
  const columns = Array.from({ length: count }, (_, i) => measured.map((row) => shownCell(row[i] ?? "", area.width)));
  const numeric = columns.map((cells) => {
    const values = cells.filter((cell, i) => cell !== "" && measured[i] !== rows[header]);
    return values.filter((value) => NUMBER.test(value)).length > values.length / 2;
  });
  const natural = columns.map((cells) => Math.max(...cells.map(width)));
  const roomy = natural.reduce((sum, size) => sum + size + 3, -3) <= area.width;
  const widths = fit(natural, numeric, area.width);
  const named = rows[header]?.some((cell) => cell !== "" && !NUMBER.test(cell));
  const lines = visible.map((row) => {
    if (titles.has(row) || filled(row) === 0) return shownCell(row.filter(Boolean).join(" "), area.width);
    const cells = widths.map((size, i) => padded(shownCell(row[i] ?? "", area.width), size, numeric[i]));
    const bold = named && row === rows[header];
    return cells.map((cell) => bold ? `\x1b[1m${cell}\x1b[0m` : cell).join(roomy ? ` ${RULE} ` : RULE);
  });
  return { lines, offset: first, more: rows.length > first + area.height };
}
