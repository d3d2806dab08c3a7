// Takes the steps of an operation back, or takes them again.

import { FileError } from "../platform/errors.ts";
import type { OpenFile } from "../platform/file_system.ts";
import { copyTogether, inBatches, leading, moveTogether, runOf } from "./batches.ts";
import { change, create } from "./create.ts";
import type { Entry } from "./entry.ts";
import { Forecast } from "./forecast.ts";
import type { Job } from "./job.ts";
import { type Side, withJournal } from "./journal.ts";
import { inverseOf, isSpare, type Make, type Step } from "./steps.ts";
import { copy, exactly, moveTo } from "./transfer.ts";
import { takeFromTrash, trash } from "./trash.ts";
import { scan } from "./tree.ts";
import { unmake, unmakeTogether } from "./unmake.ts";

async function make(job: Job, { path, recipe }: Make): Promise<void> {
  switch (recipe.kind) {
    case "copy": {
      const [from] = recipe.sources;
      return await copy(job, from, await scan(job, from, true), job.paths.parent(path), recipe.preserve, exactly(path));
    }
    case "extract":
      return await (await import("./extract.ts")).extractAgain(job, recipe, path);
    case "compress":
      return await (await import("./compress.ts")).compressAgain(job, recipe.sources, path);
    default:
      await create(job, path, recipe);
      if (recipe.kind === "folder") await job.fs.chmod(path, recipe.mode).catch(() => {});
  }
}

function take(job: Job, step: Step): Promise<void> {
  if (step.op === "move") return moveTo(job, step.from, step.to);
  if (step.op === "trash") return step.inverse ? takeFromTrash(job, step.stored, step.path) : trash(job, step.path);
  if (step.op === "make") return step.inverse ? unmake(job, step) : make(job, step);
  return change(job, step.op, step.path, step.after);
}

/** Takes the leading steps that are alike, and tells how many. */
function takeTogether(job: Job, steps: readonly Step[]): Promise<number> {
  const [first] = steps;
  if (first.op !== "make") {
    const moves = leading(
      steps,
      (step) => step.op === "move" && !isSpare(step.from) && !isSpare(step.to) && [step.from, step.to] as const,
    );
    return moveTogether(job, runOf(job, moves));
  }
  if (first.inverse || first.recipe.kind !== "copy") return unmakeTogether(job, steps);
  const { preserve } = first.recipe;
  const copies = leading(steps, (step) => {
    if (step.op !== "make" || step.inverse || step.recipe.kind !== "copy") return false;
    return step.recipe.preserve.join() === preserve.join() && [step.recipe.sources[0], step.path] as const;
  });
  return copyTogether(job, runOf(job, copies), preserve);
}

/** Opens the entry that is next, and begins the log that keeps other instances away from it. */
function claim(job: Job, redo: boolean): Promise<{ entry: Entry; file: OpenFile }> {
  const [source, target]: Side[] = redo ? ["undone", "done"] : ["done", "undone"];
  return withJournal(job.data, async (journal) => {
    await journal.requireIdle();
    const number = (await journal.numbers(source)).at(redo ? 0 : -1);
    if (number === undefined) throw new Error(`nothing to ${redo ? "redo" : "undo"}`);
    const before = await journal.with(number, target, (entry) => entry.count) ?? 0;
    const opened = (await journal.open(number, source))!;
    const { header, count } = opened.entry;
    await job.log.begin(`${number}.${redo ? "redoing" : "undoing"}`, header.title, { left: count, before });
    return opened;
  });
}

/** Throws the reason why the steps of an entry cannot all be taken back. */
async function check(job: Job, entry: Entry, redo: boolean): Promise<void> {
  const forecast = new Forecast(job, redo, entry.count);
  for await (const steps of entry.backward()) await forecast.add(steps.map(inverseOf));
}

/**
 * Undoes the last operation, or redoes the last one that was undone, and says what it did. After a failure or a cancel
 * the operation is split, so that each part can still go its way.
 */
export async function replay(job: Job, redo: boolean): Promise<string> {
  const { entry, file } = await claim(job, redo);
  const { title } = entry.header;
  try {
    job.totalFiles = entry.count;
    // A lone removal looks at the same things before it begins, and a second look at a large tree would take long.
    const [only] = entry.count === 1 && entry.last?.at === 0 ? entry.last.steps : [];
    const isLoneRemoval = only?.op === "make" && !only.inverse && only.recipe.kind !== "folder";
    if (!isLoneRemoval) await check(job, entry, redo);
    job.restartClock();
    for await (const steps of entry.backward()) {
      const alone = (step: Step): Promise<void> => job.counting(() => take(job, step));
      await inBatches(job, steps.map(inverseOf), (batch) => takeTogether(job, batch), alone);
    }
    return `${redo ? "Redid" : "Undid"} ${title}`;
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    const verb = redo ? "redo" : "undo";
    throw new Error(`cannot ${verb} ${job.log.hasSteps ? "the rest of " : ""}${title}: ${error.message}`);
  } finally {
    await file.close();
  }
}

/** Drops the last operation from the journal, and says so. */
export function forget(job: Job): Promise<string> {
  return withJournal(job.data, async (journal) => {
    await journal.requireIdle();
    const number = (await journal.numbers("done")).at(-1);
    if (number === undefined) throw new Error("nothing to forget");
    const title = await journal.with(number, "done", (entry) => entry.header.title).catch(() => null);
    await journal.drop(number, "done");
    return `Forgot ${title ?? "an entry that could not be read"}`;
  });
}
