// Lines with colour sequences, cut and marked by the positions of their text.

import { showText } from "../text/escape.ts";
import { formatStyle, restyle, SEQUENCE, type Style } from "../text/style.ts";
import type { Range } from "../text/wrap.ts";

/** A line with its colour sequences and no others, so that a file cannot pass itself off as a link. */
export function colorsOnly(line: string): string {
  if (!line.includes("\x1b")) return line;
  const kept = line.replace(SEQUENCE, (whole, parameters?: string) => parameters === undefined ? "" : whole);
  // Taking one sequence out may have put another together.
  return kept.replace(/\x1b(?!\[[\d;:]*m)/g, showText);
}

/** The part of a line that holds a range of its text, complete in itself. `marks`, in order, get `format` on top. */
export function styledSlice(line: string, range: Range, marks: readonly Range[] = [], format: string = ""): string {
  let out = "";
  let [style, written]: Style[] = ["", ""];
  let [start, mark] = [0, 0];
  // Splitting on the pattern leaves text at even places and the parameters of a colour sequence at odd ones.
  const pieces: (string | undefined)[] = line.split(SEQUENCE);
  for (const [i, piece] of pieces.entries()) {
    if (piece === undefined) continue;
    if (i % 2) {
      style = restyle(style, piece);
      continue;
    }
    const end = Math.min(range.to, start + piece.length);
    for (let at = Math.max(range.from, start); at < end;) {
      while (mark < marks.length && marks[mark].to <= at) mark++;
      const { from = end, to = end } = marks[mark] ?? {};
      const next = Math.min(end, from <= at ? to : from);
      const look = from <= at ? formatStyle(style, format) : style;
      if (look !== written) out += `\x1b[0${look && ";"}${look}m`;
      out += piece.slice(at - start, next - start);
      [written, at] = [look, next];
    }
    start += piece.length;
  }
  return written === "" ? out : `${out}\x1b[0m`;
}
