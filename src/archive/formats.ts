// Tells what a file is from its first bytes, and opens the archives that dlf can read.

import { readAt } from "../files/io.ts";
import type { OpenFile } from "../platform/file_system.ts";
import { kindOfContent } from "../text/magic.ts";
import {
  type Chunks,
  chunkSource,
  collect,
  fileSource,
  type Member,
  PACKED_CHUNK,
  stretch,
  through,
} from "./streams.ts";
import { isTar, readTar } from "./tar.ts";
import { readZip } from "./zip.ts";

/** An archive's format and members; or, without members, what the file is instead. */
export interface Opened {
  readonly format: string;
  readonly members: AsyncIterable<Member> | null;
}

/** Opens an archive. `read` is told of the bytes read from the file, and `unpacked` of those that gzip gives. */
export async function openArchive(
  file: OpenFile,
  read: (bytes: number) => void,
  unpacked: (bytes: number) => void,
): Promise<Opened> {
  const { size } = await file.stat();
  const head = await readAt(file, 0, 512);
  const format = kindOfContent(head);
  if (format === "zip archive") return { format, members: readZip(file, size, read) };
  if (isTar(head)) return { format: "tar archive", members: readTar(fileSource(file, read)) };
  if (format !== "gzip data") return { format, members: null };
  async function* inflated(counted: boolean): Chunks {
    for await (
      const chunk of through(
        stretch(file, 0, size, PACKED_CHUNK, counted ? read : () => {}),
        new DecompressionStream("gzip"),
      )
    ) {
      unpacked(chunk.length);
      yield chunk;
    }
  }
  if (!isTar(await collect(chunkSource(inflated(false)).take(512), 512).catch(() => head))) {
    return { format, members: null };
  }
  async function* members(): AsyncGenerator<Member, void> {
    const chunks = inflated(true);
    yield* readTar(chunkSource(chunks));
    // gzip's checksum comes at its very end.
    for await (const _ of chunks);
  }
  return { format: "tar.gz archive", members: members() };
}
