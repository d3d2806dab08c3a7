// The operations that make or change one thing at a time.

import type { Recipe } from "./journal.ts";
import { FileError, hasCode } from "../platform/errors.ts";
import { typeOf } from "../state/listing.ts";
import { changeMode } from "../text/mode.ts";
import { makeFolders, statIfAny } from "../files/io.ts";
import type { Job } from "./job.ts";
import { moveTo } from "./move.ts";
import { checkName, underFreeName } from "./naming.ts";
import { dropRecord, originOf } from "./trash.ts";
import { fingerprintOf } from "./tree.ts";

/** Records that something was made. */
export async function recordMade(job: Job, path: string, recipe: Recipe): Promise<void> {
  const print = recipe.kind === "folder" ? "" : await fingerprintOf(job, [path]);
  const sourcePrint = "sources" in recipe ? await fingerprintOf(job, recipe.sources) : "";
  job.steps.push({ op: "make", path, recipe, print, sourcePrint });
  job.made.add(path);
}

/** Makes a folder and its parents where they are missing. */
export async function ensureFolder(job: Job, path: string): Promise<void> {
  const { fs, paths } = job;
  const stat = await statIfAny(fs, path, true);
  if (stat && typeOf(stat) === "folder") return;
  checkName(job, path);
  await ensureFolder(job, paths.parent(path));
  if ((await makeFolders(fs, paths, path, 0o777)).length === 0) throw new FileError("EEXIST", path);
  await recordMade(job, path, { kind: "folder", mode: (await fs.stat(path, false)).mode & 0o7777 });
}

/** Makes a folder that must be new. */
export async function makeFolder(job: Job, path: string): Promise<void> {
  if (await statIfAny(job.fs, path)) throw new FileError("EEXIST", path);
  await ensureFolder(job, path);
}

/** Makes an empty file, or sets the times of what is there to now. */
export async function touch(job: Job, path: string): Promise<void> {
  const { fs } = job;
  if (await statIfAny(fs, path)) {
    const { time: before } = await fs.stat(path, true);
    await fs.setTimes(path, Date.now(), Date.now());
    job.steps.push({ op: "touch", path, before, after: (await fs.stat(path, true)).time });
    return void job.made.add(path);
  }
  checkName(job, path);
  await ensureFolder(job, job.paths.parent(path));
  await (await fs.open(path, "create")).close();
  await recordMade(job, path, { kind: "file" });
}

/** Changes a file's mode. */
export async function chmod(job: Job, path: string, change: string): Promise<void> {
  const stat = await job.fs.stat(path, true);
  await job.fs.chmod(path, changeMode(stat.mode, change, typeOf(stat) === "folder"));
  job.steps.push({
    op: "chmod",
    path,
    before: stat.mode & 0o7777,
    after: (await job.fs.stat(path, true)).mode & 0o7777,
  });
}

/** Links to a file from a folder, under a free name. */
export async function link(job: Job, kind: "symlink" | "hardlink", source: string, into: string): Promise<void> {
  const { fs, paths } = job;
  const own = typeOf(await fs.stat(source, false));
  const toFolder = await fs.stat(source, true).then(typeOf, () => own) === "folder";
  if (kind === "hardlink" && own === "folder") throw new FileError("EISDIR", source, "a folder cannot have hard links");
  const create = (path: string): Promise<void> =>
    kind === "symlink" ? fs.symlink(source, path, toFolder) : fs.link(source, path);
  const path = await underFreeName(job, paths.join(into, paths.name(source)), toFolder, create).catch((error) => {
    throw hasCode(error, "EXDEV")
      ? new FileError("EXDEV", source, "a hard link cannot reach another file system")
      : error;
  });
  await recordMade(job, path, kind === "symlink" ? { kind, target: source, toFolder } : { kind, sources: [source] });
}

/** Takes a file out of the trash to `path`, which must be free, and records the step. */
export async function takeFromTrash(job: Job, stored: string, path: string): Promise<void> {
  await moveTo(job, stored, path);
  job.steps.splice(-1, 1, { op: "trash", path, stored, inode: "", inverse: true });
  job.made.add(path);
  await dropRecord(job, stored).catch(job.note);
}

/** Puts a file from the trash back where it came from. */
export async function restore(job: Job, stored: string): Promise<void> {
  const record = await originOf(job, stored);
  if (!await statIfAny(job.fs, stored)) throw new FileError("ENOENT", stored, "is no longer in the trash");
  if (!record) throw new FileError("EINVAL", stored, "no record tells where it came from; cut and paste it instead");
  if (await statIfAny(job.fs, record.origin)) {
    throw new FileError("EEXIST", record.origin, "already exists, so the file stays in the trash");
  }
  await ensureFolder(job, job.paths.parent(record.origin));
  await takeFromTrash(job, stored, record.origin);
}
