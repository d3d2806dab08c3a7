// A file's text as bytes in which ASCII is itself.

import { encode, UTF16_SAMPLE, utf16Label } from "../../text/bytes.ts";
import type { ByteScan } from "./byte_scan.ts";

/** The most that one read takes from the file. UTF-16 grows by up to a half when it becomes UTF-8. */
export const READ_BYTES: number = 1 << 17;

const MARK = [0xef, 0xbb, 0xbf];

/** An open file. */
export interface ByteSource {
  read(buffer: Uint8Array): number;
}

/** Turns UTF-16 into UTF-8, drops a byte-order mark, and leaves all else as it is. It serves one file after the other. */
export class TextInput {
  ended = false;
  private file!: ByteSource;
  private left = 0;
  private begun = false;
  private utf16: TextDecoder | null = null;
  /** Where a file's first bytes go. */
  private readonly start: Uint8Array;

  constructor(private readonly scan: ByteScan) {
    this.start = scan.bytes.subarray(0, READ_BYTES);
  }

  begin(file: ByteSource, size: number): void {
    this.file = file;
    // Knowing the size spares a last, empty read. The files of /proc give theirs as 0.
    this.left = size || Infinity;
    this.begun = false;
    this.utf16 = null;
  }

  /** Reads on into the scan's bytes at a place, with room for twice `READ_BYTES`, and gives how much has come. */
  read(at: number): number {
    const { scan, scan: { bytes } } = this;
    const length = this.file.read(at === 0 ? this.start : bytes.subarray(at, at + READ_BYTES));
    this.left -= length;
    this.ended = length === 0 || this.left === 0;
    const mayBeEncoded = !this.begun && (bytes[at] >= MARK[0] || scan.hasZero(at, at + Math.min(length, UTF16_SAMPLE)));
    const needsWork = mayBeEncoded || this.utf16 !== null;
    this.begun = true;
    return needsWork ? this.converted(at, length) : length;
  }

  private converted(at: number, length: number): number {
    const { bytes } = this.scan;
    const chunk = bytes.subarray(at, at + length);
    if (!this.utf16) {
      if (MARK.every((byte, i) => chunk[i] === byte)) return chunk.copyWithin(0, MARK.length).length - MARK.length;
      const label = utf16Label(chunk);
      if (!label) return length;
      this.utf16 = new TextDecoder(label);
    }
    const text = encode(this.utf16.decode(chunk, { stream: true }));
    bytes.set(text, at);
    return text.length;
  }
}
