// Carries out a file operation from start to end.

import { randomId } from "../files/io.ts";
import type { DataFolder } from "../persist/data_folder.ts";
import { countOf, type Operation, type Outcome, type Policy } from "../state/task_services.ts";
import { plural } from "../text/format.ts";
import { messageOf } from "../text/thrown.ts";
import { chmod, link, makeFolder, restore, touch } from "./create.ts";
import { Cancelled, Job, type Supervisor } from "./job.ts";
import { commit } from "./journal.ts";
import { paste } from "./paste.ts";
import { recover } from "./recovery.ts";
import { renameAll } from "./rename.ts";
import { outermostFirst, purge, trash } from "./trash.ts";
import { type Node, remove, scan } from "./tree.ts";
import { forget, replay } from "./undo.ts";

async function each(job: Job, sources: readonly string[], work: (path: string) => Promise<void>): Promise<void> {
  job.totalFiles ||= sources.length;
  for (const path of sources) {
    job.advance(0, 0);
    await job.counting(() => work(path)).catch(job.note);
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
      return `Restored ${operation.sources.length === 1 ? job.made.at(-1) : subject}`;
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
      await renameAll(job, operation.pairs, operation.replace);
      return operation.pairs.length > 1 ? `Renamed ${subject}` : "";
    case "forget":
      return await forget(job);
    default:
      return await replay(job, operation.kind === "redo");
  }
}

/** Enters a job in the journal. One that the end of the session has cut short is left for the next start to tell of. */
async function conclude(job: Job, cancelled: boolean): Promise<void> {
  const { log } = job;
  if (cancelled && job.supervisor.ending?.()) {
    await log.keep(log.count);
    if (await log.flush().then(() => true, () => false)) return await log.close();
  }
  await commit(log).catch((error) => {
    const reverse = log.name.endsWith(".undoing") ? "redone" : "undone";
    job.errors.push(`done, but it cannot be ${reverse}: ${messageOf(error)}`);
  });
}

/** Carries out an operation and writes it to the journal. It never throws: failures are in the outcome. */
export async function perform(
  data: DataFolder,
  operation: Operation,
  policy: Policy,
  supervisor: Supervisor,
): Promise<Outcome> {
  const job = new Job(data, policy, supervisor);
  const count = countOf(operation);
  const first = "sources" in operation ? operation.sources[0] : "pairs" in operation ? operation.pairs[0]?.[0] : "";
  const subject = count === 1 ? `'${job.paths.name(first)}'` : plural(count, "item");
  let summary = "";
  let cancelled = false;
  try {
    if (count > 0) await job.log.begin(`${randomId()}.running`, `${operation.kind} ${subject}`);
    // Another instance may have died since this one started, and its operation is then the last.
    else await recover(data, await supervisor.accountId());
    summary = await work(job, operation, subject);
  } catch (error) {
    cancelled = error instanceof Cancelled;
    if (!cancelled) job.errors.push(messageOf(error));
  }
  await job.staging.close().catch(job.note);
  await conclude(job, cancelled);
  const { errors, made, moves: moved, skipped } = job;
  if (job.notKept.size > 0) {
    const remark = `not kept: ${[...job.notKept].join(", ")}`;
    if (errors.length > 0 || !summary) errors.push(remark);
    else summary += `; ${remark}`;
  }
  return { summary, errors, made, moved, skipped, cancelled };
}
