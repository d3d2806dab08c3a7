// Words: reading them with their quotes and escapes, writing them back, and expanding them.

import { decode, encode } from "../text/bytes.ts";
import { byteCharacter } from "../text/escape.ts";
import type { Piece, Word } from "./ast.ts";

const ESCAPES: Readonly<Record<string, string>> = {
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  '"': '"',
  "\\": "\\",
};

/** A word and the offset after it. `open` is the offset of a quote that is never closed, else -1. */
export interface Scanned {
  readonly word: Word;
  readonly end: number;
  readonly open: number;
}

const BARE = /[^ \t\n\r\v\f;#\\'"]*/y;

function closingQuote(source: string, at: number): number {
  if (source[at] === "'") return source.indexOf("'", at + 1);
  for (let i = at + 1; i < source.length; i++) {
    if (source[i] === "\\") i++;
    else if (source[i] === '"') return i;
  }
  return -1;
}

function unquote(source: string, open: number, close: number): string {
  const text = source.slice(open + 1, close);
  if (source[open] === "'" || !text.includes("\\")) return text;
  const plain = text.replace(
    /\\([0-3][0-7]{2}|[0-7]{1,2}|[^])/g,
    (whole, body: string) => body >= "0" && body < "8" ? byteCharacter(parseInt(body, 8)) : ESCAPES[body] ?? whole,
  );
  return plain.isWellFormed() ? plain : decode(encode(plain));
}

/** Reads the word that begins at `start`. */
export function scanWord(source: string, start: number): Scanned {
  const pieces: Piece[] = [];
  let at = start;
  let open = -1;
  for (;;) {
    BARE.lastIndex = at;
    BARE.test(source);
    const text = source.slice(at, BARE.lastIndex);
    at = BARE.lastIndex;
    const next = source[at];
    const more = next === "\\" || next === "'" || next === '"';
    if (!more && pieces.length === 0) return { word: { text }, end: at, open };
    if (text !== "") pieces.push({ text, quoted: false });
    if (!more) break;
    if (next === "\\") {
      pieces.push({ text: source[at + 1] ?? "\\", quoted: true });
      at = Math.min(at + 2, source.length);
      continue;
    }
    const close = closingQuote(source, at);
    // lf has no quotes inside a word, so the apostrophes of `don't` and `it's Bob's` must stay text.
    const apostrophe = next === "'" && at > start && !pieces.at(-1)!.quoted && /\w/.test(source[close + 1] ?? "");
    if (apostrophe || at > start && (close < 0 || source.slice(at, close).includes("\n"))) {
      pieces.push({ text: source[at++], quoted: false });
      continue;
    }
    if (close < 0) open = at;
    pieces.push({ text: unquote(source, at, close < 0 ? source.length : close), quoted: true });
    at = close < 0 ? source.length : close + 1;
  }
  return { word: { text: pieces.map((piece) => piece.text).join(""), pieces }, end: at, open };
}

/** Writes text as one word on one line, which reads back exactly and is not expanded. */
export function quote(text: string): string {
  if (/^[\w.,/@+=][\w.,/@+=:%-]*$|^-[\w.-]*$/.test(text)) return text;
  if (/^[ -&(-~]*$/.test(text)) return `'${text}'`;
  const escaped = text.replace(/["\\\0-\x1f\x7f-\x9f\u2028\u2029\udc80-\udcff]/gu, (character) => {
    const letter = Object.keys(ESCAPES).find((key) => ESCAPES[key] === character);
    if (letter) return `\\${letter}`;
    return [...encode(character)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  });
  return `"${escaped}"`;
}

/** What expansion looks up. Each function gives undefined for a name that it does not know. */
export interface Scope {
  variable(name: string): string | undefined;
  /** The home folder of a user; "" is the person running dlf. */
  home(user: string): string | undefined;
}

/** The user whose home a word begins with: "" for `~/x`, `bob` for `~bob/x`, else undefined. */
export function tildeUser(word: Word): string | undefined {
  const first = word.pieces?.[0] ?? { text: word.text, quoted: false };
  const user = first.quoted ? undefined : /^~([\w.-]*)/.exec(first.text)?.[1];
  return user !== undefined && /^[/\\]?$/.test(word.text.charAt(user.length + 1)) ? user : undefined;
}

/** Expands an unquoted leading `~` and unquoted variables that are set. The result is one word. */
export function expand(word: Word, scope: Scope): string {
  const user = tildeUser(word);
  const home = user === undefined ? undefined : scope.home(user);
  return (word.pieces ?? [{ text: word.text, quoted: false }]).map((piece, i) => {
    if (piece.quoted) return piece.text;
    const homed = i === 0 && home !== undefined;
    const rest = homed ? piece.text.slice(user!.length + 1) : piece.text;
    return (homed ? home : "") + rest.replace(
      /\$(?:([A-Za-z_]\w*)|\{([A-Za-z_]\w*)\})/g,
      (whole, bare?: string, braced?: string) => scope.variable(bare ?? braced!) ?? whole,
    );
  }).join("");
}
