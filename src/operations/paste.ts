// Copying and moving into a folder, with whatever is already there.

import { statIfAny } from "../files/io.ts";
import { FileError, hasCode } from "../platform/errors.ts";
import { allNames, sameFile, type Stat, typeOf } from "../state/listing.ts";
import type { Resolution } from "../state/task_services.ts";
import { copyTree } from "./copy.ts";
import type { Job } from "./job.ts";
import { move, type Publisher, refuseNesting } from "./move.ts";
import { underFreeName } from "./naming.ts";
import { trash } from "./trash.ts";
import { fingerprint, type Node, scan } from "./tree.ts";

/** One source on its way into a folder. `node` is its snapshot when it is copied. */
interface Transfer {
  readonly from: string;
  readonly stat: Stat;
  readonly node: Node | null;
  readonly to: string;
}

async function decide(
  job: Job,
  { from, stat, to }: Transfer,
  taken: Stat,
  inherited: Resolution | null,
): Promise<Resolution> {
  // What this very operation brought, and the source itself, are never replaced.
  if (job.made.has(to) || sameFile(stat, taken) && job.host.os !== "windows" || from === to) return "keep-both";
  const resolution = inherited ?? await job.resolution(to);
  if (resolution === "replace" && typeOf(taken) === "folder") {
    const { fs, paths } = job;
    const holdsSource = paths.contains(await fs.realPath(to), await fs.realPath(paths.parent(from)));
    if (holdsSource) throw new FileError("EINVAL", to, "cannot be replaced by something inside it");
  }
  return resolution;
}

/** Renames to the final name. A name that was taken meanwhile is a conflict like any other. */
function publisher(job: Job, transfer: Transfer, decided: Resolution | null, inherited: Resolution | null): Publisher {
  const { fs, paths } = job;
  const { to, stat } = transfer;
  return async (from) => {
    for (;;) {
      if (decided === "skip") {
        job.skipped++;
        return null;
      }
      if (decided === "keep-both") {
        return await underFreeName(job, to, typeOf(stat) === "folder", (free) => fs.rename(from, free));
      }
      if (decided === "replace") {
        // What is there goes to the trash only once its successor is ready beside it.
        const crosses =
          (await fs.stat(paths.parent(from), true)).device !== (await fs.stat(paths.parent(to), true)).device;
        if (crosses) throw new FileError("EXDEV", from);
        await trash(job, to);
        decided = null;
      }
      try {
        await fs.rename(from, to);
        job.made.add(to);
        return to;
      } catch (error) {
        const taken = hasCode(error, "EEXIST") && await statIfAny(fs, to);
        if (!taken) throw error;
        decided = await decide(job, transfer, taken, inherited);
      }
    }
  };
}

/** Copies a snapshot beside `to`, has `publish` name it, and records the step. */
export async function copy(
  job: Job,
  from: string,
  node: Node,
  to: string,
  preserve: readonly string[],
  publish: Publisher,
): Promise<void> {
  const staged = await job.staging.pathIn(job.paths.parent(to));
  const copied = await copyTree(job, from, node, staged, {
    modes: preserve.includes("mode"),
    times: preserve.includes("timestamps"),
    durable: false,
  });
  const print = fingerprint(copied);
  const path = await publish(staged);
  if (path === null) return;
  job.steps.push({
    op: "make",
    path,
    recipe: { kind: "copy", sources: [from], preserve },
    print,
    sourcePrint: fingerprint(node),
  });
}

async function merge(job: Job, { from, stat, node, to }: Transfer): Promise<void> {
  const { fs, paths } = job;
  const failures = job.errors.length + job.skipped;
  node?.errors?.forEach(job.note);
  const nodes = new Map(node?.children?.map((child) => [child.name, child]));
  for (const name of node ? nodes.keys() : allNames(await fs.list(from))) {
    await place(job, paths.join(from, name), nodes.get(name) ?? null, to, "replace").catch(job.note);
  }
  if (node || job.errors.length + job.skipped > failures) return;
  await fs.rmdir(from);
  job.steps.push({
    op: "make",
    path: from,
    recipe: { kind: "folder", mode: stat.mode & 0o7777 },
    print: "",
    sourcePrint: "",
    inverse: true,
  });
}

async function place(
  job: Job,
  from: string,
  node: Node | null,
  folder: string,
  inherited: Resolution | null,
): Promise<void> {
  const { fs, paths } = job;
  const transfer = {
    from,
    node,
    stat: node?.stat ?? await fs.stat(from, false),
    to: paths.join(folder, paths.name(from)),
  };
  const taken = await statIfAny(fs, transfer.to);
  const decided = taken && await decide(job, transfer, taken, inherited);
  if (decided === "skip") return void job.skipped++;
  if (decided === "replace" && typeOf(taken!) === "folder" && typeOf(transfer.stat) === "folder") {
    return await merge(job, transfer);
  }
  const publish = publisher(job, transfer, decided, inherited);
  await (node ? copy(job, from, node, transfer.to, job.policy.preserve, publish) : move(job, from, folder, publish));
}

/** Copies or moves each source into a folder. One that fails does not stop the others. */
export async function paste(job: Job, kind: "copy" | "move", sources: readonly string[], into: string): Promise<void> {
  const { fs, paths } = job;
  const real = await fs.realPath(into);
  const ready: [string, Node | null][] = [];
  for (const from of sources) {
    try {
      await refuseNesting(job, from, into, kind === "copy" ? "copied" : "moved");
      if (kind === "move" && await fs.realPath(paths.parent(from)) === real) {
        throw new FileError("EINVAL", from, "is in this folder already");
      }
      ready.push([from, kind === "copy" ? await scan(job, from, true) : null]);
      job.advance(0, 0);
    } catch (error) {
      job.note(error);
    }
  }
  for (const [from, node] of ready) {
    job.advance(0, 0);
    await place(job, from, node, into, null).catch(job.note);
  }
}
