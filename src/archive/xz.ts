// xz, by the decoder that Linux uses, compiled to WebAssembly.

import { messageOf } from "../text/thrown.ts";
import { ArchiveError, type Chunks, CutShort } from "./member.ts";

/** The decoder's codes of failure. */
const [MEMORY_LIMIT, BAD_OPTIONS, NO_PROGRESS] = ["4", "6", "8"];
const SHA256 = 10;

function explained(error: unknown, head: Uint8Array): unknown {
  const code = /error code (\d+)$/.exec(messageOf(error))?.[1];
  if (code === NO_PROGRESS) return new CutShort();
  if (code === MEMORY_LIMIT) return new ArchiveError("dlf lacks xz with a dictionary above 64 MiB");
  if (code !== BAD_OPTIONS) return error;
  return new ArchiveError(`dlf lacks xz with ${head[7] === SHA256 ? "a SHA-256 check" : "a BCJ or delta filter"}`);
}

/** Unpacks xz. */
export async function* unxz(packed: Chunks): Chunks {
  const { XzReadableStream } = await import("./libraries/xz_decompress.ts");
  let head: Uint8Array | undefined;
  async function* watched(): Chunks {
    for await (const chunk of packed) {
      head ??= chunk;
      yield chunk;
    }
  }
  try {
    for await (const chunk of new XzReadableStream(ReadableStream.from(watched()))) if (chunk.length > 0) yield chunk;
  } catch (error) {
    throw explained(error, head ?? new Uint8Array(0));
  }
}
