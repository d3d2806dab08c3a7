// A file's text as bytes in which ASCII is itself.

import type { RegularFile } from "../../platform/tree_reader.ts";
import { encode, utf16Label } from "../../text/bytes.ts";

/** The most that one read takes from the file. UTF-16 grows by up to a half when it becomes UTF-8. */
export const READ_BYTES: number = 1 << 17;

const MARK = [0xef, 0xbb, 0xbf];

/** Turns UTF-16 into UTF-8, drops a byte-order mark, and leaves all else as it is. */
export class TextInput {
  ended = false;
  private left: number;
  private begun = false;
  private utf16: TextDecoder | null = null;

  constructor(private readonly file: RegularFile) {
    // Knowing the size spares a last, empty read. The files of /proc give theirs as 0.
    this.left = file.stat.size || Infinity;
  }

  /** Reads on into `bytes` at a place, with room for twice `READ_BYTES`, and gives how much has come. */
  async read(bytes: Uint8Array, at: number): Promise<number> {
    const length = await this.file.read(bytes.subarray(at, at + READ_BYTES));
    this.left -= length;
    this.ended = length === 0 || this.left === 0;
    const chunk = bytes.subarray(at, at + length);
    if (!this.begun) {
      this.begun = true;
      const label = utf16Label(chunk);
      this.utf16 = label && new TextDecoder(label);
      if (MARK.every((byte, i) => chunk[i] === byte)) return chunk.copyWithin(0, MARK.length).length - MARK.length;
    }
    if (!this.utf16) return length;
    const converted = encode(this.utf16.decode(chunk, { stream: true }));
    bytes.set(converted, at);
    return converted.length;
  }
}
