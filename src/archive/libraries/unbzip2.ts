// The package's own stream holds a block as an array of numbers, which takes up to 900 MB. This is the decoder below it.

import library from "@openpgp/unbzip2-stream/lib/bzip2.js";

/** Gives the next bits, or with null goes to the next whole byte. */
export type BitReader = (count: number | null) => number;

/** Decodes bzip2 a block at a time. */
export interface BlockDecoder {
  /** Reads the start of a stream, and gives the size of its blocks in units of 100,000. */
  header(bits: BitReader): number;
  /** Gives the stream's checksum so far, or null at its end. */
  decompress(bits: BitReader, put: (byte: number) => void, room: Int32Array, size: number, crc: number): number | null;
}

/** A decoder with tables of its own. */
export function blockDecoder(): BlockDecoder {
  return Object.create(library);
}
