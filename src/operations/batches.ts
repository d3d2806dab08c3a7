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
import { copyStep, type Move, type Step } from "./steps.ts";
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
    await job.tidy(done + 1);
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

/** The first `count` pairs of a run. */
export function firstOf(run: Run, count: number): Run {
  return { ...run, names: run.names.slice(0, count), newNames: run.newNames.slice(0, count) };
}

/** Takes steps by calling `act`, which tells how many of them it took, and gives those. */
export async function takeAll<T extends Step>(
  job: Job,
  steps: readonly T[],
  act: () => Promise<number>,
): Promise<readonly T[]> {
  if (steps.length === 0) return steps;
  const first = job.log.count;
  await job.log.intend(steps);
  const taken = steps.slice(0, await act());
  // These stay in the last line, where recovery looks for a move that has yet to remove its source.
  if (taken.length < steps.length) await job.log.keep(first, taken);
  return taken;
}

/** Calls `act` for each index from `first` up to `end` until one fails, and gives where it stopped. */
export async function untilFailure(first: number, end: number, act: (index: number) => Promise<void>): Promise<number> {
  let index = first;
  try {
    for (; index < end; index++) await act(index);
  } catch {
    // The route for a single entry meets the same failure, and reports it.
  }
  return index;
}

async function renameRun({ fs, paths }: Job, { from, to, names, newNames }: Run): Promise<number> {
  const done = await Promise.try(() => fs.renameAll?.(from, to, names, newNames)).catch(() => 0) ?? 0;
  return await untilFailure(
    done,
    names.length,
    (i) => fs.rename(paths.join(from, names[i]), paths.join(to, newNames[i])),
  );
}

/** Small files that wait in a hidden folder beside their places: the renames that publish them, and what they are. */
interface Staged {
  readonly renames: Run;
  readonly files: readonly {
    readonly node: Node;
    readonly from: string;
    readonly to: string;
    readonly print: string;
  }[];
}

/** Copies the leading small files of a run. Without `known` stats, their bytes are added to the total. */
async function stage(job: Job, run: Run, style: CopyStyle, known?: Stats): Promise<Staged> {
  const { fs, paths } = job;
  const stats = known?.length ? known : await statsIn(job, run.from, run.names);
  const nodes = leading(run.names, (name, i) => {
    const stat = stats[i];
    return stat && typeOf(stat) === "file" && stat.size <= SMALL_FILE && !(style.links && job.links.concerns(stat)) &&
      { name, stat };
  });
  const files: Staged["files"][number][] = [];
  const progress = { files: job.files, bytes: job.bytes };
  let folder = "";
  try {
    if (nodes.length >= LEAST_BATCH) await fs.mkdir(folder = await job.staging.pathIn(run.to), 0o700);
    const plain = await copyPlain(job, run.from, nodes, folder, style);
    for (const node of folder ? nodes : []) {
      const from = paths.join(run.from, node.name);
      const print = plain.get(node) ?? (await copyTree(job, from, node, paths.join(folder, node.name), style)).print;
      files.push({ node, from, to: paths.join(run.to, run.newNames[files.length]), print });
      if (!known) job.totalBytes += node.stat.size;
    }
  } catch (error) {
    if (error instanceof Cancelled) throw error;
  }
  // They count when they are published, since any other will be copied again.
  Object.assign(job, progress);
  return { renames: { ...firstOf(run, files.length), from: folder }, files };
}

function count(job: Job, { files }: Staged, done: number): number {
  job.files += done;
  for (let i = 0; i < done; i++) job.bytes += files[i].node.stat.size;
  return done;
}

/**
 * Copies small files to names that were just seen to be free. `known` has their stats, or is empty, when the job's total
 * has their bytes already.
 */
export async function copyTogether(job: Job, run: Run, preserve: readonly string[], known?: Stats): Promise<number> {
  const staged = await stage(job, run, styleOf(preserve, false), known);
  const steps = staged.files.map(({ node, from, to, print }) => copyStep(from, to, preserve, print, fingerprint(node)));
  const taken = await takeAll(job, steps, () => renameRun(job, staged.renames));
  taken.forEach(job.took);
  return count(job, staged, taken.length);
}

/** Removes the sources of published copies, up to one that has changed or stays, and gives how many are gone. */
async function removeSources(job: Job, run: Run, published: Staged["files"]): Promise<number> {
  if (published.length === 0 || !await syncFolder(job, run.to).then(() => true, () => false)) return 0;
  const stats = await statsIn(job, run.from, run.names.slice(0, published.length));
  const unchanged = leading(published, ({ node, from }, i) => stats[i] && !hasChanged(node.stat, stats[i]) && from);
  return await untilFailure(0, unchanged.length, (i) => job.fs.unlink(unchanged[i]));
}

async function moveAcross(job: Job, run: Run): Promise<number> {
  const { fs, log } = job;
  const staged = await stage(job, run, styleOf(EVERYTHING, true));
  const first = log.count;
  const steps = staged.files.map(({ from, to, print }): Move => ({ op: "move", from, to, copy: print }));
  const published = await takeAll(job, steps, () => renameRun(job, staged.renames));
  const gone = await removeSources(job, run, staged.files.slice(0, published.length));
  if (gone < published.length) {
    // A copy whose source has vanished by another's hand is the last one.
    for (const { from, to } of published.slice(gone).reverse()) {
      if (await statIfAny(fs, from).catch(() => null)) await fs.unlink(to).catch(job.note);
    }
    await log.keep(first + gone);
  }
  for (const step of published.slice(0, gone)) {
    job.took(step);
    job.moved(step);
  }
  return count(job, staged, gone);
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
  const taken = await takeAll(job, steps, () => renameRun(job, run));
  taken.forEach(job.took);
  job.moves.addAll(paths.join(run.from, ""), paths.join(run.to, ""), firstOf(run, taken.length));
  job.files += taken.length;
  return taken.length;
}
