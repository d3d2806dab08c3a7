import configuration from "../../docs/configuration.md" with { type: "text" };
import files from "../../docs/files.md" with { type: "text" };
import formats from "../../docs/formats.md" with { type: "text" };
import fromLf from "../../docs/from-lf.md" with { type: "text" };
import keys from "../../docs/keys.md" with { type: "text" };
import opening from "../../docs/opening.md" with { type: "text" };
import previews from "../../docs/previews.md" with { type: "text" };
import remote from "../../docs/remote.md" with { type: "text" };
import shells from "../../docs/shells.md" with { type: "text" };
import tutorial from "../../docs/tutorial.md" with { type: "text" };
import views from "../../docs/views.md" with { type: "text" };
import { pad, width } from "../text/width.ts";
import { reference } from "./reference.ts";

/** The pages of the manual, as Markdown. */
export const PAGES: readonly string[] = [
  tutorial,
  keys,
  reference(),
  configuration,
  shells,
  opening,
  files,
  views,
  previews,
  remote,
  formats,
  fromLf,
];

const WIDTH = 78;
const GAP = "  ";
/** A table is laid out in columns only when each one gets this many cells, or all that it needs. */
const NARROWEST = 16;

/** The words of a text. What stands in backticks is one word, so that it can be copied. */
function wordsOf(text: string): string[] {
  return text.match(/(?:`[^`]*`|\S)+/g) ?? [];
}

function wrapped(text: string, cells: number): string[] {
  const lines: string[] = [];
  const words = wordsOf(text.replace(/\s+/g, " ")).flatMap((word) => width(word) > cells ? word.split(" ") : [word]);
  for (const word of words) {
    if (lines.length > 0 && width(`${lines.at(-1)} ${word}`) <= cells) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

function fill(text: string, indent: string, first: string = indent): string {
  return first + wrapped(text, WIDTH - indent.length).join(`\n${indent}`);
}

/** The cells of a row of a Markdown table. */
export function cellsOf(row: string): string[] {
  return row.trim().split(/(?<!\\)\|/).slice(1, -1).map((cell) => cell.trim().replaceAll("\\|", "|"));
}

/** The widths of a table's columns, of which the widest give way, or null when they cannot fit. */
function columnWidths(rows: readonly string[][]): number[] | null {
  const widest = (column: number, parts: (cell: string) => string[]): number =>
    Math.max(...rows.flatMap((row) => parts(row[column]).map(width)));
  const widths = rows[0].map((_, column) => widest(column, (cell) => [cell]));
  const least = widths.map((natural, column) => Math.max(widest(column, wordsOf), Math.min(natural, NARROWEST)));
  const total = (): number => widths.reduce((sum, cells) => sum + cells + GAP.length, -GAP.length);
  while (total() > WIDTH) {
    const spare = widths.map((cells, column) => cells - least[column]);
    if (Math.max(...spare) === 0) return null;
    // The last column explains the others, and needs the most room.
    const weights = spare.map((cells, column) => column === spare.length - 1 ? cells / 8 : cells);
    widths[weights.indexOf(Math.max(...weights))]--;
  }
  return widths;
}

function inColumns([headings, ...rows]: readonly string[][], widths: readonly number[]): string {
  return [headings, widths.map((cells) => "-".repeat(cells)), ...rows].flatMap((row) => {
    const cells = row.map((cell, column) => wrapped(cell, widths[column]));
    return Array.from(
      { length: Math.max(...cells.map((lines) => lines.length)) },
      (_, y) => cells.map((lines, column) => pad(lines[y] ?? "", widths[column])).join(GAP).trimEnd(),
    );
  }).join("\n");
}

/** A table that is too wide for columns, with each cell after its heading. */
function asEntries([headings, ...rows]: readonly string[][]): string {
  const line = (cell: string, column: number): string =>
    fill(headings[column] ? `${headings[column]}: ${cell}` : cell, "      ", column === 0 ? "" : "    ");
  return rows.flatMap((row) => row.flatMap((cell, column) => cell === "" ? [] : [line(cell, column)])).join("\n");
}

function block(text: string): string {
  if (text.startsWith("```")) return text.replace(/^```.*\n|\n```$/g, "").replace(/^/gm, "    ");
  const plain = text.replace(/\[([^\]]+)\]\([^)]+\)/g, "$1");
  if (text.startsWith("|")) {
    const rows = plain.split("\n").toSpliced(1, 1).map(cellsOf);
    const widths = columnWidths(rows);
    return widths ? inColumns(rows, widths) : asEntries(rows);
  }
  if (!/^(-|\d+\.) /.test(text)) return fill(plain, "");
  return plain.split(/\n(?=(?:-|\d+\.) )/).map((item) => {
    const marker = item.slice(0, item.indexOf(" ") + 1);
    return fill(item.slice(marker.length), " ".repeat(marker.length), marker);
  }).join("\n");
}

/** The manual as plain text for a pager. */
export function manual(): string {
  return `${PAGES.join("\n").match(/^```[^]*?\n```$|^.+(?:\n.+)*/gm)!.map(block).join("\n\n")}\n`;
}
