// Clears up after operations whose process is gone, and enters what they had done in the journal.

import type { DataFolder } from "../persist/data_folder.ts";
import type { OpenFile } from "../platform/file_system.ts";
import { allNames } from "../state/listing.ts";
import { messageOf } from "../text/thrown.ts";
import { Entry } from "./entry.ts";
import { settle } from "./in_doubt.ts";
import { idleJob, type Job } from "./job.ts";
import { commit, withJournal } from "./journal.ts";
import { rewind } from "./rewind.ts";
import { sweep } from "./staging.ts";
import { isLog, isSpare, type Step } from "./steps.ts";

/** An empty log that is younger than this may be one whose writer is about to lock it. */
const NEWBORN_MS = 60_000;

/** The logs that no process holds, each locked. */
async function orphans(data: DataFolder): Promise<[name: string, file: OpenFile][]> {
  const listing = await data.fs.list(data.path("dlf", "journal")).catch(() => null);
  if (!listing || !allNames(listing).some(isLog)) return [];
  return await withJournal(data, async (journal) => {
    const found: [string, OpenFile][] = [];
    for (const name of (await journal.names()).filter(isLog)) {
      const file = await data.fs.open(journal.path(name), "update", 0o600);
      const { size, time } = await file.stat();
      const isNewborn = name.endsWith(".running") && size === 0 && Date.now() - time < NEWBORN_MS;
      if (!isNewborn && await file.lock(false)) found.push([name, file]);
      else await file.close();
    }
    return found;
  });
}

/** The steps since a file was put under a spare name, if it is still there. */
async function openRing(entry: Entry): Promise<Step[]> {
  const ring: Step[] = [];
  for await (const steps of entry.backward(entry.count, entry.header.replay?.before)) {
    for (const step of steps) {
      if (step.op === "move" && isSpare(step.from) || step.op !== "move" && step.op !== "make") return [];
      if (step.op === "make" && step.recipe.kind !== "folder") return [];
      ring.push(step);
      if (step.op === "move" && isSpare(step.to)) return ring.reverse();
    }
  }
  return [];
}

function account({ log }: Job): string {
  const { title } = log.header;
  if (log.header.replay) {
    const verb = log.name.endsWith(".undoing") ? "undo" : "redo";
    return `interrupted: ${verb} of ${title}; undo and redo go on from where it stopped`;
  }
  if (/^(delete|purge) /.test(title)) return `interrupted: ${title}; what it removed cannot be brought back`;
  return `interrupted: ${title}; ${log.hasSteps ? "undo takes back the part that was done" : "it had changed nothing"}`;
}

async function recoverOne(job: Job, name: string, file: OpenFile): Promise<string[]> {
  const { log, data } = job;
  const path = data.path("dlf", "journal", name);
  const entry = await Entry.of(file, path);
  if (!entry) return await data.fs.unlink(path).then(() => []);
  log.resume(name, file, entry);
  if (entry.last) {
    const { at, steps, backing } = entry.last;
    const happened = await settle(job, steps);
    await (backing ? log.keep(at - happened.length) : log.keep(at, happened));
    await log.flush();
    await rewind(job, await openRing((await Entry.of(file, path))!));
  }
  await job.staging.close();
  await commit(log);
  return [...job.errors, account(job)];
}

/** Recovers every operation that was interrupted, and says which. `user` is as `Supervisor.accountId` gives it. */
export async function recover(data: DataFolder, user: string): Promise<string[]> {
  const messages: string[] = [];
  for (const [name, file] of await orphans(data)) {
    try {
      for (const message of await recoverOne(idleJob(data, user), name, file)) messages.push(message);
    } catch (error) {
      messages.push(`an interrupted operation cannot be cleared up: ${messageOf(error)}`);
    }
  }
  await sweep(data);
  return messages;
}
