// Copies or moves many entries from one folder to another, with one line of the journal for all.
//
// Each function does the first few of what it is offered, and tells how many. It reports no failure: whatever is
// unusual or fails is left to the route for a single entry.

import { statIfAny } from "../files/io.ts";
import { type CopyStyle, SMALL_FILE, type Stats } from "../platform/file_system.ts";
import { typeOf } from "../state/listing.ts";
import { caseless } from "../text/path.ts";
import { copyPlain, copyTree, syncFolder } from "./copy.ts";
import { Cancelled, type Job } from "./job.ts";
import { EVERYTHING, styleOf } from "./rights.ts";
import { copyStep, type Step } from "./steps.ts";
import { BATCH, fingerprint, hasChanged, LEAST_BATCH, type Node } from "./tree.ts";

/** Where an entry is, and where it goes. */
export type Pair = readonly [from: string, to: string];

/** Pairs that share their two folders, by name. */
export interface Run {
  readonly from: string;
  readonly to: string;
  readonly names: readonly string[];
  readonly newNames: readonly string[];
}

/** Works through items in order: as many as `together` does at once, and then one `alone`. */
export async function inBatches<T>(
  job: Job,
  items: readonly T[],
  together: (batch: readonly T[]) => Promise<number>,
  alone: (item: T) => Promise<void>,
): Promise<void> {
  // Work on what lies beyond a hitch is wasted, so batches shrink after one.
  for (let next = 0, size = BATCH; next < items.length;) {
    job.advance(0, 0);
    const batch = items.slice(next, next + size);
    const done = batch.length >= LEAST_BATCH ? await together(batch) : 0;
    next += done;
    if (done < batch.length) await alone(items[next++]);
    size = Math.min(BATCH, Math.max(LEAST_BATCH, 2 * done));
  }
}

/** The first items, up to one for which `pick` gives nothing. */
export function leading<T, R>(items: readonly T[], pick: (item: T, index: number) => R | false | undefined): R[] {
  const picked: R[] = [];
  for (const item of items) {
    const value = pick(item, picked.length);
    if (!value) break;
    picked.push(value);
  }
  return picked;
}

/** The first pairs that share their folders. */
export function runOf({ paths }: Job, pairs: readonly Pair[]): Run {
  const [from, to] = (pairs[0] ?? ["", ""]).map(paths.parent);
  const shared = leading(pairs, (pair) => paths.parent(pair[0]) === from && paths.parent(pair[1]) === to && pair);
  return {
    from,
    to,
    names: shared.map(([path]) => paths.name(path)),
    newNames: shared.map(([, path]) => paths.name(path)),
  };
}

/** The stats of entries of a folder. One that is missing or cannot be read gets none. */
export async function statsIn({ fs, paths }: Job, folder: string, names: readonly string[]): Promise<Stats> {
  const stats = await Promise.try(() => fs.statAll?.(folder, names)).catch(() => null);
  if (stats?.length) return stats;
  const each = names.map((name) => statIfAny(fs, paths.join(folder, name)).catch(() => null));
  return (await Promise.all(each)).map((stat) => stat ?? undefined);
}

/** The first of a run whose new names are free. */
export async function whileFree(job: Job, run: Run): Promise<Run> {
  const taken = await statsIn(job, run.to, run.newNames);
  return firstOf(run, leading(run.names, (_, i) => !taken[i]).length);
}

function firstOf(run: Run, count: number): Run {
  return { ...run, names: run.names.slice(0, count), newNames: run.newNames.slice(0, count) };
}

/** Takes steps by calling `act` for each, up to the first that fails, and gives how many stand. */
export async function takeAll(
  job: Job,
  steps: readonly Step[],
  act: (index: number) => Promise<void>,
): Promise<number> {
  if (steps.length === 0) return 0;
  const first = job.log.count;
  await job.log.intend(steps);
  let done = 0;
  try {
    for (; done < steps.length; done++) await act(done);
  } catch {
    await job.log.keep(first + done);
  }
  return done;
}

/** A small file in a batch, and the fingerprint of its copy. */
interface Staged {
  readonly node: Node;
  readonly from: string;
  readonly built: string;
  readonly to: string;
  readonly print: string;
}

