// Small things that everything which touches files needs.

import { FileError, ignoring } from "../platform/errors.ts";
import type { FileSystem, OpenFile, OpenMode } from "../platform/file_system.ts";
import { type Stat, typeOf } from "../state/listing.ts";
import { concat, decode, encode } from "../text/bytes.ts";
import { humanize } from "../text/format.ts";
import type { Paths } from "../text/path.ts";

/** Opens a file, uses it, and closes it whatever happens. */
export async function withFile<T>(
  fs: FileSystem,
  path: string,
  mode: OpenMode,
  use: (file: OpenFile) => Promise<T>,
  permissions?: number,
): Promise<T> {
  const file = await fs.open(path, mode, permissions);
  let result: T;
  try {
    result = await use(file);
  } catch (error) {
    await file.close().catch(() => {});
    throw error;
  }
  await file.close();
  return result;
}

/** Up to `length` bytes from a position. */
export async function readAt(file: OpenFile, position: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
  const buffer = new Uint8Array(length);
  let done = 0;
  for (let read = 1; done < length && read > 0; done += read) {
    read = await file.read(buffer.subarray(done), position + done);
  }
  return buffer.subarray(0, done);
}

/** A whole file. One that is larger than `limit` is refused. */
export function readBytes(fs: FileSystem, path: string, limit: number, mode: OpenMode = "read"): Promise<Uint8Array> {
  return withFile(fs, path, mode, async (file) => {
    const chunks: Uint8Array[] = [];
    for (let total = 0;;) {
      const buffer = new Uint8Array(Math.min(16384 + total, 1 << 24));
      const length = await file.read(buffer);
      if (length === 0) return concat(chunks);
      if ((total += length) > limit) throw new FileError("EFBIG", path, `larger than the limit of ${humanize(limit)}`);
      chunks.push(buffer.subarray(0, length));
    }
  });
}

/** The text of one of dlf's own files, or null when it does not exist. */
export async function readText(fs: FileSystem, path: string): Promise<string | null> {
  const bytes = await readBytes(fs, path, 256 << 20).catch(ignoring("ENOENT"));
  return bytes && decode(bytes);
}

/** Writes a file that only its owner can read. With `durable`, it is on the disk when this ends. */
export function writeText(
  fs: FileSystem,
  path: string,
  text: string,
  mode: OpenMode = "replace",
  durable: boolean = false,
): Promise<void> {
  return withFile(fs, path, mode, async (file) => {
    await file.write(encode(text));
    if (durable) await file.sync();
  }, 0o600);
}

/** Replaces a file so that a reader, or a kill, finds the old text or the new. The caller holds a lock. */
export async function replaceText(fs: FileSystem, path: string, text: string, durable: boolean = true): Promise<void> {
  try {
    await writeText(fs, `${path}.next`, text, "replace", durable);
    await fs.replace(`${path}.next`, path);
  } catch (error) {
    await fs.unlink(`${path}.next`).catch(() => {});
    throw error;
  }
}

/** The stat of a path itself, or null when nothing has that name. */
export function statIfAny(fs: FileSystem, path: string, follow: boolean = false): Promise<Stat | null> {
  return fs.stat(path, follow).catch(ignoring("ENOENT", "ENOTDIR"));
}

/** Makes a folder and its missing parents, and gives those that it made, outermost first. */
export async function makeFolders(fs: FileSystem, paths: Paths, path: string, permissions: number): Promise<string[]> {
  const stat = await fs.stat(path, true).catch(ignoring("ENOENT"));
  if (stat && typeOf(stat) !== "folder") throw new FileError("ENOTDIR", path);
  if (stat) return [];
  const made = await makeFolders(fs, paths, paths.parent(path), permissions);
  return await fs.mkdir(path, permissions).then(() => [...made, path], ignoring("EEXIST")) ?? made;
}

/** Runs `work` on each item, `width` at a time, and gives the results in order. */
export async function pooled<T, R>(items: readonly T[], width: number, work: (item: T) => Promise<R>): Promise<R[]> {
  const results = new Array<R>(items.length);
  let next = 0;
  const lane = async (): Promise<void> => {
    for (let at; (at = next++) < items.length;) results[at] = await work(items[at]);
  };
  await Promise.all(Array.from({ length: Math.min(width, items.length) }, lane));
  return results;
}

/** Makes a function that runs what it is given one after the other. */
export function serial(): <T>(work: () => Promise<T>) => Promise<T> {
  let last: Promise<unknown> = Promise.resolve();
  return (work) => {
    const result = last.then(work);
    last = result.catch(() => {});
    return result;
  };
}

/** Twelve random hex digits. */
export function randomId(): string {
  return Array.from({ length: 12 }, () => Math.floor(Math.random() * 16).toString(16)).join("");
}
