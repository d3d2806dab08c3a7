// A text file line for line, with the matches of a search highlighted.

import { openTimeLimit, type TimeLimit } from "../platform/time_limit.ts";
import type { Preview, PreviewRequest } from "../state/preview_services.ts";
import { stripSequences } from "../text/style.ts";
import { textExpression, type TextPattern } from "../text/text_pattern.ts";
import { clusters } from "../text/width.ts";
import { type Range, shownWidth } from "../text/wrap.ts";
import { colorize, LEAD_IN } from "./highlight.ts";
import { languageOf } from "./languages.ts";
import { LineReader, type Piece } from "./lines.ts";
import { colorsOnly, styledSlice } from "./styled.ts";
import { decodeText, type Subject } from "./text.ts";

/** So much of a line is kept from its start, and so much on either side of a match beyond that. */
const KEPT = 2048;
/** How long a regular expression may take on one line. */
const MATCH_MS = 1000;
const TOO_SLOW = "\x1b[7mthe pattern is too slow to highlight\x1b[0m";

let timeLimit: Promise<TimeLimit> | undefined;

/** What may be shown of a line. */
interface Excerpt {
  readonly text: string;
  /** Whether the start of the line is missing. */
  readonly cut: boolean;
  readonly marks: readonly Range[];
}

/** The matches that begin at `from` or later, as far as a pane could show them together. */
function marksIn(text: string, expression: RegExp, from: number): Range[] {
  const marks: Range[] = [];
  expression.lastIndex = from;
  for (const { 0: match, index } of text.matchAll(expression)) {
    if (marks.length > 0 && index > marks[0].from + KEPT) break;
    if (match !== "") marks.push({ from: index, to: index + match.length });
  }
  return marks;
}

/** Finds the matches of a pattern, and no more once that has taken too long. */
class Matcher {
  gaveUp = false;

  private constructor(private readonly expression: RegExp, private readonly limit: TimeLimit) {}

  static async of(pattern: TextPattern): Promise<Matcher> {
    const limit: TimeLimit = pattern.regex ? await (timeLimit ??= openTimeLimit()) : (_, work) => work();
    return new Matcher(textExpression(pattern), limit);
  }

  marksIn(text: string, from: number): Range[] {
    const marks = this.gaveUp ? undefined : this.limit(MATCH_MS, () => marksIn(text, this.expression, from));
    this.gaveUp = marks === undefined;
    return marks ?? [];
  }
}

/** Reads one line, however long, and keeps its start or else what surrounds its first match. Null is the file's end. */
async function readExcerpt(pieces: AsyncIterator<Piece>, matcher: Matcher | null): Promise<Excerpt | null> {
  let excerpt: Excerpt | null = null;
  let overlap = "";
  for (let piece: Piece | undefined; (piece = (await pieces.next()).value);) {
    const text = overlap + stripSequences(colorsOnly(piece.text));
    excerpt ??= { text: text.slice(0, 2 * KEPT), cut: false, marks: [] };
    const marks: Range[] = matcher && excerpt.marks.length === 0 ? matcher.marksIn(text, overlap ? KEPT : 0) : [];
    // A match near the end of a piece is found again, whole, with the next one.
    if (marks.length > 0 && (piece.endsLine || marks[0].from < text.length - KEPT)) {
      const start = Math.max(0, marks[0].from - KEPT);
      excerpt = {
        text: text.slice(start, start + 2 * KEPT),
        cut: start > 0 || overlap !== "",
        marks: marks.map(({ from, to }) => ({ from: from - start, to: to - start })),
      };
    }
    if (piece.endsLine) break;
    overlap = text.slice(-2 * KEPT);
  }
  return excerpt;
}

/** Where a line is shown from, so that its first match is in the pane. */
function startOf({ text, marks }: Excerpt, cells: number, tabstop: number): number {
  if (marks.length === 0) return 0;
  const advance = (used: number, cluster: string): number =>
    used + (cluster === "\t" ? tabstop - used % tabstop : shownWidth(cluster));
  const { from, to } = marks[0];
  if (clusters(text.slice(0, to)).reduce(advance, 0) <= cells) return 0;
  let room = (cells - 1 - clusters(text.slice(from, to)).reduce(advance, 0)) / 2;
  let start = from;
  for (const cluster of clusters(text.slice(0, from)).reverse()) {
    if ((room -= advance(0, cluster)) < 0) break;
    start -= cluster.length;
  }
  return start;
}

/** The lines from `offset` on. The offset is pulled back when the file ends before the pane does. */
export async function matchesPreview(
  { file, head, name }: Subject,
  request: PreviewRequest,
  pattern: TextPattern,
  step: () => void,
): Promise<Preview> {
  const { path, area, matchfmt, tabstop } = request;
  const matcher = await Matcher.of(pattern);
  const language = languageOf(name, decodeText(head, true));
  const reader = new LineReader(file, head, step);
  const wanted = (await reader.seek(request.offset, path)).line;
  const start = await reader.seek(Math.max(0, wanted - area.height - (language ? LEAD_IN : 0)), path);
  const pieces = reader.pieces(start.position);
  const excerpts: Excerpt[] = [];
  for (let line = start.line; line <= wanted + area.height; line++) {
    step();
    const excerpt = await readExcerpt(pieces, line >= wanted - area.height ? matcher : null);
    if (!excerpt) break;
    excerpts.push(excerpt);
  }
  const first = Math.max(0, Math.min(wanted - start.line, excerpts.length - area.height));
  // The middle of a line would mislead the highlighter about the lines after it.
  const source = excerpts.map(({ text, cut }, i) => cut ? "" : i < first ? text.slice(0, 4 * area.width) : text);
  const colored = colorize(source, language, first);
  const lines = excerpts.slice(first, first + area.height).map((excerpt, i) => {
    const from = startOf(excerpt, area.width, tabstop);
    const range = { from, to: from + 4 * area.width };
    const shown = styledSlice(excerpt.cut ? excerpt.text : colored[i], range, excerpt.marks, matchfmt);
    return from > 0 ? `\x1b[90m…\x1b[0m${shown}` : shown;
  });
  if (matcher.gaveUp) lines.splice(area.height - 1, 1, TOO_SLOW);
  return { lines, offset: start.line + first, more: excerpts.length > first + area.height };
}
