// Finds where a shell block ends.

/** A line that starts a new definition, where reading resumes after a block that is never closed. */
const DEFINITION = /^(?:[nvc]?map|cmd)[ \t]+\S+[ \t]+\S/gm;
const STATEMENT = /^(?:[nvc]?map|cmd|set|setlocal|source)[ \t]+\S/gm;
const OPENER = /^(?:[nvc]?map|cmd)[ \t]+\S+[ \t]+[$%!&:][ \t]*\{\{/gm;
const SPECIAL = /[{}\\'"#]/g;

function search(pattern: RegExp, source: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.exec(source)?.index ?? source.length;
}

/** Whether a statement may end at `at`: only blanks follow, up to a line end, `;`, a comment or an outer `}}`. */
function endsStatement(source: string, at: number): boolean {
  while (source[at] === " " || source[at] === "\t") at++;
  return at >= source.length || "\n;#".includes(source[at]) || source.startsWith("}}", at);
}

/** The first `}}` before `limit` that closes no brace of the body itself, or -1. */
function balancedEnd(source: string, start: number, limit: number): number {
  let depth = 0;
  let outer = 0;
  let quote = "";
  for (let at = start; at < limit; at++) {
    SPECIAL.lastIndex = at;
    if (!SPECIAL.test(source) || (at = SPECIAL.lastIndex - 1) >= limit) break;
    const character = source[at];
    if (character === "}") {
      if (depth > outer) depth--;
      else if (source[at + 1] === "}" && quote === "") return at;
    } else if (character === "{") depth++;
    else if (character === "\\" && quote !== "'") at++;
    else if (character === quote) {
      quote = "";
      depth = outer;
      outer = 0;
    } else if (quote !== "") continue;
    else if (character === "'" || character === '"') {
      quote = character;
      outer = depth;
    } else if (character === "#" && /\s/.test(source[at - 1])) {
      while (at + 1 < limit && source[at + 1] !== "\n" && !source.startsWith("}}", at + 1)) at++;
    }
  }
  return -1;
}

/** A block's body and the offset after its closing braces. */
export interface Block {
  readonly text: string;
  readonly end: number;
}

/** Reads the shell block whose opening braces are at `open`. Gives null when it is never closed. */
export function scanBlock(source: string, open: number): Block | null {
  let start = open;
  while (source[start] === "{") start++;
  const braces = start - open;
  const first = source.indexOf("}}", start);
  const next = search(OPENER, source, start);
  if (braces > 2) {
    let close = source.indexOf("}".repeat(braces), start);
    while (close >= 0 && source[close + braces] === "}" && !source.startsWith("}}", close + braces)) close++;
    const nested = close > next && !endsStatement(source, first + 2);
    if (close >= 0 && (close < next || nested)) return { text: source.slice(start, close), end: close + braces };
    // lf reads the third brace as the body's own.
    start = open + 2;
  }
  if (first < 0 || first > next) return null;
  const limit = Math.min(next, search(DEFINITION, source, first));
  const balanced = balancedEnd(source, start, limit);
  const close = balanced >= 0 ? balanced : endsStatement(source, first + 2) ? first : -1;
  return close < 0 ? null : { text: source.slice(start, close), end: close + 2 };
}

/** Where to go on after the unclosed block at `open`, so that none of its body is read as lfrc. */
export function resumeAfter(source: string, open: number): number {
  const indented = /^[^\n]*\n\s*?^[ \t]/m.test(source.slice(open, open + 400));
  return search(indented ? STATEMENT : DEFINITION, source, open);
}
