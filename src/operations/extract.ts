// Unpacks an archive into a hidden folder, and names the result when it is whole.

import { statIfAny, withFile } from "../files/io.ts";
import { Cancelled, type Job } from "./job.ts";
import { ensureFolder } from "./create.ts";
import type { Publisher } from "./move.ts";
import { underFreeName } from "./naming.ts";
import { fingerprintOf } from "./tree.ts";
import { FileError, hasCode, ignoring } from "../platform/errors.ts";
import { allNames, typeOf } from "../state/listing.ts";
import { messageOf } from "../text/thrown.ts";
import { openArchive } from "../archive/formats.ts";
import type { Member } from "../archive/streams.ts";

/** Fills one folder from an archive. Links are made last and only in real folders, so nothing is written through one. */
class Unpacker {
  private readonly folders = new Map<string, Member | null>();
  private readonly links: [path: string, target: string][] = [];

  constructor(private readonly job: Job, private readonly archive: string, private readonly root: string) {
    this.folders.set(root, null);
  }

  private pathOf(name: string): string {
    const { paths } = this.job;
    const parts = name.split("/").filter((part) => part !== "" && part !== ".");
    const problem = name.startsWith("/") || parts.includes("..")
      ? "it would land outside the folder"
      : parts.map(paths.problem).find(Boolean);
    if (problem) throw new FileError("EINVAL", name, problem);
    return parts.reduce(paths.join, this.root);
  }

  private async folder(path: string): Promise<void> {
    const { fs, paths } = this.job;
    if (this.folders.has(path)) return;
    await this.folder(paths.parent(path));
    await fs.mkdir(path, 0o777).catch(ignoring("EEXIST"));
    if (typeOf(await fs.stat(path, false)) !== "folder") throw new FileError("ENOTDIR", path);
    this.folders.set(path, null);
  }

  private async file(path: string, member: Member): Promise<void> {
    const { job } = this;
    await withFile(job.fs, path, "create", async (file) => {
      for await (const chunk of member.data()) {
        await file.write(chunk);
        job.advance(0, 0);
      }
    }, member.mode & 0o777);
    await job.fs.setTimes(path, member.time, member.time).catch(() => {});
  }

  private async place(member: Member): Promise<void> {
    const { fs, paths } = this.job;
    const path = this.pathOf(member.name);
    if (member.type === "special") {
      throw new FileError("EINVAL", path, "devices, FIFOs and sparse members are not extracted");
    }
    if (member.type === "folder") return await this.folder(path).then(() => void this.folders.set(path, member));
    if (this.folders.has(path)) throw new FileError("EISDIR", path);
    await this.folder(paths.parent(path));
    if (member.type === "link") return void this.links.push([path, await member.target()]);
    const original = member.type === "hardlink" ? this.pathOf(await member.target()) : null;
    if (original === path) return;
    const create = (): Promise<void> => original ? fs.link(original, path) : this.file(path, member);
    // Of two members with one name the later counts, as in tar.
    if (await create().catch(ignoring("EEXIST")) === null) await fs.unlink(path).then(create);
  }

  /** Notes a member that cannot have its place. Any other failure means that the result would not be whole. */
  private skipped(name: string): (error: unknown) => void {
    return (error) => {
      if (!hasCode(error, "EINVAL", "ENOTDIR", "EISDIR", "EEXIST", "ENAMETOOLONG", "EILSEQ", "ENOENT", "EPERM")) {
        throw error;
      }
      this.job.note(`${this.archive}: skipped ${name}: ${(error as FileError).reason}`);
    };
  }

  async run(members: AsyncIterable<Member>): Promise<void> {
    const { job } = this;
    for await (const member of members) {
      await this.place(member).catch(this.skipped(member.name));
      job.advance(1, 0);
    }
    for (const [path, target] of this.links) {
      await job.fs.symlink(target, path, false).catch(this.skipped(path.slice(this.root.length + 1)));
    }
    for (const [path, member] of this.folders) {
      if (!member || path === this.root) continue;
      // A folder stays open to its owner, and gets no right that the umask withheld.
      await job.fs.chmod(path, (await job.fs.stat(path, false)).mode & member.mode & 0o777 | 0o700).catch(() => {});
      await job.fs.setTimes(path, member.time, member.time).catch(() => {});
    }
  }
}

/** Unpacks an archive in a folder, has `publish` name the result, and records the step. */
export async function extractTo(job: Job, archive: string, into: string, publish: Publisher): Promise<void> {
  const { fs, paths } = job;
  const stat = await fs.stat(archive, true);
  if (typeOf(stat) !== "file") throw new FileError("EINVAL", archive, `a ${typeOf(stat)} is no archive`);
  job.totalBytes += stat.size;
  const staged = await job.staging.pathIn(into);
  await withFile(fs, archive, "read", async (file) => {
    const { format, members } = await openArchive(file, (bytes) => job.advance(0, bytes), () => job.advance(0, 0));
    if (!members) {
      throw new FileError(
        "EINVAL",
        archive,
        `${format || "its format"} cannot be extracted; dlf reads zip, tar and tar.gz`,
      );
    }
    await fs.mkdir(staged, 0o777);
    await new Unpacker(job, archive, staged).run(members).catch((error) => {
      if (error instanceof Cancelled) throw error;
      throw new FileError(
        "EINVAL",
        archive,
        `not extracted: ${error instanceof FileError ? error.reason : messageOf(error)}`,
      );
    });
  });
  const names = allNames(await fs.list(staged));
  if (names.length === 0) throw new FileError("EINVAL", archive, "nothing in it was extracted");
  const result = names.length === 1 ? paths.join(staged, names[0]) : staged;
  const [print, sourcePrint] = [await fingerprintOf(job, [result]), await fingerprintOf(job, [archive])];
  const path = await publish(result);
  if (path) job.steps.push({ op: "make", path, recipe: { kind: "extract", sources: [archive] }, print, sourcePrint });
}

/** Unpacks an archive into a folder: its one top entry under that name, or several in a folder named after it. */
export async function extract(job: Job, archive: string, into: string): Promise<void> {
  const { fs, paths } = job;
  await ensureFolder(job, into);
  await extractTo(job, archive, into, async (result) => {
    const name = paths.parent(result) === into
      ? paths.name(archive).replace(/(?<=[^.])(\.tar)?\.[^.]+$/i, "")
      : paths.name(result);
    const isFolder = typeOf((await statIfAny(fs, result))!) === "folder";
    return await underFreeName(job, paths.join(into, name), isFolder, (path) => fs.rename(result, path));
  });
}
