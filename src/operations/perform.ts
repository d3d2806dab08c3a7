// Carries out a file operation from start to end.

import type { DataFolder } from "../persist/data_folder.ts";
import type { Operation, Outcome, Policy } from "../state/task_services.ts";
import { plural } from "../text/format.ts";
import { messageOf } from "../text/thrown.ts";
import { chmod, link, makeFolder, restore, touch } from "./create.ts";
import { Cancelled, Job, type Supervisor } from "./job.ts";
import { withJournal } from "./journal.ts";
import { paste } from "./paste.ts";
import { renameAll } from "./rename.ts";
import { outermostFirst, purge, trash } from "./trash.ts";
import { type Node, remove, scan } from "./tree.ts";
import { forget, replay, rollBack } from "./undo.ts";

async function each(job: Job, sources: readonly string[], work: (path: string) => Promise<void>): Promise<void> {
  job.totalFiles ||= sources.length;
  for (const path of sources) {
    job.advance(0, 0);
    await work(path).catch(job.note);
    job.files++;
  }
}

async function removeAll(job: Job, sources: readonly string[]): Promise<void> {
  const { paths } = job;
  const chosen = new Set(sources);
  const covered = (path: string): boolean =>
    paths.parent(path) !== path && (chosen.has(paths.parent(path)) || covered(paths.parent(path)));
  const nodes: [string, Node][] = [];
  // What lies in another source goes first, since it may be reached through a link that is about to go.
  for (const path of [...sources.filter(covered).sort().reverse(), ...sources.filter((path) => !covered(path))]) {
    await scan(job, path, true).then(async (node) => {
      if (covered(path)) await remove(job, path, node, { onlyUnchanged: false, unlocks: false, counts: true });
      else nodes.push([path, node]);
    }).catch(job.note);
  }
  job.totalBytes = 0;
  for (const [path, node] of nodes) {
    await remove(job, path, node, { onlyUnchanged: false, unlocks: false, counts: true });
  }
}

/** Does the work, and gives what to say when all went well. */
async function work(job: Job, operation: Operation, subject: string): Promise<string> {
  switch (operation.kind) {
    case "copy":
    case "move":
      await paste(job, operation.kind, operation.sources, operation.into);
      return `${operation.kind === "copy" ? "Copied" : "Moved"} successfully${
        job.skipped ? `; skipped ${job.skipped}` : ""
      }`;
    case "symlink":
    case "hardlink":
      await each(job, operation.sources, (path) => link(job, operation.kind as "symlink", path, operation.into));
      return `Linked ${subject}`;
    case "extract":
      return await (await import("./extract.ts")).extractAll(job, operation, subject);
    case "compress":
      await (await import("./compress.ts")).compress(job, operation.sources, operation.archive);
      return `Compressed ${subject}`;
    case "delete":
      await removeAll(job, operation.sources);
      return `Deleted ${subject}`;
    case "trash":
      // Deeper paths go first, so that none is carried off inside another.
      await each(job, operation.sources.toSorted((a, b) => b.length - a.length), (path) => trash(job, path));
      return `Moved ${subject} to the trash`;
    case "restore":
      await each(job, await outermostFirst(job, operation.sources), (path) => restore(job, path));
      return `Restored ${operation.sources.length === 1 ? [...job.made].at(-1) : subject}`;
    case "purge":
      await purge(job, operation.sources);
      return `Deleted ${subject} from the trash`;
    case "mkdir":
    case "touch":
      await each(job, operation.sources, (path) => (operation.kind === "mkdir" ? makeFolder : touch)(job, path));
      return "";
    case "chmod":
      await each(job, operation.sources, (path) => chmod(job, path, operation.mode));
      return "";
    case "rename":
      await renameAll(job, operation.pairs, operation.replace).catch(async (error) => {
        await rollBack(job);
        throw error;
      });
      return operation.pairs.length > 1 ? `Renamed ${subject}` : "";
    case "forget":
      return await forget(job);
    default:
      return await replay(job, operation.kind === "redo");
  }
}

/** Carries out an operation and writes it to the journal. It never throws: failures are in the outcome. */
export async function perform(
  data: DataFolder,
  operation: Operation,
  policy: Policy,
  supervisor: Supervisor,
): Promise<Outcome> {
  const job = new Job(data, policy, supervisor);
  const sources = "sources" in operation
    ? operation.sources
    : "pairs" in operation
    ? operation.pairs.map(([from]) => from)
    : [];
  const subject = sources.length === 1 ? `'${job.paths.name(sources[0])}'` : plural(sources.length, "item");
  let summary = "";
  let cancelled = false;
  try {
    summary = await work(job, operation, subject);
  } catch (error) {
    cancelled = error instanceof Cancelled;
    if (!cancelled) job.errors.push(messageOf(error));
  }
  await job.staging.close().catch(job.note);
  if (sources.length > 0 && job.steps.length > 0) {
    await withJournal(data, (journal) => journal.add({ title: `${operation.kind} ${subject}`, steps: job.steps }))
      .catch((error) => job.errors.push(`done, but it cannot be undone: ${messageOf(error)}`));
  }
  const moved = job.steps.flatMap((step) => step.op === "move" ? [[step.from, step.to] as const] : []);
  return { summary, errors: job.errors, made: [...job.made].slice(0, 100), moved, skipped: job.skipped, cancelled };
}
