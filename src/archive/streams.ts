// Bytes on their way in and out of archives, a bounded piece at a time.

import { readAt } from "../files/io.ts";
import type { OpenFile } from "../platform/file_system.ts";
import { concat } from "../text/bytes.ts";
import { ArchiveError, type Chunks, CutShort } from "./member.ts";

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, value) => {
  for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ value >>> 1 : value >>> 1;
  return value;
});

/** The CRC-32 of more bytes, given that of the ones before. For a few bytes it spares the loading of `node:zlib`. */
export function crc32(bytes: Uint8Array, before: number = 0): number {
  let crc = ~before;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 255] ^ crc >>> 8;
  return ~crc >>> 0;
}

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
    if ((limit -= chunk.length) < 0) throw new ArchiveError("a header is too large");
    chunks.push(chunk);
  }
  return concat(chunks);
}

/** The same bytes, with small pieces joined until they have about `size` bytes. */
export async function* gathered(source: Chunks, size: number): Chunks {
  let held: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of source) {
    held.push(chunk);
    length += chunk.length;
    if (length < size) continue;
    yield held.length === 1 ? chunk : concat(held);
    held = [];
    length = 0;
  }
  if (length > 0) yield concat(held);
}

/** Reads bytes in order. What it gives stays valid. */
export abstract class Source {
  protected chunk: Uint8Array = new Uint8Array(0);
  protected used = 0;

  /** The bytes after `chunk`, or null at the end. The reader wants `wanted` of them. */
  protected abstract more(wanted: number): Promise<Uint8Array | null>;

  /** Up to `length` bytes, and none only at the end. */
  async piece(length: number): Promise<Uint8Array> {
    while (this.used === this.chunk.length && length > 0) {
      const chunk = await this.more(length);
      if (!chunk) break;
      this.chunk = chunk;
      this.used = 0;
    }
    return this.held(Math.min(length, this.chunk.length - this.used));
  }

  private held(length: number): Uint8Array {
    this.used += length;
    return this.chunk.subarray(this.used - length, this.used);
  }

  /** `length` bytes, or fewer at the end. */
  async upTo(length: number): Promise<Uint8Array> {
    if (this.used + length <= this.chunk.length) return this.held(length);
    const pieces: Uint8Array[] = [];
    while (length > 0) {
      const piece = await this.piece(length);
      if (piece.length === 0) break;
      pieces.push(piece);
      length -= piece.length;
    }
    return pieces.length === 1 ? pieces[0] : concat(pieces);
  }

  async exactly(length: number): Promise<Uint8Array> {
    const bytes = await this.upTo(length);
    if (bytes.length < length) throw new CutShort();
    return bytes;
  }

  /** `length` bytes in pieces of at most `most`. */
  async *take(length: number, most: number = Infinity): Chunks {
    while (length > 0) {
      const piece = await this.piece(Math.min(length, most));
      if (piece.length === 0) throw new CutShort();
      length -= piece.length;
      yield piece;
    }
  }

  async skip(length: number): Promise<void> {
    if (this.used + length <= this.chunk.length) this.used += length;
    else for await (const _ of this.take(length));
  }
}

/** A source over pieces, in which skipping means reading. */
export class ChunkSource extends Source {
  private readonly iterator: AsyncIterator<Uint8Array>;

  constructor(chunks: Chunks) {
    super();
    this.iterator = chunks[Symbol.asyncIterator]();
  }

  protected async more(): Promise<Uint8Array | null> {
    return (await this.iterator.next()).value ?? null;
  }

  /** Reads what is left, for the sake of a checksum at the very end. */
  async drain(): Promise<void> {
    while (await this.more());
  }

  /** Ends whatever makes the pieces. */
  async close(): Promise<void> {
    await this.iterator.return?.();
  }
}

const [LEAST_READ, MOST_READ] = [1 << 14, 1 << 20];

/** A source over the first `size` bytes of a file, in which skipping is free. `read` is told of the bytes read. */
export class FileSource extends Source {
  /** Where `chunk` ends in the file. */
  private position = 0;

  constructor(private readonly file: OpenFile, readonly size: number, private readonly read: (bytes: number) => void) {
    super();
  }

  protected async more(wanted: number): Promise<Uint8Array | null> {
    // The longer it is read in order, the further it reads ahead.
    const length = Math.min(Math.max(wanted, LEAST_READ, 2 * this.chunk.length), MOST_READ, this.size - this.position);
    const chunk = await readAt(this.file, this.position, length);
    this.position += chunk.length;
    this.read(chunk.length);
    return chunk.length > 0 ? chunk : null;
  }

  seek(position: number): void {
    if (position > this.size) throw new CutShort();
    const start = this.position - this.chunk.length;
    if (position >= start && position <= this.position) return void (this.used = position - start);
    this.chunk = new Uint8Array(0);
    this.used = 0;
    this.position = position;
  }

  override skip(length: number): Promise<void> {
    this.seek(this.position - this.chunk.length + this.used + length);
    return Promise.resolve();
  }
}

/** All of a file, in pieces of `length` bytes. `read` is told of each. */
export async function* piecesOf(file: OpenFile, length: number, read: (bytes: number) => void): Chunks {
  for (let position = 0;;) {
    const chunk = await readAt(file, position, length);
    if (chunk.length === 0) return;
    position += chunk.length;
    read(chunk.length);
    yield chunk;
  }
}
