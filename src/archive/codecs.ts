// The compressions that dlf undoes, behind one function.

import { bunzip2 } from "./bzip2.ts";
import { ArchiveError, type Chunks, CutShort } from "./member.ts";
import { unxz } from "./xz.ts";
import { gunzip, loadZlib, PIECE, transformed } from "./zlib.ts";
import { unzstd } from "./zstd.ts";

/** A compression. */
export type Codec = "gzip" | "xz" | "zstd" | "bzip2" | "deflate";

/** Undoes a compression. */
export type Decoder = (packed: Chunks) => Chunks;

async function* inflate(packed: Chunks): Chunks {
  yield* transformed(packed, (await loadZlib()).createInflateRaw(PIECE));
}

const DECODERS: Readonly<Record<Codec, Decoder>> = {
  gzip: gunzip,
  xz: unxz,
  zstd: unzstd,
  bzip2: bunzip2,
  deflate: inflate,
};

/** Unpacks bytes. A failure of `packed` comes through as it is, and any other as an `ArchiveError`. */
export async function* unpacked(codec: Codec, packed: Chunks): Chunks {
  const failures: unknown[] = [];
  const chunks = packed[Symbol.asyncIterator]();
  async function* watched(): Chunks {
    try {
      for (let next = await chunks.next(); !next.done; next = await chunks.next()) yield next.value;
    } catch (error) {
      failures.push(error);
      throw error;
    }
  }
  try {
    yield* DECODERS[codec](watched());
  } catch (error) {
    if (failures.length > 0) throw failures[0];
    if (error instanceof ArchiveError) throw error;
    throw (error as { code?: string }).code === "Z_BUF_ERROR"
      ? new CutShort()
      : new ArchiveError(`its ${codec} data is damaged`);
  } finally {
    await chunks.return?.();
  }
}