/** Copies the leading small files of a run into a hidden folder beside their places. */
async function stage(job: Job, run: Run, style: CopyStyle, counts: boolean): Promise<Staged[]> {
  const { fs, paths } = job;
  const stats = await statsIn(job, run.from, run.names);
  const nodes = leading(run.names, (name, i) => {
    const stat = stats[i];
    return stat && typeOf(stat) === "file" && stat.size <= SMALL_FILE && !(style.links && job.links.concerns(stat)) &&
      { name, stat };
  });
  const staged: Staged[] = [];
  if (nodes.length < LEAST_BATCH) return staged;
  const { files, bytes } = job;
  try {
    const folder = await job.staging.pathIn(run.to);
    await fs.mkdir(folder, 0o700);
    const plain = await copyPlain(job, run.from, nodes, folder, style);
    for (const node of nodes) {
      const [from, built] = [paths.join(run.from, node.name), paths.join(folder, node.name)];
      const print = plain.get(node) ?? (await copyTree(job, from, node, built, style)).print;
      staged.push({ node, from, built, to: paths.join(run.to, run.newNames[staged.length]), print });
    }
  } catch (error) {
    if (error instanceof Cancelled) throw error;
  }
  // What is not published will be copied again, and counts then.
  Object.assign(job, { files, bytes });
  if (counts) job.totalBytes += staged.reduce((sum, { node }) => sum + node.stat.size, 0);
  return staged;
}

function count(job: Job, done: readonly Staged[]): number {
  job.files += done.length;
  for (const { node } of done) job.bytes += node.stat.size;
  return done.length;
}

/** Copies small files to names that were just seen to be free. With `counts`, their bytes are added to the total. */
export async function copyTogether(job: Job, run: Run, preserve: readonly string[], counts: boolean): Promise<number> {
  const staged = await stage(job, run, styleOf(preserve, false), counts);
  const steps = staged.map(({ node, from, to, print }) => copyStep(from, to, preserve, print, fingerprint(node)));
  const done = await takeAll(job, steps, (i) => job.fs.rename(staged[i].built, staged[i].to));
  steps.slice(0, done).forEach(job.took);
  return count(job, staged.slice(0, done));
}

/** Removes the sources of published copies, up to one that has changed or stays, and gives how many are gone. */
async function removeSources(job: Job, run: Run, published: readonly Staged[]): Promise<number> {
  let gone = 0;
  try {
    await syncFolder(job, run.to);
    const stats = await statsIn(job, run.from, run.names.slice(0, published.length));
    for (const { node, from } of published) {
      if (!stats[gone] || hasChanged(node.stat, stats[gone]!)) break;
      await job.fs.unlink(from);
      gone++;
    }
  } catch {
    // The route for a single entry meets the same failure, and reports it.
  }
  return gone;
}

async function moveAcross(job: Job, run: Run): Promise<number> {
  const { fs, log } = job;
  const staged = await stage(job, run, styleOf(EVERYTHING, true), true);
  const steps = staged.map(({ from, to, print }): Step => ({ op: "move", from, to, copy: print }));
  const first = log.count;
  const published = staged.slice(0, await takeAll(job, steps, (i) => fs.rename(staged[i].built, staged[i].to)));
  // Where not all were published, the line that says so has taken the doubt from the others.
  if (published.length < staged.length) await log.keep(first, steps.slice(0, published.length));
  const gone = published.length > 0 ? await removeSources(job, run, published) : 0;
  if (gone < published.length) {
    for (const { from, to } of published.slice(gone).reverse()) {
      if (await statIfAny(fs, from)) await fs.unlink(to);
    }
    await log.keep(first + gone);
  }
  steps.slice(0, gone).forEach(job.took);
  steps.slice(0, gone).forEach(job.moved);
  return count(job, published.slice(0, gone));
}

/** How many leading renames within one folder have no name in common, in any spelling. */
function independent({ names, newNames }: Run): number {
  const seen = new Set<string>();
  return leading(names, (name, i) => seen.add(caseless(name)).add(caseless(newNames[i])).size === 2 * i + 2).length;
}

/** Moves entries to names that were just seen to be free. */
export async function moveTogether(job: Job, offered: Run): Promise<number> {
  const { fs, paths } = job;
  const run = offered.from === offered.to ? firstOf(offered, independent(offered)) : offered;
  if (run.names.length < LEAST_BATCH) return 0;
  const folders = await Promise.all([run.from, run.to].map((path) => fs.stat(path, true).catch(() => null)));
  if (folders[0]?.device !== folders[1]?.device) return await moveAcross(job, run);
  const steps = run.names.map((name, i) =>
    ({ op: "move", from: paths.join(run.from, name), to: paths.join(run.to, run.newNames[i]) }) as const
  );
  const done = await takeAll(job, steps, (i) => fs.rename(steps[i].from, steps[i].to));
  steps.slice(0, done).forEach(job.took);
  steps.slice(0, done).forEach(job.moved);
  job.files += done;
  return done;
}
