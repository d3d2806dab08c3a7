// Builds a copy of a snapshot under a name that nobody else uses.

import { withFile } from "../files/io.ts";
import { FileError, hasCode } from "../platform/errors.ts";
import { type OpenFile, SMALL_FILE } from "../platform/file_system.ts";
import { type Stat, typeOf } from "../state/listing.ts";
import type { Job } from "./job.ts";
import { discard } from "./staging.ts";
import { BATCH, LEAST_BATCH, type Node } from "./tree.ts";

/** How a copy is made. A `durable` one is on the disk when it ends. */
export interface CopyStyle {
  readonly modes: boolean;
  readonly times: boolean;
  readonly durable: boolean;
}

const KERNEL_CHUNK = 32 << 20;
const BUFFER = 1 << 20;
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

async function copyData(job: Job, source: OpenFile, target: OpenFile, { size, allocated }: Stat): Promise<void> {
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

/** Set-id bits are kept only on a file that keeps its owner. */
function keptMode(job: Job, stat: Stat): number {
  return stat.mode & (stat.uid === job.host.uid || typeOf(stat) === "folder" ? 0o7777 : 0o1777);
}

/** A file system without modes, such as FAT, must not make every copy fail. */
function unlessUnsupported(error: unknown): void {
  if (!hasCode(error, "EPERM", "ENOTSUP", "ENOSYS")) throw error;
}

/** Copies a file, and gives the stat of the copy. */
async function copyFile(job: Job, from: string, to: string, style: CopyStyle): Promise<Stat> {
  const { fs } = job;
  const source = await fs.open(from, "source");
  try {
    const stat = await source.stat();
    if (typeOf(stat) !== "file") throw new FileError("EINVAL", from, `a ${typeOf(stat)} is not copied`);
    const mode = keptMode(job, stat);
    return await withFile(fs, to, "create", async (target) => {
      await copyData(job, source, target, stat);
      let made = await target.stat();
      if (style.modes && (made.mode & 0o7777) !== mode) {
        made = await target.chmod(mode).catch(unlessUnsupported).then(() => target.stat());
      }
      if (style.durable) await target.sync();
      return made;
    }, style.modes ? mode & 0o777 | 0o200 : 0o666);
  } finally {
    await source.close().catch(() => {});
  }
}

/** Puts a folder's entries on the disk, where the system allows that. */
export async function syncFolder(job: Job, path: string): Promise<void> {
  if (job.host.os === "windows") return;
  await withFile(job.fs, path, "read", (folder) => folder.sync()).catch((error) => {
    if (!hasCode(error, "EINVAL", "EACCES", "ENOTSUP")) throw error;
  });
}

/** An error about the hidden name is told as one about the file that was being copied. */
function aboutSource(error: unknown, from: string, to: string): unknown {
  return error instanceof FileError && error.path === to
    ? new FileError(error.code, from, `not copied: ${error.reason}`)
    : error;
}

/** A snapshot of a copy, and whether all of the original arrived in it. */
export interface Copied extends Node {
  readonly whole: boolean;
}

/** Copies the small files among some entries of a folder at once, where the back end can, and gives each copy's stat. */
async function copySmall(
  job: Job,
  from: string,
  nodes: readonly Node[],
  to: string,
  style: CopyStyle,
): Promise<Map<string, Stat | undefined>> {
  const names = nodes.filter(({ stat }) => typeOf(stat) === "file" && stat.size <= SMALL_FILE).map(({ name }) => name);
  const made = new Map<string, Stat | undefined>();
  if (!style.modes || style.durable || style.times || names.length < LEAST_BATCH) return made;
  (await job.fs.copyAll?.(from, to, nodes.filter(({ name }) => names.includes(name)), {
    ...style,
    owner: false,
    attributes: false,
    links: false,
  }))?.forEach((stat, i) => made.set(names[i], stat));
  return made;
}

async function copyChildren(job: Job, from: string, node: Node, to: string, style: CopyStyle): Promise<Copied[]> {
  const { fs, paths } = job;
  const copies: Copied[] = [];
  if (node.children!.length === 0 && node.errors!.length > 0) throw node.errors![0];
  node.errors!.forEach(job.note);
  await fs.mkdir(to, style.modes ? 0o700 : 0o777);
  for (let first = 0; first < node.children!.length; first += BATCH) {
    const batch = node.children!.slice(first, first + BATCH);
    const small = await copySmall(job, from, batch, to, style);
    for (const child of batch) {
      const { name } = child;
      const stat = small.get(name);
      if (stat) {
        job.advance(1, stat.size);
        copies.push({ name, stat, whole: true });
        continue;
      }
      try {
        copies.push(await copyTree(job, paths.join(from, name), child, paths.join(to, name), style));
      } catch (error) {
        job.note(error);
        await discard(fs, paths, paths.join(to, name));
      }
    }
  }
  if (style.durable) await syncFolder(job, to);
  if (style.modes) await fs.chmod(to, keptMode(job, node.stat)).catch(unlessUnsupported);
  return copies;
}

/** Copies a snapshot to `to`. A failure below the top is noted and leaves no part of that file; one of the top is thrown. */
export async function copyTree(job: Job, from: string, node: Node, to: string, style: CopyStyle): Promise<Copied> {
  const { fs } = job;
  const { name, stat, target } = node;
  let children: Copied[] | undefined;
  let made: Stat | undefined;
  try {
    if (target !== undefined) {
      await fs.symlink(
        target,
        to,
        job.host.os === "windows" && await fs.stat(from, true).then(typeOf, () => "") === "folder",
      );
    } else if (node.children) children = await copyChildren(job, from, node, to, style);
    else if (typeOf(stat) === "file") made = await copyFile(job, from, to, style);
    else throw new FileError("EINVAL", from, `a ${typeOf(stat)} is not copied`);
    if (style.times && target === undefined) {
      await fs.setTimes(to, stat.atime, stat.time).catch((error) =>
        job.note(`${from}: copied, but its times are not kept: ${error.reason}`)
      );
    }
    // Windows settles a file's time only when it is closed.
    if (!made || style.times || job.host.os === "windows") made = await fs.stat(to, false);
  } catch (error) {
    throw aboutSource(error, from, to);
  }
  if (!children) job.advance(1, 0);
  const whole = !children ||
    node.errors!.length === 0 && children.filter((child) => child.whole).length === node.children!.length;
  return { name, stat: made, target, children, whole };
}
