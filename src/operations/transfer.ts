// Copies or moves one entry, within a file system or across two.

import { FileError, hasCode } from "../platform/errors.ts";
import { copyTree, syncFolder } from "./copy.ts";
import type { Job } from "./job.ts";
import { explained } from "./naming.ts";
import { EVERYTHING, styleOf } from "./rights.ts";
import { copyStep, isSpare, type Step } from "./steps.ts";
import { fingerprint, fingerprintOf, type Node, remove, scan } from "./tree.ts";

/** Something that is ready to get its final name. */
export interface Arrival {
  /** Where it is now. */
  readonly path: string;
  /** Whether it is all that its source was. */
  readonly whole: boolean;
  /** Renames it and journals that. Fails with EEXIST when the name is taken. */
  put(to: string): Promise<void>;
}

/** Chooses the final name and puts an arrival there. Gives the name, or null when the arrival is skipped. */
export type Publisher = (arrival: Arrival) => Promise<string | null>;

/** Publishes under exactly this name, which must be free. */
export function exactly(to: string): Publisher {
  return ({ put }) => put(to).then(() => to);
}

/** The arrival of what lies at `path`, for which `stepTo` tells the journal what putting it somewhere means. */
export function arrival(job: Job, path: string, whole: boolean, stepTo: (to: string) => Step): Arrival {
  return {
    path,
    whole,
    async put(to) {
      const step = stepTo(to);
      await job.log.take(step, () => job.fs.rename(path, to, isSpare(path))).catch(async (error) => {
        throw await explained(job, error, to, path);
      });
      job.links.published(path, to);
      job.took(step);
    },
  };
}

/** Copies a snapshot into a folder, under the name that `publish` gives it. */
export async function copy(
  job: Job,
  from: string,
  node: Node,
  folder: string,
  preserve: readonly string[],
  publish: Publisher,
): Promise<void> {
  const staged = await job.staging.pathIn(folder);
  const { print, whole } = await copyTree(job, from, node, staged, styleOf(preserve, false));
  await publish(arrival(job, staged, whole, (to) => copyStep(from, to, preserve, print, fingerprint(node))));
}

/** One entry on its way to another folder or name. */
export interface Journey {
  readonly from: string;
  readonly folder: string;
  readonly publish: Publisher;
  /** Whether a copy is of use when its source has to stay. Otherwise the move happens whole or not at all. */
  readonly keepsCopy?: boolean;
  /** The step, where it is no plain move. `copy` is as in `Move`. */
  readonly stepTo?: (to: string, copy?: string) => Step;
}

/** The source goes only after all of its copy is on the disk. */
async function moveAcross(job: Job, { from, folder, publish, keepsCopy, stepTo }: Required<Journey>): Promise<void> {
  const node = await scan(job, from, true);
  const staged = await job.staging.pathIn(folder);
  const { print, whole } = await copyTree(job, from, node, staged, styleOf(EVERYTHING, true));
  const partly = new FileError("EIO", from, "not all of it was copied, so it stays where it is");
  if (!whole && !keepsCopy) throw partly;
  const asCopy = (to: string): Step => copyStep(from, to, EVERYTHING, print, fingerprint(node));
  const to = await publish(arrival(job, staged, whole, whole ? (to) => stepTo(to, print) : asCopy));
  if (to === null) return;
  if (!whole) throw partly;
  const synced = await syncFolder(job, folder).then(() => true, job.note);
  if (synced && await remove(job, from, node, { onlyUnchanged: true, unlocks: true, counts: false })) {
    return job.moved(stepTo(to));
  }
  if (keepsCopy) return await job.log.amend(asCopy(to));
  if (await fingerprintOf(job, [from]).catch(() => "") === fingerprint(node)) {
    await job.fs.rename(to, staged);
    await job.log.keep(job.log.count - 1);
  }
  throw new FileError("EIO", from, "could not be removed, so it stays where it is");
}

/** Moves an entry into a folder, under the name that `publish` gives it. */
export async function move(job: Job, journey: Journey): Promise<void> {
  const { from, publish, stepTo = (to: string, copy?: string): Step => ({ op: "move", from, to, copy }) } = journey;
  try {
    const to = await publish(arrival(job, from, true, stepTo));
    if (to !== null) job.moved(stepTo(to));
  } catch (error) {
    if (!hasCode(error, "EXDEV")) throw error;
    await moveAcross(job, { keepsCopy: false, ...journey, stepTo });
  }
}

/** Moves `from` to exactly `to`, which must be free. */
export function moveTo(job: Job, from: string, to: string, stepTo?: Journey["stepTo"]): Promise<void> {
  return move(job, { from, folder: job.paths.parent(to), publish: exactly(to), stepTo });
}
