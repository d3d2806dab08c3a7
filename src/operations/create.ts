// The operations that make or change one thing at a time.

import { statIfAny } from "../files/io.ts";
import { FileError, hasCode } from "../platform/errors.ts";
import { typeOf } from "../state/listing.ts";
import { changeMode } from "../text/mode.ts";
import type { Job } from "./job.ts";
import { checkName, explained, underFreeName } from "./naming.ts";
import { type Change, folderStep, type Make, type Recipe } from "./steps.ts";
import { originOf, takeFromTrash } from "./trash.ts";
import { fingerprintOf, linkPrint } from "./tree.ts";

/** Makes a folder, an empty file or a link, each of which is one call. Fails with EEXIST when the name is taken. */
export async function create(job: Job, path: string, recipe: Recipe): Promise<void> {
  const { fs, log } = job;
  const sourcePrint = recipe.kind === "hardlink" ? await fingerprintOf(job, recipe.sources) : "";
  const print = recipe.kind === "symlink" ? linkPrint(recipe.target) : sourcePrint;
  const step: Make = { op: "make", path, recipe, print, sourcePrint };
  await log.take(step, async () => {
    if (recipe.kind === "folder") await fs.mkdir(path, recipe.mode);
    else if (recipe.kind === "symlink") await fs.symlink(recipe.target, path, recipe.toFolder);
    else if (recipe.kind === "hardlink") await fs.link(recipe.sources[0], path);
    else await (await fs.open(path, "create")).close();
  }).catch(async (error) => {
    throw await explained(job, error, path);
  });
  job.took(step);
  // The system has the last word on these.
  if (recipe.kind === "folder") await log.amend(folderStep(path, (await fs.stat(path, false)).mode));
  else if (recipe.kind !== "hardlink") await log.amend({ ...step, print: await fingerprintOf(job, [path]) });
}

/** Makes a folder and its parents where they are missing. */
export async function ensureFolder(job: Job, path: string): Promise<void> {
  const stat = await statIfAny(job.fs, path, true);
  if (stat && typeOf(stat) === "folder") return;
  if (stat) throw new FileError("ENOTDIR", path);
  checkName(job, path);
  await ensureFolder(job, job.paths.parent(path));
  await create(job, path, { kind: "folder", mode: 0o777 });
}

/** Makes a folder that must be new. */
export async function makeFolder(job: Job, path: string): Promise<void> {
  if (await statIfAny(job.fs, path)) throw new FileError("EEXIST", path);
  await ensureFolder(job, path);
}

/** Sets a file's mode, or its time. `atime` is set with the time if it is given. */
export async function change(job: Job, op: Change["op"], path: string, after: number, atime?: number): Promise<void> {
  const { fs, log } = job;
  const read = async (): Promise<number> => {
    const { mode, time } = await fs.stat(path, true);
    return op === "chmod" ? mode & 0o7777 : time;
  };
  const step = { op, path, before: await read(), after };
  await log.take(step, async () => {
    if (op === "chmod") await fs.chmod(path, after);
    else await fs.setTimes(path, atime ?? (await fs.stat(path, true)).atime, after);
  });
  const kept = await read();
  if (kept !== after) await log.amend({ ...step, after: kept });
  if (op === "chmod" && job.host.os !== "windows" && kept !== after) job.notKept.add("permissions");
}

/** Makes an empty file, or sets the times of what is there to now. */
export async function touch(job: Job, path: string): Promise<void> {
  if (await statIfAny(job.fs, path)) {
    await change(job, "touch", path, Date.now(), Date.now());
    return job.took({ op: "touch", path, before: 0, after: 0 });
  }
  checkName(job, path);
  await ensureFolder(job, job.paths.parent(path));
  await create(job, path, { kind: "file" });
}

/** Changes a file's mode, as in `644` or `u+x`. */
export async function chmod(job: Job, path: string, mode: string): Promise<void> {
  const stat = await job.fs.stat(path, true);
  await change(job, "chmod", path, changeMode(stat.mode, mode, typeOf(stat) === "folder"));
}

/** Links to a file from a folder, under a free name. */
export async function link(job: Job, kind: "symlink" | "hardlink", source: string, into: string): Promise<void> {
  const { fs, paths } = job;
  const own = typeOf(await fs.stat(source, false));
  const toFolder = await fs.stat(source, true).then(typeOf, () => own) === "folder";
  if (kind === "hardlink" && own === "folder") throw new FileError("EISDIR", source, "a folder cannot have hard links");
  const recipe: Recipe = kind === "symlink" ? { kind, target: source, toFolder } : { kind, sources: [source] };
  const wanted = paths.join(into, paths.name(source));
  await underFreeName(job, wanted, toFolder, (path) => create(job, path, recipe)).catch((error) => {
    if (hasCode(error, "EXDEV")) throw new FileError("EXDEV", source, "a hard link cannot reach another file system");
    throw hasCode(error, "ENOSYS") ? new FileError("ENOTSUP", wanted, "this file system cannot hold links") : error;
  });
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
