// Packs files into an archive under a hidden name, and names it when it is whole.

import type { Chunks, Member } from "../archive/member.ts";
import { FileSource, gathered } from "../archive/streams.ts";
import { writeTar } from "../archive/tar.ts";
import { ZipWriter } from "../archive/zip_writer.ts";
import { loadZlib, PIECE, transformed } from "../archive/zlib.ts";
import { packZstd } from "../archive/zstd.ts";
import { readAt, withFile } from "../files/io.ts";
import { FileError } from "../platform/errors.ts";
import type { OpenFile } from "../platform/file_system.ts";
import { type Stat, typeOf } from "../state/listing.ts";
import { Cancelled, type Job } from "./job.ts";
import { checkName } from "./naming.ts";
import { produce } from "./produce.ts";
import { type Node, scan } from "./tree.ts";

/** A file up to this size is read whole before any of it is written, and read again if it changed meanwhile. */
const SMALL = 1 << 20;
const ATTEMPTS = 3;

/** A large file failed when some of it had been written. */
class Spoiled extends Error {
  constructor(readonly path: string, override readonly cause: unknown) {
    super(path);
  }
}

function changed(path: string): FileError {
  return new FileError("EBUSY", path, "changed while it was being packed, so it is left out");
}

function isSame(before: Stat, after: Stat): boolean {
  // A save that replaces the file leaves this one whole, though it changes its `ctime`.
  return before.size === after.size && before.time === after.time &&
    (before.ctime === after.ctime || before.links !== after.links);
}

/** Reads the sources of one archive. */
class Packer {
  /** The large files that spoiled an attempt, and why. */
  readonly spoiled = new Map<string, unknown>();
  /** The failures of this attempt, and how many members it has given. */
  failures: unknown[] = [];
  count = 0;

  constructor(private readonly job: Job, private readonly sources: readonly (readonly [string, Node])[]) {}

  private async *streamed(path: string, file: OpenFile, stat: Stat): Chunks {
    try {
      yield* new FileSource(file, stat.size, (bytes) => this.job.advance(0, bytes)).take(stat.size);
      if (!isSame(stat, await file.stat())) throw changed(path);
    } catch (error) {
      if (error instanceof Cancelled) throw error;
      throw new Spoiled(path, error instanceof FileError ? error : changed(path));
    }
  }

  /** An open file as it is now, which may not be how the scan found it. */
  private async snapshot(path: string, file: OpenFile): Promise<Pick<Member, "size" | "mode" | "time" | "data">> {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const stat = await file.stat();
      const facts = { mode: stat.mode & 0o777, time: stat.time };
      if (typeOf(stat) !== "file") break;
      if (stat.size > SMALL) return { ...facts, size: stat.size, data: () => this.streamed(path, file, stat) };
      let bytes = await readAt(file, 0, stat.size + 1);
      // Files in /proc have more than they state.
      if (bytes.length > stat.size) bytes = await readAt(file, 0, SMALL + 1);
      if (bytes.length > SMALL || !isSame(stat, await file.stat())) continue;
      this.job.advance(0, bytes.length);
      return { ...facts, size: bytes.length, data: () => only(bytes) };
    }
    throw changed(path);
  }

  private async *fileMember(path: string, name: string): AsyncGenerator<Member, void> {
    let file: OpenFile | undefined;
    try {
      if (this.spoiled.has(path)) throw this.spoiled.get(path);
      file = await this.job.fs.open(path, "source");
      const snapshot = await this.snapshot(path, file);
      this.count++;
      yield { ...snapshot, name, type: "file", target: () => Promise.resolve("") };
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      this.failures.push(error);
    } finally {
      await file?.close();
    }
  }

  private async *below(path: string, name: string, node: Node): AsyncGenerator<Member, void> {
    const { stat, target = "", children, errors } = node;
    const type = typeOf(stat);
    if (type === "file") yield* this.fileMember(path, name);
    else if (type === "folder" || type === "link") {
      this.count++;
      const [mode, data] = [stat.mode & 0o777, () => only(new Uint8Array(0))];
      yield { name, type, size: 0, mode, time: stat.time, target: () => Promise.resolve(target), data };
    } else this.failures.push(new FileError("EINVAL", path, `a ${type} is not packed`));
    this.job.advance(children ? 0 : 1, 0);
    for (const error of errors ?? []) this.failures.push(error);
    for (const child of children ?? []) {
      yield* this.below(this.job.paths.join(path, child.name), `${name}/${child.name}`, child);
    }
  }

  /** Begins an attempt. A file that cannot be read whole is left out. */
  async *members(): AsyncGenerator<Member, void> {
    this.failures = [];
    this.count = 0;
    for (const [path, node] of this.sources) yield* this.below(path, node.name, node);
  }
}

