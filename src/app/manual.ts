import archives from "../../docs/archives.md" with { type: "text" };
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
  archives,
  previews,
  remote,
  formats,
  fromLf,
];

const WIDTH = 78;
const GAP = "  ";
/** The cells that a column is not narrowed below: in any case, and for the sake of its longest word. */
const NARROWEST = 16;
const WIDEST_WORD = 22;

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

function longestWord(cell: string): number {
  return Math.max(0, ...wordsOf(cell).map(width));
}

/** The widths of a table's columns, of which the widest give way. */
function columnWidths(rows: readonly string[][]): number[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => width(row[column]))));
  const least = widths.map((natural, column) => {
    const word = Math.max(...rows.map((row) => longestWord(row[column])));
    return Math.max(Math.min(word, WIDEST_WORD), Math.min(natural, NARROWEST));
  });
  for (let over = widths.reduce((sum, cells) => sum + cells + GAP.length, -GAP.length) - WIDTH; over > 0; over--) {
    // The last column explains the others, and needs the most room.
    const spare = widths.map((cells, column) => (cells - least[column]) / (column === widths.length - 1 ? 8 : 1));
    widths[spare.indexOf(Math.max(...spare))]--;
  }
  return widths;
}

/** A row's lines. A cell with a word that is too long for its column takes the rest of the line for itself. */
function rowLines(row: readonly string[], widths: readonly number[]): string[] {
  const lines: string[] = [];
  let [x, top] = [0, 0];
  row.forEach((cell, column) => {
    const spills = longestWord(cell) > widths[column];
    const own = wrapped(cell, spills ? WIDTH - x : widths[column]);
    own.forEach((line, y) => lines[top + y] = pad(lines[top + y] ?? "", x) + line);
    if (spills) top += own.length;
    x += widths[column] + GAP.length;
  });
  return lines;
}

function table([headings, , ...rows]: readonly string[][]): string {
  const widths = columnWidths([headings, ...rows]);
  return [headings, widths.map((cells) => "-".repeat(cells)), ...rows].flatMap((row) => rowLines(row, widths)).join(
    "\n",
  );
}

function block(text: string): string {
  if (text.startsWith("```")) return text.replace(/^```.*\n|\n```$/g, "").replace(/^/gm, "    ");
  const plain = text.replace(/\[([^\]]+)\]\([^)]+\)/g, "$1");
  if (text.startsWith("|")) return table(plain.split("\n").map(cellsOf));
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
