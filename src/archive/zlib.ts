// The runtime's deflate, gzip and zstd. `DecompressionStream` will not do: it refuses gzip with padding or several
// members, and unpacks each piece whole, however large it gets.

import { nodeModule } from "../platform/node.ts";
import { type Chunks, TrailingData } from "./member.ts";

/** A compressor or decompressor. */
interface Transform extends AsyncIterable<Uint8Array> {
  /** How many of the bytes that were written it has used. */
  readonly bytesWritten: number;
  write(bytes: Uint8Array, done: () => void): void;
  end(): void;
  destroy(error?: unknown): void;
}

interface Options {
  readonly chunkSize?: number;
  readonly maxOutputLength?: number;
  readonly params?: Readonly<Record<number, number>>;
}

type Maker = "createGunzip" | "createGzip" | `create${"Inflate" | "Deflate"}Raw` | `createZstd${"C" | "Dec"}ompress`;

/** `node:zlib`. */
export type Zlib = Readonly<Record<Maker, (options: Options) => Transform>> & {
  readonly constants: Readonly<Record<string, number>>;
  crc32(bytes: Uint8Array, before?: number): number;
  inflateRawSync(bytes: Uint8Array, options: Options): Uint8Array;
  deflateRawSync(bytes: Uint8Array): Uint8Array;
};

/** The size of the pieces that come out. */
export const PIECE: Options = { chunkSize: 1 << 18 };

let loaded: Promise<Zlib> | undefined;

/** Loads `node:zlib`. */
export function loadZlib(): Promise<Zlib> {
  return loaded ??= nodeModule<Zlib>("zlib");
}

/** Passes bytes through a transform. Once this has ended, for whatever reason, `source` is no longer being read. */
export async function* transformed(source: Chunks, transform: Transform): Chunks {
  let stopped = false;
  let wake = (): void => {};
  const feed = async (): Promise<void> => {
    for await (const chunk of source) {
      if (stopped) return;
      await new Promise<void>((resolve) => transform.write(chunk, wake = resolve));
      if (stopped) return;
    }
    transform.end();
  };
  const failures: unknown[] = [];
  const feeding = feed().catch((error) => {
    failures.push(error);
    transform.destroy(error);
  });
  try {
    for await (const chunk of transform) yield new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length);
  } finally {
    stopped = true;
    transform.destroy();
    wake();
    await feeding;
  }
  if (failures.length > 0) throw failures[0];
}

/** Unpacks gzip, with any number of members and with zeros after them. */
export async function* gunzip(source: Chunks): Chunks {
  const transform = (await loadZlib()).createGunzip(PIECE);
  const chunks = source[Symbol.asyncIterator]();
  let [fed, dataEnd] = [0, 0];
  async function* watched(): Chunks {
    for (let next = await chunks.next(); !next.done; next = await chunks.next()) {
      const last = next.value.findLastIndex((byte) => byte !== 0);
      if (last >= 0) dataEnd = fed + last + 1;
      fed += next.value.length;
      yield next.value;
    }
  }
  yield* transformed(watched(), transform);
  // The runtime stops at the first zero after a member, whatever follows it.
  for await (const _ of watched());
  if (dataEnd > transform.bytesWritten) throw new TrailingData("gzip");
}
