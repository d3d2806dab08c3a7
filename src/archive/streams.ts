// Bytes on their way in and out of archives, a bounded piece at a time.

import { readAt } from "../files/io.ts";
import type { OpenFile } from "../platform/file_system.ts";
import { concat } from "../text/bytes.ts";

/** Bytes in pieces. */
export type Chunks = AsyncIterable<Uint8Array>;

/** One member of an archive. Its `data` must be read before the next member is asked for. */
export interface Member {
  /** With `/` between its parts. */
  readonly name: string;
  readonly type: "file" | "folder" | "link" | "hardlink" | "special";
  readonly size: number;
  readonly mode: number;
  readonly time: number;
  /** Where a link points. */
  target(): Promise<string>;
  data(): Chunks;
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, value) => {
  for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ value >>> 1 : value >>> 1;
  return value;
});

/** The CRC-32 of more bytes, given that of the ones before. */
export function crc32(bytes: Uint8Array, before: number = 0): number {
  let crc = ~before;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 255] ^ crc >>> 8;
  return ~crc >>> 0;
}

/** A stretch of a file. `read` is told how many bytes each piece has. */
export async function* stretch(
  file: OpenFile,
  from: number,
  to: number,
  size: number,
  read: (bytes: number) => void,
): Chunks {
  for (let at = from; at < to;) {
    const chunk = await readAt(file, at, Math.min(size, to - at));
    if (chunk.length === 0) throw new Error("it ends too early");
    at += chunk.length;
    read(chunk.length);
    yield chunk;
  }
}

/** Compressed input is fed in pieces of this size, none of which can unpack to more than 17 MB. */
export const PACKED_CHUNK = 16384;

/** Passes bytes through one of the runtime's compressors or decompressors. */
export async function* through(
  source: Chunks | Iterable<Uint8Array>,
  codec: CompressionStream | DecompressionStream,
): Chunks {
  yield* ReadableStream.from(source as AsyncIterable<BufferSource>).pipeThrough(codec);
}

/** All of the bytes. More than `limit` of them is an error. */
export async function collect(source: Chunks, limit: number): Promise<Uint8Array<ArrayBuffer>> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of source) {
    if ((limit -= chunk.length) < 0) throw new Error("a header is too large");
    chunks.push(chunk);
  }
  return concat(chunks);
}

/** Reads bytes in order. */
export interface Source {
  take(length: number): Chunks;
  skip(length: number): Promise<void>;
}

/** A source over pieces, in which skipping means reading. */
export function chunkSource(chunks: Chunks): Source {
  const iterator = chunks[Symbol.asyncIterator]();
  let held: Uint8Array = new Uint8Array(0);
  async function* take(length: number): Chunks {
    while (length > 0) {
      if (held.length === 0) {
        held = (await iterator.next()).value ?? await Promise.reject(new Error("it ends too early"));
      }
      const piece = held.subarray(0, length);
      held = held.subarray(piece.length);
      length -= piece.length;
      yield piece;
    }
  }
  return {
    take,
    async skip(length) {
      for await (const _ of take(length));
    },
  };
}

/** A source over a file, in which skipping is free. */
export function fileSource(file: OpenFile, read: (bytes: number) => void): Source {
  let position = 0;
  return {
    take: (length) =>
      stretch(file, position, position + length, 1 << 20, (bytes) => {
        position += bytes;
        read(bytes);
      }),
    skip: (length) => Promise.resolve(void (position += length)),
  };
}
