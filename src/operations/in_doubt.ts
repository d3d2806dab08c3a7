// Finds out from the disk how much of the last line of a log had happened when its process died, and tidies up.

import { readAt, statIfAny, withFile } from "../files/io.ts";
import { FileError } from "../platform/errors.ts";
import { sameFile, typeOf } from "../state/listing.ts";
import { syncFolder } from "./copy.ts";
import { holds, Spellings } from "./identity.ts";
import type { Job } from "./job.ts";
import { folderStep, type Make, type Step } from "./steps.ts";
import { dropRecord } from "./trash.ts";
import { fingerprint, fingerprintOf, type Node, remove, scan } from "./tree.ts";

/** FAT rounds a time down by up to this much. */
const TIME_STEP_MS = 2000;
const BLOCK = 1 << 20;

/** The path that a step empties, if any, and the one that it fills, if any. */
function endsOf(step: Step): readonly [from: string | null, to: string | null] {
  if (step.op === "move") return [step.from, step.to];
  if (step.op === "trash") return step.inverse ? [step.stored, step.path] : [step.path, step.stored];
  if (step.op === "make") return step.inverse ? [step.path, null] : [null, step.path];
  return [null, null];
}

/** The step that made something, if it happened, with what could not be known beforehand. */
async function asMade(job: Job, step: Make): Promise<Step | null> {
  const node = await scan(job, step.path, false).catch(() => null);
  if (!node) return null;
  if (step.recipe.kind === "folder") return node.children ? folderStep(step.path, node.stat.mode) : null;
  if (step.recipe.kind === "file" && node.stat.size === 0) return { ...step, print: fingerprint(node) };
  return fingerprint(node) === step.print ? step : null;
}

/** The step as it happened, or null when it did not. A move across file systems has, once its copy has its name. */
async function asHappened(job: Job, step: Step): Promise<Step | null> {
  const exists = async (path: string): Promise<boolean> => !!await statIfAny(job.fs, path).catch(() => null);
  if (step.op === "make") return !step.inverse ? await asMade(job, step) : await exists(step.path) ? null : step;
  if (step.op === "move" || step.op === "trash") {
    const [from, to] = endsOf(step) as [string, string];
    if (!await exists(to)) return null;
    return !await exists(from) || step.copy && step.copy === await fingerprintOf(job, [to]) ? step : null;
  }
  const stat = await statIfAny(job.fs, step.path, true);
  const after = stat && (step.op === "chmod" ? stat.mode & 0o7777 : stat.time);
  return after === null || after === step.before ? null : { ...step, after };
}

/** Removes what a rename in two calls had claimed its new name with: a second hard link, or an empty stand-in. */
async function dropClaim(job: Job, step: Step): Promise<void> {
  const { fs } = job;
  const [from, to] = endsOf(step);
  const claim = to && await statIfAny(fs, to).catch(() => null);
  if (!claim || claim.ctime < job.log.header.started - TIME_STEP_MS) return;
  if (await new Spellings(job).listed(to) !== to) return;
  if (typeOf(claim) === "folder") return await fs.rmdir(to).catch(() => {});
  const source = from && await statIfAny(fs, from);
  const isLink = source && claim.links > 1 && sameFile(source, claim);
  if (isLink || typeOf(claim) === "file" && claim.size === 0) await fs.unlink(to);
}

function sameBytes({ fs }: Job, one: string, other: string): Promise<boolean> {
  return withFile(fs, one, "source", (a) =>
    withFile(fs, other, "source", async (b) => {
      const { size } = await a.stat();
      for (let at = 0; at <= size; at += BLOCK) {
        const length = Math.min(BLOCK, size + 1 - at);
        const [ours, theirs] = [await readAt(a, at, length), await readAt(b, at, length)];
        if (ours.length !== theirs.length || ours.some((byte, i) => byte !== theirs[i])) return false;
      }
      return true;
    }));
}

/** The part of a snapshot that `copy` has too, byte for byte. Throws when that is nothing. */
async function copiedPart(job: Job, path: string, node: Node, copy: string): Promise<Node> {
  const { fs, paths } = job;
  const isSame = typeOf(node.stat) === await fs.stat(copy, false).then(typeOf, () => "") &&
    (node.children ||
      (node.target === undefined ? await sameBytes(job, path, copy) : node.target === await fs.readLink(copy)));
  if (!isSame) throw new FileError("EBUSY", path, "differs from its copy, so it stays");
  if (!node.children) return node;
  const children: Node[] = [];
  const errors = [...node.errors!];
  for (const child of node.children) {
    await copiedPart(job, paths.join(path, child.name), child, paths.join(copy, child.name))
      .then((part) => children.push(part), (error) => errors.push(error));
  }
  return { ...node, children, errors };
}

/** Finishes a move across file systems, whose source may be there still, whole or in part. */
async function finishMove(job: Job, from: string, to: string): Promise<void> {
  if (!await statIfAny(job.fs, from) || await holds(job, from, to) || await holds(job, to, from)) return;
  await syncFolder(job, job.paths.parent(to));
  const part = await copiedPart(job, from, await scan(job, from, false), to);
  await remove(job, from, part, { onlyUnchanged: true, unlocks: true, counts: false });
}

/** Gives those of a line's steps that happened. They were taken in order, so at most one was under way. */
export async function settle(job: Job, steps: readonly Step[]): Promise<Step[]> {
  const found: (Step | null)[] = [];
  for (const step of steps) found.push(await asHappened(job, step));
  const count = found.findLastIndex(Boolean) + 1;
  if (count < steps.length) await dropClaim(job, steps[count]);
  for (const step of found) {
    if (step && "copy" in step && step.copy) await finishMove(job, ...endsOf(step) as [string, string]).catch(job.note);
  }
  for (const step of steps) if (step.op === "trash") await dropRecord(job, step.stored);
  return steps.slice(0, count).map((step, i) => found[i] ?? step);
}
