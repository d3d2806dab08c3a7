// Copies the contents of one open file to another.

import type { OpenFile } from "../platform/file_system.ts";
import type { Stat } from "../state/listing.ts";
import type { Job } from "./job.ts";

const KERNEL_CHUNK = 32 << 20;
/** A buffer that stays in the processor's cache makes reading and writing as quick as a copy within the kernel. */
const BUFFER = 256 << 10;
const BLOCK = 4096;

let spareBuffer: Uint8Array | null = null;

/** Writes the blocks that are not all zeros, and leaves the others as holes. */
async function writeSparse(target: OpenFile, bytes: Uint8Array, position: number): Promise<void> {
  let start = 0;
  for (let at = 0; start < bytes.length; at += BLOCK) {
    if (at < bytes.length && bytes.subarray(at, at + BLOCK).some((byte) => byte !== 0)) continue;
    if (at > start) await target.write(bytes.subarray(start, at), position + start);
    start = at + BLOCK;
  }
}

/** Copies from `position` up to `end`, or to the end of the file if that comes first, and gives where it stopped. */
async function copyRange(
  job: Job,
  source: OpenFile,
  target: OpenFile,
  position: number,
  end: number,
  holes: boolean,
): Promise<number> {
  for (let inKernel = !holes && end < Infinity; position < end;) {
    let length = inKernel ? await source.copyTo(target, position, Math.min(KERNEL_CHUNK, end - position)) : 0;
    if (length === 0) {
      inKernel = false;
      const buffer = spareBuffer ?? new Uint8Array(BUFFER);
      spareBuffer = null;
      length = await source.read(buffer.subarray(0, Math.min(BUFFER, end - position)), position);
      await (holes
        ? writeSparse(target, buffer.subarray(0, length), position)
        : target.write(buffer.subarray(0, length), position));
      spareBuffer = buffer;
      if (length === 0) break;
    }
    position += length;
    job.advance(0, length);
  }
  return position;
}

/** Copies a file's contents, and leaves its holes as holes. */
export async function copyData(job: Job, source: OpenFile, target: OpenFile, { size, allocated }: Stat): Promise<void> {
  // Files in /proc and /sys take no room and state no true size, so they are read to their end.
  if (size === 0 || allocated >= size) return void await copyRange(job, source, target, 0, size || Infinity, false);
  for (let position = 0; position < size;) {
    const data = await source.nextData(position, size);
    const [start, end] = data ?? [position, size];
    job.advance(0, start - position);
    position = await copyRange(job, source, target, start, end, !data);
    if (position < end) size = position;
  }
  await target.truncate(size);
}
