// Renames one file, or many at once.

import { statIfAny } from "../files/io.ts";
import { FileError, hasCode } from "../platform/errors.ts";
import { typeOf } from "../state/listing.ts";
import type { Pair } from "./batches.ts";
import { ensureFolder } from "./create.ts";
import { located, refuseNesting, refuseSelfReplacing } from "./identity.ts";
import type { Job } from "./job.ts";
import { checkName } from "./naming.ts";
import { ordered, survey } from "./rename_plan.ts";
import { allOrNothing } from "./rewind.ts";
import { moveTo } from "./transfer.ts";
import { trash } from "./trash.ts";

/** Renames over a file, as the person has confirmed. That file goes to the trash, where there is one. */
async function renameOver(job: Job, from: string, taken: string, to: string): Promise<void> {
  const { fs } = job;
  const existing = await statIfAny(fs, taken);
  if (!existing) return await moveTo(job, from, to);
  if (typeOf(existing) === "folder" && (await fs.list(taken)).count > 0) throw new FileError("ENOTEMPTY", to);
  await refuseSelfReplacing(job, from, taken);
  try {
    await trash(job, taken);
  } catch (error) {
    if (!hasCode(error, "ENOTRASH")) throw error;
    const step = { op: "move", from, to } as const;
    await job.log.take(step, () => fs.replace(from, to));
    return job.moved(step);
  }
  await moveTo(job, from, to);
}

/** Renames all or none. With `replace`, a file that has a new name makes way. A failure is thrown. */
export async function renameAll(job: Job, pairs: readonly Pair[], replace: boolean): Promise<void> {
  const { paths } = job;
  for (const [, to] of pairs) checkName(job, to);
  const planned = await survey(job, pairs, replace);
  const sources = new Set(planned.map(({ from }) => from));
  const renames = ordered(paths, planned);
  // The new path of each file that has been renamed, whose folder may have been renamed in turn.
  const renamed = new Map<string, string>();
  const now = (path: string): string => path === paths.parent(path) ? path : within(renamed.get(path) ?? path);
  const within = (path: string): string => paths.join(now(paths.parent(path)), paths.name(path));
  job.totalFiles = renames.length;
  await allOrNothing(job, async () => {
    for (const { from: source, to: wanted, occupant } of renames) {
      job.advance(0, 0);
      const from = now(source);
      let [target, to] = [wanted, within(wanted)];
      if (paths.parent(to) !== paths.parent(from)) {
        await ensureFolder(job, paths.parent(to));
        await refuseNesting(job, from, paths.parent(to), "moved");
        // A path that goes through the file itself, and on by a link, ends with this rename.
        if (paths.contains(from, to)) target = to = await located(job, to);
      }
      const replaces = occupant !== null && !sources.has(occupant);
      await job.counting(() => replaces ? renameOver(job, from, within(occupant), to) : moveTo(job, from, to));
      renamed.set(source, target);
    }
  });
  job.made.splice(0, Infinity, ...pairs.slice(0, 100).map(([from]) => now(from)));
}
