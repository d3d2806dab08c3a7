// Moves one entry, within a file system or across two.

import { FileError, hasCode } from "../platform/errors.ts";
import { sameFile, typeOf } from "../state/listing.ts";
import { copyTree, syncFolder } from "./copy.ts";
import type { Job } from "./job.ts";
import { fingerprint, remove, scan } from "./tree.ts";

/** Gives a file its final name by renaming `from`, and tells which name that is; null when it is skipped. */
export type Publisher = (from: string) => Promise<string | null>;

/** Throws when `folder` is `source` or lies inside it, by whatever links it is reached. */
export async function refuseNesting(job: Job, source: string, folder: string, verb: string): Promise<void> {
  const { fs, paths } = job;
  const stat = await fs.stat(source, false);
  if (typeOf(stat) !== "folder") return;
  const real = await fs.realPath(folder);
  let inside = paths.contains(await fs.realPath(source), real);
  // A bind mount, or another spelling on a disk that ignores case, shows only in the inode.
  for (
    let path = real;
    !inside && job.host.os !== "windows" && path !== paths.parent(path);
    path = paths.parent(path)
  ) {
    inside = sameFile(stat, await fs.stat(path, true));
  }
  if (inside) throw new FileError("EINVAL", source, `a folder cannot be ${verb} into itself`);
}

/**
 * Moves `from` into `folder` under the name that `publish` gives it, and records the step. Across file systems the
 * source goes only after all of its copy is on the disk.
 */
export async function move(job: Job, from: string, folder: string, publish: Publisher): Promise<void> {
  try {
    const to = await publish(from);
    if (to !== null) job.steps.push({ op: "move", from, to });
    return;
  } catch (error) {
    if (!hasCode(error, "EXDEV")) throw error;
  }
  const node = await scan(job, from, true);
  const staged = await job.staging.pathIn(folder);
  const copied = await copyTree(job, from, node, staged, { modes: true, times: true, durable: true });
  const to = await publish(staged);
  if (to === null) return;
  if (!copied.whole) {
    const recipe = { kind: "copy", sources: [from], preserve: ["mode", "timestamps"] } as const;
    job.steps.push({ op: "make", path: to, recipe, print: fingerprint(copied), sourcePrint: fingerprint(node) });
    throw new FileError("EIO", from, "not all of it was copied, so it stays where it is");
  }
  await syncFolder(job, folder);
  job.steps.push({ op: "move", from, to });
  await remove(job, from, node, { onlyUnchanged: true, unlocks: true, counts: false });
}

/** Moves `from` to exactly `to`, which must be free. */
export function moveTo(job: Job, from: string, to: string): Promise<void> {
  return move(job, from, job.paths.parent(to), (path) => job.fs.rename(path, to).then(() => to));
}
