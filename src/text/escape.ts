// Names as they are shown. The result is for eyes only and never flows back into an operation.

import { decode, encode } from "./bytes.ts";

/** Two noncharacters that enclose an escape, which the view draws in its own colour. */
export const ODD_START = "\ufdd0";
export const ODD_END = "\ufdd1";

const NAMED: Readonly<Record<string, string>> = {
  "\x07": "a",
  "\b": "b",
  "\t": "t",
  "\n": "n",
  "\v": "v",
  "\f": "f",
  "\r": "r",
  "\x1b": "e",
  "\\": "\\",
};

/** Characters that move the cursor, draw nothing, or pass for a space. */
let oddPattern: RegExp | undefined;
function odd(): RegExp {
  return oddPattern ??= new RegExp(
    String.raw`(?<=\p{Extended_Pictographic}[\ufe0f\p{Emoji_Modifier}]?)(\u200d)(?=\p{Extended_Pictographic})` +
      String.raw`|(?<=\p{Emoji})(\ufe0f)|^\p{M}|[^\P{Z} ]|[\p{Cc}\p{Cf}\p{Cs}\p{DI}\p{NChar}\u2800]`,
    "gu",
  );
}

/** The backslash form of one character: `\n`, `\351` for a byte, `\u202e` for a code point. */
export function escapeCharacter(character: string): string {
  const code = character.codePointAt(0)!;
  if (character in NAMED) return `\\${NAMED[character]}`;
  if (code < 0x80 || code >= 0xdc80 && code <= 0xdcff) return `\\${(code & 0xff).toString(8).padStart(3, "0")}`;
  return code > 0xffff ? `\\U${code.toString(16).padStart(8, "0")}` : `\\u${code.toString(16).padStart(4, "0")}`;
}

function marked(character: string): string {
  return ODD_START + escapeCharacter(character) + ODD_END;
}

function escapeOdd(text: string, write: (character: string) => string, also: RegExp | null): string {
  const rest = (piece: string): string => also ? piece.replace(also, write) : piece;
  if (/^[ -~]*$/.test(text)) return rest(text);
  let out = "";
  let at = 0;
  for (const match of text.matchAll(odd())) {
    if (match[1] || match[2]) continue;
    out += rest(text.slice(at, match.index)) + write(match[0]);
    at = match.index + match[0].length;
  }
  return out + rest(text.slice(at));
}

/** Any text on one line, with its odd characters marked. */
export function showText(text: string): string {
  return escapeOdd(text, marked, null);
}

/** A name on one line. Backslashes and spaces at the end are marked too, so that no two names look the same. */
export function showName(name: string): string {
  return escapeOdd(name, marked, /\\| $/g);
}

/** Like `showName`, for a name that differs from another only in how its accents are composed. */
export function showDecomposed(name: string): string {
  return escapeOdd(name, marked, /[^ -~]|\\| $/gu);
}

/** Any text on one line, for a log or a plain stream. */
export function plainText(text: string): string {
  return escapeOdd(text, escapeCharacter, null);
}

/** A name as one line that an editor keeps intact; `unescapeName` reads it back. */
export function escapeName(name: string): string {
  return escapeOdd(name, escapeCharacter, /\\|^ | $/g);
}

/** Reads the escapes of `escapeName`. Throws on one that it does not know. */
export function unescapeName(line: string): string {
  const text = line.replace(/\\([0-3][0-7]{2}|u[0-9a-fA-F]{4}|U00[01][0-9a-fA-F]{5}|[^]?)/g, (whole, body: string) => {
    if (body.length === 3) return byteCharacter(parseInt(body, 8));
    if (body.length > 3) return String.fromCodePoint(parseInt(body.slice(1), 16));
    const character = Object.keys(NAMED).find((key) => NAMED[key] === body);
    if (character === undefined) throw new Error(`unknown escape ${whole}; write a backslash as \\\\`);
    return character;
  });
  return decode(encode(text));
}

/** The character that stands for one byte. */
export function byteCharacter(byte: number): string {
  return String.fromCharCode(byte < 0x80 ? byte : 0xdc00 + byte);
}
