// Reading text, and the part of it that a pane shows.

import type { OpenFile } from "../platform/file_system.ts";
import type { Preview } from "../state/preview_services.ts";
import { decode, utf16Label, wholeLength } from "../text/bytes.ts";

/** How far into a file the preview can be scrolled. */
export const MAX_TEXT_BYTES = 8 << 20;

/** A file whose start can be read, on the disk or unpacked. */
export interface TextFile {
  readonly name: string;
  /** Its first bytes. */
  readonly head: Uint8Array;
  readonly size: number;
  read(length: number): Promise<Uint8Array>;
}

/** The file that is being previewed. */
export interface Subject extends TextFile {
  readonly file: OpenFile;
}

/** Decodes UTF-8, UTF-16 or Latin-1. With `cutShort`, the last character may be incomplete. */
export function decodeText(bytes: Uint8Array, cutShort: boolean, label: string | null = utf16Label(bytes)): string {
  if (label) return new TextDecoder(label).decode(bytes);
  const text = decode(cutShort ? bytes.subarray(0, wholeLength(bytes)) : bytes);
  // Text is Latin-1 when it has bytes that are not UTF-8 and none that are.
  const latin = !text.isWellFormed() && !/[^\0-\x7f\udc80-\udcff]/u.test(text);
  return latin ? new TextDecoder("windows-1252").decode(bytes) : text.replace(/^\ufeff+/, "");
}

/** The rows that fill a pane from `offset` on. The offset is pulled back when the lines end before the pane does. */
export function windowOf(lines: readonly string[], offset: number, height: number): Preview {
  const first = Math.max(0, Math.min(offset, lines.length - height));
  return { lines: lines.slice(first, first + height), offset: first, more: lines.length > first + height };
}

/** The start of a file's text, with LF as its line ending. */
export interface Start {
  readonly text: string;
  /** Whether that is all of it. */
  readonly whole: boolean;
}

/** Ever more of a file's text, beginning with its head, up to what a pane at `offset` may read. */
export async function* growingStarts({ head, size, read }: TextFile, offset: number): AsyncGenerator<Start> {
  const limit = Math.min(MAX_TEXT_BYTES, (256 << 10) + 512 * offset);
  for (let bytes = head, asked = head.length;; bytes = await read(asked = Math.min(limit, 8 * asked))) {
    // The file may have shrunk.
    const whole = bytes.length >= size || bytes.length < asked || asked === 0;
    yield { text: decodeText(bytes, !whole).replace(/\r{1,2}\n|\r/g, "\n"), whole };
    if (whole || bytes.length >= limit) return;
  }
}
