// Previews of text, and the hex view of everything else.

import { readAt } from "../files/io.ts";
import type { OpenFile } from "../platform/file_system.ts";
import type { Area } from "../state/area.ts";
import type { Preview, PreviewRequest } from "../state/preview_services.ts";
import { decode, utf16Label, wholeLength } from "../text/bytes.ts";

/** How far into a file the preview can be scrolled. */
export const MAX_TEXT_BYTES = 8 << 20;

/** The columns between tab stops. */
export function tabstopOf({ tabstop = 8 }: PreviewRequest): number {
  return tabstop;
}

/** Decodes UTF-8, UTF-16 or Latin-1. With `cutShort`, the last character may be incomplete. */
export function decodeText(bytes: Uint8Array, cutShort: boolean, label: string | null = utf16Label(bytes)): string {
  if (label) return new TextDecoder(label).decode(bytes);
  const text = decode(cutShort ? bytes.subarray(0, wholeLength(bytes)) : bytes);
  // Text is Latin-1 when it has bytes that are not UTF-8 and none that are.
  const latin = !text.isWellFormed() && !/[^\0-\x7f\udc80-\udcff]/u.test(text);
  return latin ? new TextDecoder("windows-1252").decode(bytes) : text.replace(/^\ufeff/, "");
}

/** The rows that fill a pane from `offset` on. The offset is pulled back when the lines end before the pane does. */
export function windowOf(lines: readonly string[], offset: number, height: number): Preview {
  const first = Math.max(0, Math.min(offset, lines.length - height));
  return { lines: lines.slice(first, first + height), offset: first, more: lines.length > first + height };
}

/** The first lines of a text file, up to one past the pane, each cut to what could show. */
export async function readLines(
  file: OpenFile,
  head: Uint8Array,
  size: number,
  area: Area,
  offset: number,
): Promise<string[]> {
  const wanted = offset + area.height + 1;
  const limit = Math.min(MAX_TEXT_BYTES, (256 << 10) + 512 * offset);
  for (let bytes = head;; bytes = await readAt(file, 0, Math.min(limit, 8 * bytes.length))) {
    const whole = bytes.length >= size || bytes.length === 0;
    const lines = decodeText(bytes, !whole).split(/\r*\n|\r/, wanted + 1);
    if (lines.length <= wanted && !whole && bytes.length < limit && (size = (await file.stat()).size) > bytes.length) {
      continue;
    }
    if (lines.at(-1) === "") lines.pop();
    return lines.slice(0, wanted).map((line) =>
      line.slice(0, line.includes("\x1b") ? 64 * area.width : 4 * area.width)
    );
  }
}

/** A heading, and below it the bytes in hex and as characters. */
export async function hexPreview(
  file: OpenFile,
  heading: string,
  size: number,
  area: Area,
  offset: number,
): Promise<Preview> {
  const perRow = [32, 16, 8].find((count) => 4 * count + 7 <= area.width) ?? 4;
  const rows = Math.max(1, area.height - 2);
  const first = Math.max(0, Math.min(offset, Math.ceil(size / perRow) - rows));
  const bytes = await readAt(file, first * perRow, rows * perRow);
  const lines = [`\x1b[1m${heading}\x1b[0m`, ""];
  for (let at = 0; at < bytes.length; at += perRow) {
    const row = [...bytes.subarray(at, at + perRow)];
    const hex = row.map((byte) => byte.toString(16).padStart(2, "0")).join(" ").padEnd(3 * perRow);
    const characters = String.fromCharCode(...row.map((byte) => byte >= 32 && byte < 127 ? byte : 46));
    lines.push(`\x1b[36m${(first * perRow + at).toString(16).padStart(5, "0")}\x1b[0m ${hex} ${characters}`);
  }
  return { lines, offset: first, more: (first + rows) * perRow < size };
}
