// Finds a line by its number in a text file of any size, and reads on from there. Only LF ends a line.

import { readAt } from "../files/io.ts";
import type { OpenFile } from "../platform/file_system.ts";
import { concat, utf16Label, wholeLength } from "../text/bytes.ts";
import { decodeText } from "./text.ts";

const CHUNK = 1 << 18;

/** A byte of a file, and how many lines have ended before it. */
interface Place {
  readonly position: number;
  readonly line: number;
}

/** A line, or part of a long one. */
export interface Piece {
  readonly text: string;
  readonly endsLine: boolean;
}

/** The start of each chunk that has been counted in the last file, so that its next match is found at once. */
let counted: { readonly identity: string; readonly places: Place[] } | undefined;

/** The lines of one open file. */
export class LineReader {
  private readonly label: string | null;
  /** The bytes in a code unit. */
  private readonly unit: number;

  /** `step` is called for each chunk that is read, and may throw to stop. */
  constructor(private readonly file: OpenFile, head: Uint8Array, private readonly step: () => void) {
    this.label = utf16Label(head);
    this.unit = this.label ? 2 : 1;
  }

  private read(position: number): Promise<Uint8Array> {
    this.step();
    return readAt(this.file, position, CHUNK);
  }

  /** Where the next line begins, or -1. */
  private nextLine(bytes: Uint8Array, from: number): number {
    const low = this.label === "utf-16be" ? 1 : 0;
    for (let at = bytes.indexOf(10, from); at >= 0; at = bytes.indexOf(10, at + 1)) {
      if (!this.label || at % 2 === low && bytes[at ^ 1] === 0) return at - low + this.unit;
    }
    return -1;
  }

  /** The start of a line, or of the last one when the file has fewer. */
  async seek(wanted: number, path: string): Promise<Place> {
    const { size, time, ctime } = await this.file.stat();
    const identity = `${size} ${time} ${ctime} ${path}`;
    if (counted?.identity !== identity) counted = { identity, places: [{ position: 0, line: 0 }] };
    const { places } = counted;
    let { position, line } = places.findLast((place) => place.line < wanted) ?? places[0];
    let start = position;
    while (line < wanted) {
      const bytes = await this.read(position);
      for (let at = 0; line < wanted && (at = this.nextLine(bytes, at)) >= 0; line++) start = position + at;
      if (line === wanted) break;
      // The last line may have begun in an earlier chunk.
      if (bytes.length < CHUNK) return await this.seek(line, path);
      position += CHUNK;
      if (position > places.at(-1)!.position) places.push({ position, line });
    }
    return { position: start, line };
  }

  /** The text from a position to the end of the file. */
  async *pieces(position: number): AsyncGenerator<Piece> {
    const wide = this.label ? new TextDecoder(this.label) : null;
    const piece = (bytes: Uint8Array, endsLine: boolean): Piece => {
      const text = wide ? wide.decode(bytes, { stream: !endsLine }) : decodeText(bytes, false, null);
      return { text: endsLine ? text.replace(/\r{0,2}\n?$/, "") : text, endsLine };
    };
    let held: Uint8Array = new Uint8Array(0);
    for (;; position += CHUNK) {
      const chunk = await this.read(position);
      const bytes = concat([held, chunk]);
      let at = 0;
      for (let next; (next = this.nextLine(bytes, at)) >= 0; at = next) yield piece(bytes.subarray(at, next), true);
      held = bytes.subarray(at);
      if (chunk.length < CHUNK) break;
      if (held.length < CHUNK) continue;
      // Something is always held back, so that the line gets its end.
      const most = held.subarray(0, -2 * this.unit);
      const length = wide ? most.length : wholeLength(most);
      yield piece(held.subarray(0, length), false);
      held = held.subarray(length);
    }
    if (held.length > 0) yield piece(held, true);
  }
}
