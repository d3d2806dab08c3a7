// The one place where bytes become strings and back. A byte that is not valid UTF-8 stands as U+DC80 to U+DCFF.

let decoder: TextDecoder | undefined;
const encoder = new TextEncoder();

/** The length of the valid UTF-8 sequence at `at`, or 0 when none starts there. */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (at + length > bytes.length) return 0;
  const low = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const high = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (bytes[at + 1] < low || bytes[at + 1] > high) return 0;
  for (let i = 2; i < length; i++) if ((bytes[at + i] & 0xc0) !== 0x80) return 0;
  return length;
}

/** Decodes bytes without loss: `encode` gives them back. */
export function decode(bytes: Uint8Array): string {
  // Most names are short ASCII, for which this is quicker, and spares the start of a decoder.
  const codes = bytes as unknown as number[];
  if (bytes.length <= 256 && Math.max.apply(null, codes) < 0x80) return String.fromCharCode.apply(null, codes);
  const utf8 = decoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
  const plain = utf8.decode(bytes);
  if (!plain.includes("\ufffd")) return plain;
  let text = "";
  let start = 0;
  for (let at = 0; at < bytes.length;) {
    const length = sequenceLength(bytes, at);
    if (length > 0) {
      at += length;
      continue;
    }
    if (at > start) text += utf8.decode(bytes.subarray(start, at));
    text += String.fromCharCode(0xdc00 + bytes[at]);
    start = ++at;
  }
  return text + utf8.decode(bytes.subarray(start));
}

/** The bytes that a string stands for. */
export function encode(text: string): Uint8Array<ArrayBuffer> {
  if (text.isWellFormed()) return encoder.encode(text);
  const pieces = text.split(/([\udc80-\udcff])/u);
  return concat(pieces.map((piece, i) => i % 2 ? Uint8Array.of(piece.charCodeAt(0) & 0xff) : encoder.encode(piece)));
}

/** Joins chunks into one array. */
export function concat(chunks: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}

/** How many leading bytes are left when a UTF-8 sequence that is cut short at the end is held back. */
export function wholeLength(bytes: Uint8Array): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80 || byte > 0xf4) break;
    if (byte >= 0xc2) return back < (byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4) ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

/** Makes a `decode` for a stream, whose chunks may end inside a character. */
export function streamDecoder(): (chunk: Uint8Array) => string {
  let held: Uint8Array = new Uint8Array(0);
  return (chunk) => {
    const bytes = held.length ? concat([held, chunk]) : chunk;
    const end = wholeLength(bytes);
    held = bytes.slice(end);
    return decode(bytes.subarray(0, end));
  };
}

/** How many bytes `utf16Label` looks at. */
export const UTF16_SAMPLE = 128;

/** Recognises UTF-16 by its byte-order mark, or by the zero bytes that ASCII has in it. */
export function utf16Label(bytes: Uint8Array): "utf-16le" | "utf-16be" | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const pairs = Math.min(bytes.length, UTF16_SAMPLE) >> 1;
  const count = (zero: number): number => {
    let found = 0;
    for (let i = 0; i < pairs; i++) if (bytes[2 * i + zero] === 0 && bytes[2 * i + 1 - zero] >= 9) found++;
    return found;
  };
  if (pairs < 2) return null;
  return count(1) > pairs * 0.7 ? "utf-16le" : count(0) > pairs * 0.7 ? "utf-16be" : null;
}

/** Decodes a file that a person saved: UTF-8 or UTF-16, with or without a byte-order mark, with any line ending. */
export function decodeSaved(bytes: Uint8Array): string {
  const label = utf16Label(bytes);
  const text = label ? new TextDecoder(label).decode(bytes) : decode(bytes);
  const bare = text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
  return bare.includes("\r") ? bare.replace(/\r+\n|\r/g, "\n") : bare;
}

/** A short digest of a string, for telling contents apart. It is not cryptographic. */
export function digest(text: string): string {
  let a = 0x811c9dc5;
  let b = 0x9e3779b9;
  for (let i = 0; i < text.length; i++) {
    a = Math.imul(a ^ text.charCodeAt(i), 0x01000193);
    b = Math.imul(b ^ text.charCodeAt(i), 0x5bd1e995) ^ (b >>> 15);
  }
  return (a >>> 0).toString(16).padStart(8, "0") + (b >>> 0).toString(16).padStart(8, "0");
}
