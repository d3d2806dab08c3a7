// bzip2, a block at a time.

import { concat } from "../text/bytes.ts";
import { type Chunks, CutShort, TrailingData } from "./member.ts";
import { ChunkSource, type Source } from "./streams.ts";

/** No block takes more bytes than this: 900,000 symbols of up to 20 bits, and its tables. */
const MAX_PACKED_BLOCK = 2_300_000;
const PIECE = 1 << 18;

/** The bits of the next block, which the decoder must be able to read without waiting. */
class Bits {
  private bytes: Uint8Array = new Uint8Array(0);
  private at = 0;
  private word = 0;
  private count = 0;

  constructor(private readonly source: Source) {}

  /** Reads ahead, and gives the next whole byte. */
  async fill(): Promise<number | undefined> {
    const missing = MAX_PACKED_BLOCK - (this.bytes.length - this.at);
    const more = await this.source.upTo(Math.max(0, missing));
    if (more.length > 0) {
      this.bytes = concat([this.bytes.subarray(this.at), more]);
      this.at = 0;
    }
    return this.bytes[this.at];
  }

  /** Skips the zeros after a stream, and gives whether anything follows them. */
  async goesOn(): Promise<boolean> {
    while (await this.fill() === 0) while (this.bytes[this.at] === 0) this.at++;
    return this.at < this.bytes.length;
  }

  readonly read = (count: number | null): number => {
    if (count === null) return this.count = 0;
    if (count > 24) return this.read(count - 16) << 16 | this.read(16);
    while (this.count < count) {
      if (this.at === this.bytes.length) throw new CutShort();
      this.word = this.word << 8 | this.bytes[this.at++];
      this.count += 8;
    }
    this.count -= count;
    return this.word >>> this.count & (1 << count) - 1;
  };
}

/** What a block unpacks to, which is at most 46 MB. */
class Output {
  private full: Uint8Array[] = [];
  private piece = new Uint8Array(PIECE);
  private length = 0;

  readonly put = (byte: number): void => {
    this.piece[this.length++] = byte;
    if (this.length < PIECE) return;
    this.full.push(this.piece);
    this.piece = new Uint8Array(PIECE);
    this.length = 0;
  };

  take(): Uint8Array[] {
    const pieces = this.length > 0 ? [...this.full, this.piece.slice(0, this.length)] : this.full;
    this.full = [];
    this.length = 0;
    return pieces;
  }
}

/** Unpacks bzip2, with any number of streams. */
export async function* bunzip2(packed: Chunks): Chunks {
  const decoder = (await import("./libraries/unbzip2.ts")).blockDecoder();
  const bits = new Bits(new ChunkSource(packed));
  const output = new Output();
  const room = new Int32Array(900_000);
  while (await bits.goesOn()) {
    if (await bits.fill() !== "B".charCodeAt(0)) throw new TrailingData("bzip2");
    const size = 100_000 * decoder.header(bits.read);
    for (let crc: number | null = 0; crc !== null;) {
      await bits.fill();
      crc = decoder.decompress(bits.read, output.put, room, size, crc);
      yield* output.take();
    }
  }
}
