// Takes the steps of an operation back, or takes them again.

import { type Entry, type Side, type Step, withJournal } from "./journal.ts";
import { FileError } from "../platform/errors.ts";
import { typeOf } from "../state/listing.ts";
import { caseless } from "../text/path.ts";
import { recordMade, takeFromTrash } from "./create.ts";
import { statIfAny } from "../files/io.ts";
import type { Job } from "./job.ts";
import { moveTo, type Publisher } from "./move.ts";
import { copy } from "./paste.ts";
import { trash } from "./trash.ts";
import { fingerprint, fingerprintOf, remove, scan } from "./tree.ts";

type Make = Step & { op: "make" };

const refusal = (path: string, reason: string): FileError => new FileError("EINVAL", path, reason);

/** Whether going this way does what the step's name says, and not its opposite. */
function goesForward(step: Step, redo: boolean): boolean {
  return redo !== ("inverse" in step && step.inverse === true);
}

async function requireUnchanged(job: Job, { path, recipe, print, sourcePrint }: Make): Promise<void> {
  if (await fingerprintOf(job, [path]) !== print) throw refusal(path, "has changed since");
  if ("sources" in recipe && await fingerprintOf(job, recipe.sources).catch(() => "") !== sourcePrint) {
    throw refusal(path, `may be the only copy, since ${recipe.sources[0]} has changed or gone`);
  }
}

/** Throws the reason why the steps cannot all be taken, judging each by the disk as the ones before would leave it. */
async function check(job: Job, steps: readonly Step[], redo: boolean): Promise<void> {
  const { fs, paths } = job;
  const planned = new Map<string, boolean>();
  /** Whether a path will exist, or null when it lies in a folder that is yet to be moved there. */
  const exists = async (path: string): Promise<boolean | null> => {
    if (planned.has(path)) return planned.get(path)!;
    for (let above = path; above !== paths.parent(above);) if (planned.has(above = paths.parent(above))) return null;
    return await statIfAny(fs, path) !== null;
  };
  const takes = async (path: string): Promise<void> => {
    if (await exists(path) === false) throw refusal(path, "is no longer there");
    planned.set(path, false);
  };
  const gives = async (path: string): Promise<void> => {
    if (await exists(path)) throw refusal(path, "exists, and would be overwritten");
    if (await exists(paths.parent(path)) === false) throw refusal(paths.parent(path), "is no longer there");
    planned.set(path, true);
  };
  for (const step of steps) {
    const forward = goesForward(step, redo);
    if (step.op === "move") {
      await takes(forward ? step.from : step.to);
      // On a disk that ignores case, the name that was just left also answers to the other spelling.
      const spelled = [...planned.keys()].slice(-2).find((path) =>
        caseless(path) === caseless(forward ? step.to : step.from)
      );
      if (!spelled || planned.get(spelled)) await gives(forward ? step.to : step.from);
      planned.set(forward ? step.to : step.from, true);
    } else if (step.op === "trash") {
      if (!forward && (await statIfAny(fs, step.stored))?.inode !== step.inode) {
        throw refusal(step.path, "is no longer in the trash");
      }
      await (forward ? takes : gives)(step.path);
    } else if (step.op === "make") {
      await (forward ? gives : takes)(step.path);
      if (!forward && step.recipe.kind !== "folder") await requireUnchanged(job, step);
      if (!forward && step.recipe.kind === "folder") await requireEmptied(job, step.path, planned);
    } else {
      const { mode, time } = await fs.stat(step.path, true);
      const value = step.op === "chmod" ? mode & 0o7777 : time;
      const folder = step.op === "touch" && typeOf(await fs.stat(step.path, true)) === "folder";
      if (!redo && !folder && Math.abs(value - step.after) >= 1) throw refusal(step.path, "has changed since");
    }
  }
}

async function requireEmptied(job: Job, folder: string, planned: ReadonlyMap<string, boolean>): Promise<void> {
  const { children } = await scan(job, folder, false);
  if (!children || children.some(({ name }) => planned.get(job.paths.join(folder, name)) !== false)) {
    throw refusal(folder, "is not empty");
  }
}

