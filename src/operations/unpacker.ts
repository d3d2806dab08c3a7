// Writes an archive's entries into a new folder.
//
// The guard: a path is only ever one checked name joined to a folder that was made here. Files are created exclusively,
// a hard link is made only to a file that was written here, and symbolic links are made after everything else. So
// nothing is written through a link, even where the file system takes two names for the same.

import type { Entry } from "../archive/catalog.ts";
import { labelOf } from "../archive/contents.ts";
import { type Chunks, type Member, MemberError } from "../archive/member.ts";
import { piecesOf } from "../archive/streams.ts";
import { withFile } from "../files/io.ts";
import { FileError, hasCode, ignoring } from "../platform/errors.ts";
import type { OpenFile } from "../platform/file_system.ts";
import { typeOf } from "../state/listing.ts";
import type { Job } from "./job.ts";
import { duplicateName } from "./naming.ts";

/** The failures that concern one name or one file. Any other, such as a full disk, would meet the next one too. */
const OF_ONE_ENTRY = "EINVAL ENOTDIR EISDIR ENAMETOOLONG EILSEQ ENOENT EPERM EACCES EFBIG ENOTSUP ENOSYS".split(" ");
const NO_HARD_LINKS = ["EPERM", "ENOTSUP", "ENOSYS", "EMLINK", "EINVAL"];
const KEPT_FAILURES = 1000;

/** What a file is filled from. */
type Data = Pick<Member, "data" | "stretches" | "size" | "time">;

/** Fills one folder. */
export class Unpacker {
  /** The names that were given to entries whose own was taken. */
  readonly duplicates: string[] = [];
  /** A message for each of the first thousand entries that failed, and how many did. */
  readonly failures: string[] = [];
  failed = 0;
  private readonly placed = new Map<Entry, string>();
  private readonly folders = new Map<string, [entry: Entry, createdMode: number]>();
  private readonly links = new Map<Entry, [folder: string, label: string]>();

  /** `wrote` is told of the bytes that go into files. With `readOnly`, files get no right to write. */
  constructor(
    private readonly job: Job,
    private readonly wrote: (bytes: number) => void,
    private readonly readOnly: boolean = false,
  ) {}

  /** Where an entry is, if it has been made. */
  pathOf(entry: Entry): string | undefined {
    return this.placed.get(entry);
  }

  /** The paths of the folders that have been made. */
  folderPaths(): Iterable<string> {
    return this.folders.keys();
  }

  /** Notes that an entry could not be made. A failure that is not its own is thrown again. */
  skip(name: string, error: unknown): void {
    if (!(error instanceof MemberError) && !hasCode(error, ...OF_ONE_ENTRY)) throw error;
    const reason = error instanceof FileError ? error.reason : (error as Error).message;
    if (this.failed++ < KEPT_FAILURES) this.failures.push(`${labelOf(name)} not extracted: ${reason}`);
  }

  /** Calls `create` with the entry's path, then with its duplicates until the file system has one free. */
  private async claim<T>(folder: string, entry: Entry, create: (path: string) => Promise<T>): Promise<[string, T]> {
    const { paths, policy } = this.job;
    const problem = paths.problem(entry.name);
    if (problem) throw new MemberError(problem);
    for (let name = entry.name, number = 1;; number++) {
      const path = paths.join(folder, name);
      try {
        const created = await create(path);
        if (number > 1) this.duplicates.push(name);
        this.placed.set(entry, path);
        return [path, created];
      } catch (error) {
        if (!hasCode(error, "EEXIST")) throw error;
      }
      name = duplicateName(policy.dupfilefmt, entry.name, entry.type === "folder", number);
    }
  }

  /** Makes a folder, and gives its path. Two that the file system takes for the same are one. */
  async folder(parent: string, entry: Entry): Promise<string> {
    const { fs } = this.job;
    const [path] = await this.claim(parent, entry, async (path) => {
      // A folder stays open to its owner.
      await fs.mkdir(path, entry.mode | 0o700).catch(async (error) => {
        if (!hasCode(error, "EEXIST") || typeOf(await fs.stat(path, false)) !== "folder") throw error;
      });
    });
    if (!this.folders.has(path)) this.folders.set(path, [entry, entry.mode]);
    return path;
  }

