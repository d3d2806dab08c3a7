// What a search through the contents of files looks for.

import { regexPattern } from "./match.ts";

/** A text or a regular expression, which is matched within one line. */
export interface TextPattern {
  readonly text: string;
  readonly regex: boolean;
  readonly ignoreCase: boolean;
}

/** A global expression that finds a pattern. Throws when it is malformed. */
export function textExpression({ text, regex, ignoreCase }: TextPattern): RegExp {
  const { source, flags } = regexPattern(regex ? text : text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), ignoreCase);
  return new RegExp(source, flags.includes("m") ? `g${flags}` : `gm${flags}`);
}

/** The most characters in a pattern. */
export const MAX_PATTERN_LENGTH = 10_000;

/** An escape, a set, a repetition, or one character of a regular expression. */
const PIECE = /\\[^]|\[(?:\[:\w+:\]|\\[^]|[^\]\\])*\]|\{\d*,?\d*\}|[^]/g;

/** A regular expression with a line break in place of all but the plain characters that each match must have. */
function certainCharacters(source: string): string {
  // Escapes that take an argument are not worth reading.
  if (/\\[xucpPk\d]/.test(source)) return "";
  let certain = "";
  let depth = 0;
  for (const [piece] of source.matchAll(PIECE)) {
    if (piece === "(") depth++;
    if (depth === 0 && piece === "|") return "";
    if (depth === 0 && /^[?*{]/.test(piece)) certain = certain.slice(0, -1);
    const isPlain = depth === 0 && /^(?:[^\\^$.*+?()[\]{}|]|\\[^\w])$/.test(piece);
    certain += isPlain ? piece.at(-1) : "\n";
    if (piece === ")") depth--;
  }
  return certain;
}

/** The longest run of ASCII that every match of a pattern holds, apart from case, or "" when none is known. */
export function requiredText({ text, regex }: TextPattern): string {
  const runs = (regex ? certainCharacters(text) : text).split(/[^\t -~]/);
  return runs.reduce((longest, run) => run.length > longest.length ? run : longest);
}
