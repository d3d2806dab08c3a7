// Finds out ahead whether steps can all be taken, judging each by the disk as the ones before would leave it.

import { statIfAny } from "../files/io.ts";
import { allNames, typeOf } from "../state/listing.ts";
import { inBatches, leading, runOf, statsIn } from "./batches.ts";
import { Spellings } from "./identity.ts";
import type { Job } from "./job.ts";
import { Occupancy } from "./occupancy.ts";
import type { Change, Make, Step } from "./steps.ts";
import { requireInTrash } from "./trash.ts";
import { refusal, removable, removableCopies } from "./unmake.ts";

/** The disk after the steps so far. */
export class Forecast {
  /** By folder, whether each name that a step has touched will exist. */
  private readonly planned = new Map<string, Map<string, boolean>>();
  private readonly spellings: Spellings;
  private readonly occupancy: Occupancy;

  /** A mode or time that has changed since stops an undo, but not a redo, whose files may have been made anew. */
  constructor(private readonly job: Job, private readonly redo: boolean, count: number) {
    this.occupancy = new Occupancy(job, count);
    this.spellings = new Spellings(job);
  }

  private plansIn(folder: string): Map<string, boolean> {
    if (!this.planned.has(folder)) this.planned.set(folder, new Map());
    return this.planned.get(folder)!;
  }

  private planOf(path: string): boolean | undefined {
    const { paths } = this.job;
    return this.planned.get(paths.parent(path))?.get(paths.name(path));
  }

  private plan(path: string, exists: boolean): void {
    this.plansIn(this.job.paths.parent(path)).set(this.job.paths.name(path), exists);
  }

  /** Whether a folder, or one above it, is yet to be moved or made, so that the disk cannot tell what it will hold. */
  private isUnknown(folder: string): boolean {
    const { paths } = this.job;
    return this.planOf(folder) !== undefined || folder !== paths.parent(folder) && this.isUnknown(paths.parent(folder));
  }

  private async exists(path: string): Promise<boolean | null> {
    const { fs, paths } = this.job;
    return this.planOf(path) ?? (this.isUnknown(paths.parent(path)) ? null : await statIfAny(fs, path) !== null);
  }

  private async takes(path: string): Promise<void> {
    if (await this.exists(path) === false) throw refusal(path, "is no longer there");
    this.plan(path, false);
  }

  private async gives(path: string): Promise<void> {
    const folder = this.job.paths.parent(path);
    if (await this.exists(path)) {
      // On a disk that ignores case, the name may find a file that will have left by then.
      const listed = this.planOf(path) ? path : await this.spellings.listed(path);
      if (listed && this.planOf(listed) !== false) throw refusal(path, "exists, and would be overwritten");
    }
    if (await this.exists(folder) === false) throw refusal(folder, "is no longer there");
    this.plan(path, true);
  }

  private async requireRemovable(step: Make): Promise<void> {
    const { job } = this;
    // A source that an earlier step puts back is looked at when its turn comes.
    if ("sources" in step.recipe && step.recipe.sources.some((source) => this.isUnknown(source))) return;
    if (step.recipe.kind !== "folder") return void await removable(job, step, false);
    const isEmptied = typeOf(await job.fs.stat(step.path, false)) === "folder" &&
      allNames(await job.fs.list(step.path)).every((name) => this.plansIn(step.path).get(name) === false);
    if (!isEmptied) throw refusal(step.path, "is not empty");
  }

  private async requireUnchanged({ op, path, before }: Change): Promise<void> {
    const stat = await this.job.fs.stat(path, true);
    if (this.redo || op === "touch" && typeOf(stat) === "folder") return;
    if (Math.abs((op === "chmod" ? stat.mode & 0o7777 : stat.time) - before) >= 1) {
      throw refusal(path, "has changed since");
    }
  }

  private async alone(step: Step): Promise<void> {
    if (step.op === "move") {
      await this.takes(step.from);
      return await this.gives(step.to);
    }
    const isOnDisk = this.planOf(step.path) === undefined && !this.isUnknown(this.job.paths.parent(step.path));
    if (step.op === "trash") {
      if (step.inverse) await requireInTrash(this.job, step);
      return await (step.inverse ? this.gives(step.path) : this.takes(step.path));
    }
    if (step.op === "make") {
      await (step.inverse ? this.takes(step.path) : this.gives(step.path));
      if (step.inverse && isOnDisk) await this.requireRemovable(step);
    } else if (isOnDisk) {
      await this.requireUnchanged(step);
    }
  }

  /** Accepts the leading moves between two folders that are plainly possible, and tells how many. */
  private async moves(steps: readonly Step[]): Promise<number> {
    const { job } = this;
    const run = runOf(job, leading(steps, (step) => step.op === "move" && [step.from, step.to] as const));
    if (run.names.length < 2 || this.isUnknown(run.from) || this.isUnknown(run.to) || !await this.exists(run.to)) {
      return 0;
    }
    const [sources, targets] = [
      await statsIn(job, run.from, run.names),
      await this.occupancy.taken(run.to, run.newNames),
    ];
    const [left, filled] = [this.plansIn(run.from), this.plansIn(run.to)];
    return leading(run.names, (name, i) => {
      if (!(left.get(name) ?? sources[i]) || (filled.get(run.newNames[i]) ?? targets[i])) return false;
      left.set(name, false);
      filled.set(run.newNames[i], true);
      return true;
    }).length;
  }

  /** Likewise for steps that make copies in one folder, or remove them. */
  private async copies(steps: readonly Step[]): Promise<number> {
    const { job, job: { paths } } = this;
    const [first] = steps;
    if (first.op !== "make") return 0;
    const folder = paths.parent(first.path);
    if (this.isUnknown(folder) || !await this.exists(folder)) return 0;
    const alike = first.inverse ? await removableCopies(job, steps) : leading(
      steps,
      (step) => step.op === "make" && !step.inverse && paths.parent(step.path) === folder && step,
    );
    const names = alike.map(({ path }) => paths.name(path));
    const taken = first.inverse ? [] : await this.occupancy.taken(folder, names);
    const plans = this.plansIn(folder);
    return leading(names, (name, i) => !plans.has(name) && !taken[i] && plans.set(name, !first.inverse)).length;
  }

  /** Adds steps to the forecast, or throws the reason why one of them cannot be taken. */
  add(steps: readonly Step[]): Promise<void> {
    const together = (batch: readonly Step[]): Promise<number> =>
      batch[0].op === "move" ? this.moves(batch) : this.copies(batch);
    return inBatches(this.job, steps, together, (step) => this.alone(step));
  }
}
