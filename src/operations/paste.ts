// Copying and moving into a folder.

import { FileError } from "../platform/errors.ts";
import { allNames, typeOf } from "../state/listing.ts";
import { copyTogether, inBatches, leading, moveTogether, statsIn } from "./batches.ts";
import { Destination, type Transfer } from "./destination.ts";
import { refuseNesting, sameFolder } from "./identity.ts";
import type { Job } from "./job.ts";
import { Occupancy } from "./occupancy.ts";
import { folderStep, inverseOf } from "./steps.ts";
import { copy, move, type Publisher } from "./transfer.ts";
import { BATCH, type Node, scan } from "./tree.ts";

/** With more sources than this, it is better to read the stat of a file twice than to keep them all. */
const KEPT_STATS = 20_000;

/** Brings sources into one folder. */
class Paste {
  /** `snapshots` has those sources of a copy that were read ahead. */
  constructor(
    private readonly job: Job,
    private readonly kind: "copy" | "move",
    private readonly destination: Destination,
    private readonly snapshots: Map<string, Node>,
  ) {}

  private async merge({ from, stat }: Transfer, node: Node | null, into: Destination): Promise<void> {
    const { job, job: { fs, paths } } = this;
    const failures = job.errors.length + job.skipped;
    node?.errors?.forEach(job.note);
    const snapshots = new Map(node?.children?.map((child) => [paths.join(from, child.name), child]));
    const sources = node ? [...snapshots.keys()] : allNames(await fs.list(from)).map((name) => paths.join(from, name));
    if (!node) job.totalFiles += sources.length;
    await new Paste(job, this.kind, into, snapshots).fill(sources);
    if (node || job.errors.length + job.skipped > failures) return;
    await job.log.take(inverseOf(folderStep(from, stat.mode)), () => fs.rmdir(from));
  }

  private async place(from: string): Promise<void> {
    const { job, kind, destination, destination: { folder } } = this;
    const node = kind === "copy" ? this.snapshots.get(from) ?? await scan(job, from, false) : null;
    this.snapshots.delete(from);
    if (!node) await refuseNesting(job, from, folder, "moved");
    const transfer = { from, stat: node?.stat ?? await job.fs.stat(from, false), name: job.paths.name(from) };
    const verdict = await destination.decide(transfer);
    if (verdict.kind === "skip") return;
    if (verdict.kind === "merge") return await this.merge(transfer, node, verdict.into);
    const publish: Publisher = (arrival) => destination.publish(arrival, transfer, verdict);
    if (node) await copy(job, from, node, folder, job.policy.preserve, publish);
    else await move(job, { from, folder, publish, keepsCopy: true });
  }

  private async placeTogether(sources: readonly string[], occupancy: Occupancy): Promise<number> {
    const { job, destination, job: { paths } } = this;
    const from = paths.parent(sources[0]);
    const names = leading(sources, (path) => paths.parent(path) === from && paths.name(path));
    const taken = await occupancy.taken(destination.folder, names);
    const free = leading(names, (name, i) => !taken[i] && name);
    const run = { from, to: destination.folder, names: free, newNames: free };
    const known = leading(sources, (path) => this.snapshots.get(path)?.stat);
    const done = this.kind === "copy"
      ? await copyTogether(job, run, job.policy.preserve, known.length >= free.length ? known : [])
      : await moveTogether(job, run);
    for (let i = 0; i < done; i++) destination.bring(free[i]);
    return done;
  }

  /** Brings each source here. One that fails does not stop the others. */
  fill(sources: readonly string[]): Promise<void> {
    const { job, job: { paths } } = this;
    // Sources of several folders may have the same name, of which a listing from before would not tell.
    const folder = paths.parent(sources[0] ?? "");
    const occupancy = new Occupancy(job, sources.every((from) => paths.parent(from) === folder) ? sources.length : 0);
    const alone = (from: string): Promise<void> =>
      (this.kind === "copy" ? this.place(from) : job.counting(() => this.place(from))).catch(job.note);
    return inBatches(job, sources, (batch) => this.placeTogether(batch, occupancy), alone);
  }
}

/** Adds up what there is to copy. Gives the sources that can be read, and their snapshots. */
async function survey(job: Job, sources: readonly string[], into: string): Promise<[string[], Map<string, Node>]> {
  const { paths } = job;
  const readable: string[] = [];
  const snapshots = new Map<string, Node>();
  for (let next = 0; next < sources.length;) {
    job.advance(0, 0);
    const folder = paths.parent(sources[next]);
    const names = leading(
      sources.slice(next, next + BATCH),
      (from) => paths.parent(from) === folder && paths.name(from),
    );
    for (const stat of await statsIn(job, folder, names)) {
      const from = sources[next++];
      try {
        if (stat && typeOf(stat) === "file") {
          job.expect(stat);
          if (sources.length <= KEPT_STATS) snapshots.set(from, { name: paths.name(from), stat });
        } else {
          await refuseNesting(job, from, into, "copied");
          snapshots.set(from, await scan(job, from, true));
        }
        readable.push(from);
      } catch (error) {
        job.note(error);
      }
    }
  }
  return [readable, snapshots];
}

/** The sources that are in the folder already. */
async function lyingIn(job: Job, sources: readonly string[], into: string): Promise<Set<string>> {
  const isHere = new Map<string, boolean>();
  const found = new Set<string>();
  for (const from of sources) {
    const folder = job.paths.parent(from);
    if (!isHere.has(folder)) isHere.set(folder, await sameFolder(job, folder, into).catch(() => false));
    if (isHere.get(folder)) found.add(from);
  }
  return found;
}

/** Copies or moves each source into a folder. */
export async function paste(job: Job, kind: "copy" | "move", sources: readonly string[], into: string): Promise<void> {
  const real = await job.fs.realPath(into);
  // A path that goes through a source, and on by a link, ends when that source is moved.
  const isCutOff = kind === "move" && sources.some((from) => job.paths.contains(from, into));
  const destination = new Destination(job, isCutOff ? real : into);
  const here = await lyingIn(job, sources, into);
  // One source must not replace another.
  for (const from of here) destination.bring(job.paths.name(from));
  if (kind === "copy") {
    const [readable, snapshots] = await survey(job, sources, into);
    return await new Paste(job, kind, destination, snapshots).fill(readable);
  }
  for (const from of here) job.note(new FileError("EINVAL", from, "is in this folder already"));
  job.totalFiles = sources.length - here.size;
  await new Paste(job, kind, destination, new Map()).fill(sources.filter((from) => !here.has(from)));
}