async function make(job: Job, { path, recipe }: Make): Promise<void> {
  const { fs } = job;
  const publish: Publisher = (staged) => fs.rename(staged, path).then(() => path);
  switch (recipe.kind) {
    case "copy":
      return await copy(
        job,
        recipe.sources[0],
        await scan(job, recipe.sources[0], true),
        path,
        recipe.preserve,
        publish,
      );
    case "extract":
      return await (await import("./extract.ts")).extractAgain(job, recipe, path);
    case "compress":
      return await (await import("./compress.ts")).compressAgain(job, recipe.sources, path);
    case "folder":
      await fs.mkdir(path, recipe.mode);
      await fs.chmod(path, recipe.mode).catch(() => {});
      break;
    case "file":
      await (await fs.open(path, "create")).close();
      break;
    case "symlink":
      await fs.symlink(recipe.target, path, recipe.toFolder);
      break;
    case "hardlink":
      await fs.link(recipe.sources[0], path);
  }
  await recordMade(job, path, recipe);
}

async function unmake(job: Job, { path, recipe, print }: Make): Promise<void> {
  if (recipe.kind === "folder") return await job.fs.rmdir(path);
  const node = await scan(job, path, false);
  if (fingerprint(node) !== print) throw refusal(path, "has changed since");
  if (!await remove(job, path, node, { onlyUnchanged: true, unlocks: true, counts: false })) {
    throw refusal(path, "is not removed whole");
  }
}

/** Takes one step, and gives it as it has to be remembered now. */
async function take(job: Job, step: Step, redo: boolean): Promise<Step> {
  const forward = goesForward(step, redo);
  const { fs } = job;
  if (step.op === "move") await (forward ? moveTo(job, step.from, step.to) : moveTo(job, step.to, step.from));
  else if (step.op === "trash") await (forward ? trash(job, step.path) : takeFromTrash(job, step.stored, step.path));
  else if (step.op === "make") await (forward ? make : unmake)(job, step);
  else if (step.op === "chmod") await fs.chmod(step.path, redo ? step.after : step.before);
  else {
    const { atime, time } = await fs.stat(step.path, true);
    await fs.setTimes(step.path, atime, redo ? step.after : step.before);
    if (redo) return { ...step, before: time };
  }
  const appears = step.op === "move"
    ? (forward ? step.to : step.from)
    : step.op === "make" && forward
    ? step.path
    : null;
  if (appears) job.made.add(appears);
  return forward && (step.op === "trash" || step.op === "make") ? { ...step, ...job.steps.at(-1)! } as Step : step;
}

/** Takes back the steps that a failed operation has taken, as far as it can, and leaves the rest in `job.steps`. */
export async function rollBack(job: Job): Promise<void> {
  const steps = job.steps.splice(0);
  try {
    for (; steps.length > 0; steps.pop()) await take(job, steps.at(-1)!, false);
  } catch (error) {
    job.errors.push(`not put back: ${(error as Error).message}`);
  }
  job.steps.length = 0;
  for (const step of steps) job.steps.push(step);
  job.made.clear();
}

/** Undoes the last operation, or redoes the last one that was undone, and says what it did. */
export function replay(job: Job, redo: boolean): Promise<string> {
  const [source, target]: Side[] = redo ? ["undone", "done"] : ["done", "undone"];
  return withJournal(job.data, async (journal) => {
    const number = (await journal.numbers(source)).at(redo ? 0 : -1);
    if (number === undefined) throw new Error(`nothing to ${redo ? "redo" : "undo"}`);
    const { title, steps } = (await journal.read(number, source))!;
    const inOrder = (list: readonly Step[]): Step[] => redo ? [...list] : list.toReversed();
    const pending = inOrder(steps);
    await check(job, pending, redo).catch((error) => {
      throw error instanceof FileError
        ? new Error(`cannot ${redo ? "redo" : "undo"} ${title}: ${error.message}`)
        : error;
    });
    const taken = inOrder((await journal.read(number, target))?.steps ?? []);
    let count = 0;
    try {
      for (; count < pending.length; count++) {
        job.advance(0, 0);
        taken.push(await take(job, pending[count], redo));
      }
    } finally {
      // When a step fails after all, the operation is split, so that each part can still go its way.
      await journal.write(number, source, { title, steps: inOrder(pending.slice(count)) });
      await journal.write(number, target, { title, steps: inOrder(taken) });
    }
    return `${redo ? "Redid" : "Undid"} ${title}`;
  });
}

/** Drops the last operation from the journal, and says so. */
export function forget(job: Job): Promise<string> {
  return withJournal(job.data, async (journal) => {
    const number = (await journal.numbers("done")).at(-1);
    if (number === undefined) throw new Error("nothing to forget");
    const entry: Entry | null = await journal.read(number, "done").catch(() => null);
    await journal.write(number, "done", { title: "", steps: [] });
    return `Forgot ${entry?.title ?? "an entry that could not be read"}`;
  });
}
