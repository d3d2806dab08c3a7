// A folder that an operation puts files into, and what becomes of those whose name is taken there.

import { statIfAny } from "../files/io.ts";
import { FileError, hasCode } from "../platform/errors.ts";
import { sameFile, type Stat, typeOf } from "../state/listing.ts";
import { type Contender, newerOf, type Resolution } from "../state/task_services.ts";
import { holds, refuseSelfReplacing, Spellings } from "./identity.ts";
import type { Job } from "./job.ts";
import { underFreeName } from "./naming.ts";
import { allOrNothing } from "./rewind.ts";
import type { Arrival } from "./transfer.ts";
import { trash } from "./trash.ts";

/** One source on its way into the folder, and the name that it should have there. */
export interface Transfer {
  readonly from: string;
  readonly stat: Stat;
  readonly name: string;
}

/** What happens to a source. `taken` is the entry that it replaces, as the folder spells it. */
export type Verdict =
  | { readonly kind: "free" | "keep-both" | "skip" }
  | { readonly kind: "replace"; readonly taken: string }
  | { readonly kind: "merge"; readonly into: Destination };

function contender(stat: Stat): Contender {
  return { size: stat.size, time: stat.time, isFolder: typeOf(stat) === "folder" };
}

/** The folder that was asked for, or one below it that is merged. */
export class Destination {
  /** The names that this operation has filled or merged. They are never replaced, in any spelling. */
  private readonly brought = new Set<string>();
  private readonly spellings: Spellings;

  /** `answer` settles every conflict here, in the place of the policy. */
  constructor(private readonly job: Job, readonly folder: string, private readonly answer: Resolution | null = null) {
    this.spellings = new Spellings(job);
  }

  private get keepsBoth(): boolean {
    return (this.answer ?? this.job.policy.onconflict) === "keep-both";
  }

  /** Takes note that the operation has put something under a name. */
  bring(name: string): void {
    if (!this.keepsBoth) this.brought.add(name);
  }

  /** Looks at what has a source's name, and asks if need be. A skip is counted. */
  async decide({ from, stat, name }: Transfer): Promise<Verdict> {
    const { job, job: { paths } } = this;
    const to = paths.join(this.folder, name);
    const existing = await statIfAny(job.fs, to);
    if (!existing) return { kind: "free" };
    if (this.keepsBoth || this.brought.has(name)) return { kind: "keep-both" };
    // A name that finds something unknown may be the disk's way to spell one that this operation has brought.
    const taken = await this.spellings.listed(to);
    if (taken === null || this.brought.has(paths.name(taken))) return { kind: "keep-both" };
    const isItself = job.host.os !== "windows" && sameFile(stat, existing) ||
      await holds(job, from, taken) && await holds(job, taken, from);
    if (isItself) return { kind: "keep-both" };

    const conflict = { path: taken, arriving: contender(stat), existing: contender(existing) };
    const resolution = this.answer ?? await job.resolution(conflict);
    if (resolution === "keep-both") return { kind: resolution };
    const merges = conflict.arriving.isFolder && conflict.existing.isFolder;
    if (resolution === "skip" || resolution === "newer" && !merges && newerOf(conflict) !== "arriving") {
      job.skipped++;
      return { kind: "skip" };
    }
    await refuseSelfReplacing(job, from, taken);
    if (!merges) return { kind: "replace", taken };
    this.bring(paths.name(taken));
    return { kind: "merge", into: new Destination(job, taken, resolution) };
  }

  /** What is there goes to the trash only once its successor is ready, and comes back if that cannot take its place. */
  private async replace({ path, whole, put }: Arrival, taken: string, to: string): Promise<void> {
    const { job, job: { fs, paths } } = this;
    if (!whole) throw new FileError("EIO", taken, "is not replaced, since not all of its successor was copied");
    const crosses = (await fs.stat(paths.parent(path), true)).device !== (await fs.stat(this.folder, true)).device;
    if (crosses) throw new FileError("EXDEV", path);
    await allOrNothing(job, async () => {
      await trash(job, taken);
      await put(to);
    });
    this.bring(paths.name(taken));
  }

  /** Gives an arrival its name, or null when it is skipped. A name that was taken meanwhile is a conflict too. */
  async publish(arrival: Arrival, transfer: Transfer, verdict: Verdict): Promise<string | null> {
    const { job, job: { paths } } = this;
    let to = paths.join(this.folder, transfer.name);
    if (verdict.kind === "skip") return null;
    if (verdict.kind === "replace") await this.replace(arrival, verdict.taken, to);
    else if (verdict.kind === "free") {
      try {
        await arrival.put(to);
      } catch (error) {
        if (!hasCode(error, "EEXIST")) throw error;
        const late = await this.decide(transfer);
        return await this.publish(arrival, transfer, late.kind === "free" ? { kind: "keep-both" } : late);
      }
    } else to = await underFreeName(job, to, typeOf(transfer.stat) === "folder", arrival.put);
    this.bring(paths.name(to));
    return to;
  }
}
