// xz, by the decoder that Linux uses, compiled to WebAssembly.

import { ArchiveError, type Chunks, CutShort } from "./member.ts";
import { ChunkSource } from "./streams.ts";

/** The decoder's statuses. */
const [OK, END, MEMORY_LIMIT, BAD_OPTIONS, NO_PROGRESS] = [0, 1, 4, 6, 8];
/** The words of its context. */
const [BUFFER_SIZE, IN, IN_POSITION, IN_LENGTH, OUT, OUT_POSITION] = [0, 1, 2, 3, 4, 5];
const SHA256 = 10;

/** The data is valid xz, with a feature that the decoder lacks. */
export class RareXz extends ArchiveError {
  constructor(feature: string) {
    super(`dlf lacks xz with ${feature}`);
  }
}

/** The error for a status. `check` is the kind of checksum that the stream's header names. */
function failure(status: number, check: number | undefined): ArchiveError {
  if (status === NO_PROGRESS) return new CutShort();
  if (status === MEMORY_LIMIT) return new RareXz("a dictionary above 64 MiB");
  if (status === BAD_OPTIONS) return new RareXz(check === SHA256 ? "a SHA-256 check" : "a BCJ or delta filter");
  return new ArchiveError("its xz data is damaged");
}

/** Unpacks xz, with any number of streams. */
export async function* unxz(packed: Chunks): Chunks {
  const xz = await (await import("./libraries/xz_decompress.ts")).loadXz();
  const source = new ChunkSource(packed);
  const context = xz.create_context();
  // A view does not outlast the growth of the memory.
  const words = (): Uint32Array => new Uint32Array(xz.memory.buffer, context, 7);
  let check: number | undefined;
  try {
    for (let status = OK; status !== END;) {
      if (words()[IN_POSITION] === words()[IN_LENGTH]) {
        const input = await source.upTo(words()[BUFFER_SIZE]);
        check ??= input[7];
        new Uint8Array(xz.memory.buffer).set(input, words()[IN]);
        xz.supply_input(context, input.length);
      }
      status = xz.get_next_output(context);
      const output = new Uint8Array(xz.memory.buffer, words()[OUT], words()[OUT_POSITION]).slice();
      words()[OUT_POSITION] = 0;
      if (output.length > 0) yield output;
      if (status !== OK && status !== END) throw failure(status, check);
    }
  } finally {
    xz.destroy_context(context);
  }
}
