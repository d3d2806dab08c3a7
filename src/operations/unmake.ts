// Removes what an operation has made, but never the last copy of anything.

import { statIfAny } from "../files/io.ts";
import { FileError } from "../platform/errors.ts";
import { sameFile, typeOf } from "../state/listing.ts";
import { caseless } from "../text/path.ts";
import { leading, runOf, statsIn, takeAll, untilFailure } from "./batches.ts";
import { holds, sameFolder } from "./identity.ts";
import type { Job } from "./job.ts";
import type { Make, Step } from "./steps.ts";
import { fingerprint, fingerprintOf, type Node, remove, scan, sourcesOf } from "./tree.ts";

/** The reason why a step cannot be taken. */
export function refusal(path: string, reason: string): FileError {
  return new FileError("EINVAL", path, reason);
}

/** Throws unless what something was made from is as it was, and would outlive it. Gives the paths of those files. */
async function requireSources(job: Job, { path, recipe, sourcePrint }: Make): Promise<readonly string[]> {
  if (!("sources" in recipe)) return [];
  const only = refusal(path, `may be the only copy, since ${recipe.sources[0]} has changed or gone`);
  const sources = await sourcesOf(job, recipe).catch(() => []);
  const matches = async (paths: readonly string[]): Promise<boolean> =>
    await fingerprintOf(job, paths).catch(() => "") === sourcePrint;
  // Format 1 has the fingerprint of a link to an archive, and not the archive's.
  if (!await matches(sources) && !(recipe.kind === "extract" && sources.length > 0 && await matches(recipe.sources))) {
    throw only;
  }
  for (const source of sources) {
    if (await holds(job, path, source) || await holds(job, source, path)) throw only;
    // One file may be mounted onto another.
    const stat = await job.fs.stat(source, false);
    if (job.host.os !== "windows" && stat.links === 1 && sameFile(stat, await job.fs.stat(path, false))) throw only;
  }
  return sources;
}

/** Throws unless something that is no folder of dlf's making may be removed. Gives its snapshot and its sources. */
export async function removable(job: Job, step: Make, counts: boolean): Promise<[Node, readonly string[]]> {
  const node = await scan(job, step.path, counts);
  if (fingerprint(node) !== step.print) throw refusal(step.path, "has changed since");
  return [node, await requireSources(job, step)];
}

/** The leading steps that remove a copy of a file from one folder, as far as they may be taken. */
export async function removableCopies(job: Job, steps: readonly Step[]): Promise<Make[]> {
  const copies = leading(steps, (step) => step.op === "make" && step.inverse && step.recipe.kind === "copy" && step);
  const run = runOf(job, copies.map(({ path, recipe }) => ["sources" in recipe ? recipe.sources[0] : "", path]));
  if (run.names.length < 2) return [];
  const isBeside = await sameFolder(job, run.from, run.to).catch(() => true);
  const [sources, made] = [await statsIn(job, run.from, run.names), await statsIn(job, run.to, run.newNames)];
  return leading(run.names, (name, i) => {
    const [source, copy, step] = [sources[i], made[i], copies[i]];
    if (!source || !copy || typeOf(copy) !== "file" || sameFile(source, copy)) return false;
    if (isBeside && caseless(name) === caseless(run.newNames[i])) return false;
    return fingerprint({ name, stat: copy }) === step.print &&
      fingerprint({ name, stat: source }) === step.sourcePrint && step;
  });
}

/** Takes the leading steps that `removableCopies` allows, and tells how many. */
export async function unmakeTogether(job: Job, steps: readonly Step[]): Promise<number> {
  const copies = await removableCopies(job, steps);
  const unlinkAll = (): Promise<number> => untilFailure(0, copies.length, (i) => job.fs.unlink(copies[i].path));
  const { length: done } = await takeAll(job, copies, unlinkAll);
  job.files += done;
  return done;
}

/** A tree leaves its name in one step, so that a kill never leaves half of it there. */
async function removeTree(job: Job, path: string, node: Node, sources: readonly string[]): Promise<void> {
  const { fs, paths } = job;
  const hidden = await job.staging.pathIn(paths.parent(path));
  // A full disk may have no room for a new name.
  const place = await fs.rename(path, hidden).then(() => hidden, () => path);
  job.shields++;
  try {
    for (const source of sources) if (!await statIfAny(fs, source)) throw refusal(path, "is the only copy");
    if (!await remove(job, place, node, { onlyUnchanged: true, unlocks: true, counts: true })) {
      throw refusal(path, "is not removed whole");
    }
  } catch (error) {
    if (place === hidden && !await fs.rename(hidden, path).then(() => true, () => false)) {
      await job.staging.abandon(hidden);
      job.note(`${path}: what is left of it is in ${hidden}`);
    }
    throw error;
  } finally {
    job.shields--;
  }
}

/** Takes a step that removes something. */
export async function unmake(job: Job, step: Make): Promise<void> {
  const { fs, log } = job;
  if (step.recipe.kind === "folder") return await log.take(step, () => fs.rmdir(step.path));
  const { totalBytes } = job;
  const [node, sources] = await removable(job, step, true);
  job.totalBytes = totalBytes;
  await log.take(step, () => node.children ? removeTree(job, step.path, node, sources) : fs.unlink(step.path));
  if (!node.children) job.files++;
}