  private async fillSparse(file: OpenFile, { stretches, size }: Data, chunks: Chunks): Promise<void> {
    let [next, position, left] = [0, 0, 0];
    for await (let chunk of chunks) {
      this.wrote(chunk.length);
      while (chunk.length > 0) {
        if (left === 0) [position, left] = stretches![next++];
        const length = Math.min(left, chunk.length);
        await file.write(chunk.subarray(0, length), position);
        [position, left, chunk] = [position + length, left - length, chunk.subarray(length)];
      }
    }
    await file.truncate(size);
  }

  private async fill(file: OpenFile, member: Data): Promise<void> {
    if (member.stretches) return await this.fillSparse(file, member, member.data());
    for await (const chunk of member.data()) {
      this.wrote(chunk.length);
      await file.write(chunk);
    }
  }

  /** Writes a file. One that cannot be written whole is removed. */
  async file(folder: string, entry: Entry, member: Data): Promise<void> {
    const { fs } = this.job;
    const mode = this.readOnly ? entry.mode & 0o555 | 0o400 : entry.mode;
    const [path, file] = await this.claim(folder, entry, (path) => fs.open(path, "create", mode));
    try {
      await this.fill(file, member).finally(() => file.close());
    } catch (error) {
      await this.remove(entry);
      throw error;
    }
    await fs.setTimes(path, member.time, member.time).catch(() => {});
  }

  /** Gives a file that was written a second name; or copies it, where there are no hard links. */
  async hardLink(folder: string, entry: Entry, original: Entry): Promise<void> {
    const { fs } = this.job;
    const from = this.placed.get(original);
    if (!from) throw new MemberError("it is a hard link to a file that was not extracted");
    if (await this.claim(folder, entry, (path) => fs.link(from, path)).catch(ignoring(...NO_HARD_LINKS))) return;
    await withFile(fs, from, "source", (source) => {
      return this.file(folder, entry, { ...entry, data: () => piecesOf(source, 1 << 20, () => {}) });
    });
  }

  /** Has a symbolic link made at the end. `label` is its path in the archive. */
  link(folder: string, entry: Entry, label: string): void {
    this.links.set(entry, [folder, label]);
  }

  /** Takes back a file or a link. */
  async remove(entry: Entry): Promise<void> {
    const path = this.placed.get(entry);
    this.links.delete(entry);
    this.placed.delete(entry);
    if (path) await this.job.fs.unlink(path);
  }

  private async makeLink(folder: string, entry: Entry, twin: string | undefined): Promise<string> {
    const { fs, paths, host } = this.job;
    // Only Linux links to the link itself, and not to what it leads to.
    if (twin && host.os === "linux") return (await this.claim(folder, entry, (path) => fs.link(twin, path)))[0];
    const target = host.os === "windows" ? entry.target.replaceAll("/", "\\") : entry.target;
    const toFolder = host.os === "windows" && this.folders.has(paths.resolve(folder, target));
    return (await this.claim(folder, entry, (path) => fs.symlink(target, path, toFolder)))[0];
  }

  /** Makes the links, and gives the folders their modes and times. */
  async finish(): Promise<void> {
    const { job } = this;
    const bySource = new Map<number, string>();
    for (const [entry, [folder, label]] of this.links) {
      job.advance(0, 0);
      const path = await this.makeLink(folder, entry, bySource.get(entry.source)).catch((error) =>
        this.skip(label, error)
      );
      if (!path) continue;
      bySource.set(entry.source, path);
      const times = { time: entry.time, atime: entry.time, timeNanos: undefined, atimeNanos: undefined };
      await job.fs.copyTimes?.(path, { ...await job.fs.stat(path, false), ...times }).catch(() => {});
    }
    for (const [path, [{ mode, time, source }, createdMode]] of this.folders) {
      // It gets no right that the umask withheld.
      const rights = mode === createdMode ? null : (await job.fs.stat(path, false)).mode & (mode | 0o2000) | 0o700;
      if (rights !== null) await job.fs.chmod(path, rights).catch(() => {});
      if (source >= 0) await job.fs.setTimes(path, time, time).catch(() => {});
    }
  }
}
