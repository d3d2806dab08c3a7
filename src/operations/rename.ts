// Renames one file, or many at once with swaps and chains among them.

import { randomId, statIfAny } from "../files/io.ts";
import { FileError, hasCode } from "../platform/errors.ts";
import { sameFile, typeOf } from "../state/listing.ts";
import { caseless } from "../text/path.ts";
import { ensureFolder } from "./create.ts";
import type { Job } from "./job.ts";
import { moveTo, refuseNesting } from "./move.ts";
import { checkName } from "./naming.ts";
import { trash } from "./trash.ts";

type Pair = readonly [from: string, to: string];

/** Whether `to` is just another spelling of `from`, on a disk that ignores case. */
export async function isRespelling({ fs }: Pick<Job, "fs">, from: string, to: string): Promise<boolean> {
  if (caseless(from) !== caseless(to)) return false;
  const taken = await statIfAny(fs, to);
  return !!taken && sameFile(taken, await fs.stat(from, false));
}

/** The renames in an order in which each new name is free. A ring of them goes by way of a spare name. */
async function ordered(job: Job, pairs: readonly Pair[]): Promise<Pair[]> {
  const { paths } = job;
  const depth = ([from]: Pair): number => from.split(paths.separator).length;
  const waiting = new Map(pairs.toSorted((a, b) => depth(b) - depth(a)));
  const result: Pair[] = [];
  for (const [first] of waiting) {
    const chain: Pair[] = [];
    for (let from = first; waiting.has(from); from = chain.at(-1)![1]) {
      chain.push([from, waiting.get(from)!]);
      waiting.delete(from);
    }
    const ring = chain.at(-1)![1] === first || await isRespelling(job, ...chain[0]);
    const spare = paths.join(paths.parent(first), `dlf-swap-${randomId()}`);
    if (ring) result.push([first, spare]);
    for (const [from, to] of chain.reverse()) result.push([ring && from === first ? spare : from, to]);
  }
  return result;
}

/** Clears the way for a rename that the person confirmed, and gives false when there is no trash for what is there. */
async function vacate(job: Job, from: string, to: string): Promise<boolean> {
  const taken = await statIfAny(job.fs, to);
  if (!taken) return true;
  if (typeOf(taken) === "folder" && (await job.fs.list(to)).count > 0) throw new FileError("ENOTEMPTY", to);
  await job.fs.stat(from, false);
  return await trash(job, to).then(() => true, (error) => {
    if (hasCode(error, "ENOTRASH")) return false;
    throw error;
  });
}

/** Renames. With `replace`, a file that has the new name goes to the trash. A failure is thrown. */
export async function renameAll(job: Job, pairs: readonly Pair[], replace: boolean): Promise<void> {
  for (const [, to] of pairs) checkName(job, to);
  for (const [from, to] of await ordered(job, pairs)) {
    const folder = job.paths.parent(to);
    if (folder !== job.paths.parent(from)) {
      await ensureFolder(job, folder);
      await refuseNesting(job, from, folder, "moved");
    }
    if (!replace || await vacate(job, from, to)) await moveTo(job, from, to);
    else {
      await job.fs.replace(from, to);
      job.steps.push({ op: "move", from, to });
    }
  }
  job.made.clear();
  for (const [, to] of pairs) job.made.add(to);
}
