// Takes back the last steps of a running operation, as if they had never been taken.

import { messageOf } from "../text/thrown.ts";
import type { Job } from "./job.ts";
import { inverseOf, type Step } from "./steps.ts";
import { moveTo } from "./transfer.ts";
import { takeFromTrash } from "./trash.ts";

function takeBack(job: Job, step: Step): Promise<void> {
  if (step.op === "move") return moveTo(job, step.to, step.from);
  if (step.op === "trash") return takeFromTrash(job, step.stored, step.path);
  // Beside those, renames and pastes only make folders before they know that all will go well.
  return job.log.take(inverseOf(step), () => job.fs.rmdir(step.path));
}

/** Takes back the last steps of the log, as far as it can. What it cannot is reported, and stays for undo. */
export async function rewind(job: Job, steps: readonly Step[]): Promise<void> {
  job.shields++;
  try {
    for (const step of steps.toReversed()) await job.log.back(() => takeBack(job, step));
  } catch (error) {
    job.errors.push(`not put back: ${messageOf(error)}`);
  } finally {
    job.shields--;
  }
}

/** Runs `work`, and takes its steps back when it fails. A session that is ending has no time for that. */
export function allOrNothing<T>(job: Job, work: () => Promise<T>): Promise<T> {
  const made = job.made.length;
  return job.log.watching(work, async (steps) => {
    if (job.supervisor.ending?.() && !job.spareOut) return;
    await rewind(job, steps);
    job.made.splice(made);
  });
}