async function* only(bytes: Uint8Array): Chunks {
  yield bytes;
}

async function packZip(file: OpenFile, packer: Packer): Promise<void> {
  const writer = new ZipWriter(file);
  for await (const member of packer.members()) {
    await writer.add(member).catch((error) => {
      if (!(error instanceof Spoiled)) throw error;
      packer.failures.push(error.cause);
      packer.count--;
    });
  }
  await writer.finish();
}

/** A member cannot be taken back out of a compressed stream, so after a spoiled one the archive is begun again. */
async function packTar(job: Job, file: OpenFile, packer: Packer, format: string): Promise<void> {
  const zlib = await loadZlib();
  for (;;) {
    let chunks = gathered(writeTar(packer.members()), 1 << 18);
    if (format !== "tar") {
      chunks = format.endsWith("gz") ? transformed(chunks, zlib.createGzip(PIECE)) : packZstd(chunks);
    }
    const before = [job.files, job.bytes];
    let position = 0;
    try {
      for await (const chunk of chunks) {
        await file.write(chunk, position);
        position += chunk.length;
      }
      return await file.truncate(position);
    } catch (error) {
      if (!(error instanceof Spoiled)) throw error;
      packer.spoiled.set(error.path, error.cause);
      job.advance(before[0] - job.files, before[1] - job.bytes);
    }
  }
}

/** The format that an archive's name asks for. */
function formatOf(job: Job, archive: string): string {
  const format = /\.(zip|tar\.gz|tgz|tar\.zst|tzst|tar)(?=$|\.~\d+~$)/i.exec(archive)?.[1].toLowerCase();
  if (format) return format;
  const asked = /\.((tar\.)?[^.]+)$/.exec(job.paths.name(archive))?.[1] ?? "a name without an ending";
  throw new FileError("EINVAL", archive, `${asked} cannot be written; dlf writes .zip, .tar, .tar.gz and .tar.zst`);
}

async function pack(job: Job, sources: readonly string[], archive: string, exactly?: string): Promise<void> {
  const format = formatOf(job, archive);
  const found: [string, Node][] = [];
  for (const path of sources) await scan(job, path, true).then((node) => found.push([path, node]), job.note);
  const names = new Set<string>();
  const twice = found.find(([, { name }]) => names.size === names.add(name).size);
  if (twice) throw new FileError("EEXIST", twice[1].name, "two of the files have this name");
  if (found.length === 0) return;
  const recipe = { kind: "compress", sources: found.map(([path]) => path) } as const;
  await produce(job, { folder: job.paths.parent(archive), sources: recipe.sources, exactly }, async (staged) => {
    const packer = new Packer(job, found);
    await withFile(job.fs, staged, "create", (file) => {
      return format === "zip" ? packZip(file, packer) : packTar(job, file, packer, format);
    });
    packer.failures.forEach(job.note);
    return packer.count > 0 ? [{ built: staged, name: job.paths.name(archive), recipe }] : [];
  });
}

/** Packs the sources into an archive of this name, or of a free one like it, in the format that the name asks for. */
export function compress(job: Job, sources: readonly string[], archive: string): Promise<void> {
  checkName(job, archive);
  return pack(job, sources, archive);
}

/** For redo: makes the archive at `path` again. */
export function compressAgain(job: Job, sources: readonly string[], path: string): Promise<void> {
  return pack(job, sources, path, path);
}
