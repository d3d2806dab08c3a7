// The frames of zstd. The runtime decodes one, but ignores those after it, and takes one that is cut short for whole.

import { ArchiveError, type Chunks, TrailingData } from "./member.ts";
import { littleEndian } from "./numbers.ts";
import { ChunkSource, gathered, type Source } from "./streams.ts";
import { loadZlib, PIECE, transformed } from "./zlib.ts";

const FRAME = 0xfd2fb528;
/** A frame that holds no data has one of sixteen numbers from this one on. */
const SKIPPABLE = 0x184d2a50;
const RUN_BLOCK = 1;
/** The largest window that `zstd` takes without being told to. */
const MAX_WINDOW = 1 << 27;

/** The bytes of one frame, whose first four have been read. */
async function* frame(source: Source, magic: Uint8Array): Chunks {
  const descriptor = await source.exactly(1);
  const single = descriptor[0] >> 5 & 1;
  const idLength = [0, 1, 2, 4][descriptor[0] & 3];
  const sizeLength = [single, 2, 4, 8][descriptor[0] >> 6];
  const fields = await source.exactly(1 - single + idLength + sizeLength);
  if (littleEndian(fields, 1 - single, idLength) !== 0) throw new ArchiveError("dlf lacks zstd with a dictionary");
  const window = single ? littleEndian(fields, idLength, sizeLength) : 2 ** (10 + (fields[0] >> 3));
  if (window > MAX_WINDOW) throw new ArchiveError("dlf lacks zstd with a window above 128 MiB");
  yield* [magic, descriptor, fields];
  for (let last = false; !last;) {
    const header = await source.exactly(3);
    const bits = littleEndian(header, 0, 3);
    last = (bits & 1) === 1;
    yield header;
    yield* source.take((bits >> 1 & 3) === RUN_BLOCK ? 1 : bits >> 3);
  }
  if (descriptor[0] & 4) yield await source.exactly(4);
}

/** Unpacks zstd. */
export async function* unzstd(packed: Chunks): Chunks {
  const zlib = await loadZlib();
  const source = new ChunkSource(packed);
  for (let magic = await source.upTo(4); magic.length > 0; magic = await source.upTo(4)) {
    const number = littleEndian(magic, 0, 4);
    if (number >>> 4 === SKIPPABLE >>> 4) await source.skip(littleEndian(await source.exactly(4), 0, 4));
    else if (number === FRAME) {
      yield* transformed(gathered(frame(source, magic), 1 << 16), zlib.createZstdDecompress(PIECE));
    } else if (magic.some(Boolean)) throw new TrailingData("zstd");
  }
}

/** Packs with zstd, with a checksum. */
export async function* packZstd(source: Chunks): Chunks {
  const zlib = await loadZlib();
  yield* transformed(
    source,
    zlib.createZstdCompress({ ...PIECE, params: { [zlib.constants.ZSTD_c_checksumFlag]: 1 } }),
  );
}
