// The patterns of a `.gitignore`, matched on bytes as git matches them.

/** One byte; a set of bytes, with 1 for each member; or any run of bytes. */
type Token = number | Uint8Array;
const STAR = -1;

/** The pattern for one name, or null for `**`, which stands for any number of folders. */
type Segment = readonly Token[] | null;

/** A line of a `.gitignore`, or what is left of it to match below some folder. Its last segment is never null. */
export interface Pattern {
  readonly negated: boolean;
  readonly foldersOnly: boolean;
  readonly segment: Segment;
  readonly rest: Pattern | null;
}

const CLASSES: Readonly<Record<string, RegExp>> = {
  alnum: /[0-9A-Za-z]/,
  alpha: /[A-Za-z]/,
  blank: /[ \t]/,
  cntrl: /[\0-\x1f\x7f]/,
  digit: /[0-9]/,
  graph: /[!-~]/,
  lower: /[a-z]/,
  print: /[ -~]/,
  punct: /[!-/:-@[-`{-~]/,
  space: /[ \t\n\r]/,
  upper: /[A-Z]/,
  xdigit: /[0-9A-Fa-f]/,
};

function isLetter(byte: number): boolean {
  return (byte | 32) >= 97 && (byte | 32) <= 122;
}

/** Reads the `[…]` whose inside begins at `at`. Gives its set and where it ends, or null when it is malformed. */
function readSet(line: string, at: number, ignoreCase: boolean): [set: Uint8Array, end: number] | null {
  const set = new Uint8Array(256);
  const negated = line[at] === "!" || line[at] === "^";
  if (negated) at++;
  let previous = -1;
  do {
    const named = /^\[:([^\]]*):\]/.exec(line.slice(at));
    if (named) {
      if (!Object.hasOwn(CLASSES, named[1])) return null;
      for (let byte = 0; byte < 128; byte++) if (CLASSES[named[1]].test(String.fromCharCode(byte))) set[byte] = 1;
      at += named[0].length;
      previous = -1;
      continue;
    }
    const isRange = line[at] === "-" && previous >= 0 && line[at + 1] !== "]";
    if (isRange) at++;
    if (line[at] === "\\") at++;
    if (at >= line.length) return null;
    const byte = line.charCodeAt(at++);
    set.fill(1, isRange ? previous : byte, byte + 1);
    previous = isRange ? -1 : byte;
  } while (line[at] !== "]");
  const cased = set.map((member, byte) => ignoreCase && isLetter(byte) ? member | set[byte ^ 32] : member);
  return [negated ? cased.map((member) => 1 - member) : cased, at + 1];
}

function tokenOf(byte: number, ignoreCase: boolean): Token {
  if (!ignoreCase || !isLetter(byte)) return byte;
  const set = new Uint8Array(256);
  set[byte] = set[byte ^ 32] = 1;
  return set;
}

/** The segments between a pattern's slashes, or null when it is malformed and so matches nothing. */
function readSegments(line: string, ignoreCase: boolean): Segment[] | null {
  const segments: Token[][] = [[]];
  for (let at = 0; at < line.length;) {
    const tokens = segments.at(-1)!;
    const character = line[at++];
    if (character === "*") tokens.push(STAR);
    else if (character === "?") tokens.push(new Uint8Array(256).fill(1));
    else if (character === "[") {
      const read = readSet(line, at, ignoreCase);
      if (!read) return null;
      tokens.push(read[0]);
      at = read[1];
    } else {
      const literal = character === "\\" ? line[at++] : character;
      if (literal === undefined) return null;
      if (literal === "/") segments.push([]);
      else tokens.push(tokenOf(literal.charCodeAt(0), ignoreCase));
    }
  }
  return segments.map((tokens) => tokens.length > 1 && tokens.every((token) => token === STAR) ? null : tokens);
}

function withoutTrailingSpaces(line: string): string {
  let end = 0;
  for (let at = 0; at < line.length; at++) {
    if (line[at] === "\\") end = ++at + 1;
    else if (line[at] !== " ") end = at + 1;
  }
  return line.slice(0, end);
}

function patternOf(line: string, ignoreCase: boolean): Pattern | null {
  const negated = line.startsWith("!");
  const foldersOnly = line.endsWith("/");
  const body = line.slice(negated ? 1 : 0, foldersOnly ? -1 : undefined);
  const segments = body === "" ? null : readSegments(body.replace(/^\//, ""), ignoreCase);
  if (!segments) return null;
  if (segments.at(-1) === null) segments.push([STAR]);
  if (!body.includes("/")) segments.unshift(null);
  const distinct = segments.filter((segment, i) => segment !== null || segments[i + 1] !== null);
  return distinct.reduceRight<Pattern | null>((rest, segment) => ({ negated, foldersOnly, segment, rest }), null);
}

/** The patterns in a file, given with one character for each byte. The last that matches decides. */
export function parsePatterns(text: string, ignoreCase: boolean): Pattern[] {
  return text.replace(/^\xef\xbb\xbf/, "").split(/\r?\n|\r$/).flatMap((line) =>
    line.startsWith("#") ? [] : patternOf(withoutTrailingSpaces(line), ignoreCase) ?? []
  );
}

function accepts(token: Token, byte: number): boolean {
  return typeof token === "number" ? token === byte : token[byte] === 1;
}

/** Whether a name matches. Only the latest star is ever retried, which keeps many stars quick. */
function matches(tokens: readonly Token[], bytes: Uint8Array, start: number, end: number): boolean {
  let next = 0;
  let afterStar = -1;
  let starEnd = start;
  for (let at = start; at < end;) {
    if (next < tokens.length && tokens[next] === STAR) {
      afterStar = ++next;
      starEnd = at;
    } else if (next < tokens.length && accepts(tokens[next], bytes[at])) {
      next++;
      at++;
    } else if (afterStar < 0) return false;
    else {
      next = afterStar;
      at = ++starEnd;
    }
  }
  while (next < tokens.length && tokens[next] === STAR) next++;
  return next === tokens.length;
}

/** The patterns as they stand in one folder, so that a name is matched without its path. */
export class Patterns {
  /** The patterns that end in this folder and allow a last byte, by that byte, the deciding one first. */
  private readonly byLastByte: (readonly Pattern[] | undefined)[] = [];
  /** Whether they are the same in every folder below. */
  private readonly floating: boolean;

  constructor(private readonly list: readonly Pattern[]) {
    this.floating = list.every(({ segment, rest }) => segment === null && rest!.rest === null);
  }

  /** With further patterns, which win over these. */
  and(more: readonly Pattern[]): Patterns {
    return more.length === 0 ? this : new Patterns([...this.list, ...more]);
  }

  /** The patterns as they stand in a subfolder. */
  below(name: Uint8Array): Patterns {
    if (this.floating) return this;
    const left = new Set<Pattern>();
    for (const pattern of this.list) {
      if (pattern.segment === null) left.add(pattern);
      const { segment, rest } = pattern.segment === null ? pattern.rest! : pattern;
      if (rest && matches(segment!, name, 0, name.length)) left.add(rest);
    }
    const same = left.size === this.list.length && this.list.every((pattern) => left.has(pattern));
    return same ? this : new Patterns([...left]);
  }

  private endingIn(byte: number): Pattern[] {
    return this.list.map((pattern) => pattern.segment === null ? pattern.rest! : pattern).filter(
      ({ segment, rest }) => {
        const last = segment!.at(-1);
        return rest === null && last !== undefined && (last === STAR || accepts(last, byte));
      },
    ).reverse();
  }

  /** Whether the name between two places is ignored. */
  ignores(bytes: Uint8Array, start: number, end: number, isFolder: boolean): boolean {
    const candidates = this.byLastByte[bytes[end - 1]] ??= this.endingIn(bytes[end - 1]);
    for (const { segment, foldersOnly, negated } of candidates) {
      if ((isFolder || !foldersOnly) && matches(segment!, bytes, start, end)) return !negated;
    }
    return false;
  }
}

/** Whether a pattern matches a whole path, whose names are given. */
export function matchesPath(text: string, names: readonly Uint8Array[], ignoreCase: boolean): boolean {
  const pattern = patternOf(`/${text}`, ignoreCase);
  const patterns = names.slice(0, -1).reduce(
    (above, name) => above.below(name),
    new Patterns(pattern ? [pattern] : []),
  );
  const last = names.at(-1)!;
  return patterns.ignores(last, 0, last.length, true);
}

/** Bytes as text with one character for each. */
export function byteText(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return text;
}
