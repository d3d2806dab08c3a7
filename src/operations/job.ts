// One running file operation: its progress, its failures, and its log.

import type { DataFolder } from "../persist/data_folder.ts";
import type { FileSystem } from "../platform/file_system.ts";
import { withLongPaths } from "../platform/long_paths.ts";
import type { Host } from "../state/host.ts";
import { type Stat, typeOf } from "../state/listing.ts";
import { MoveList } from "../state/move_list.ts";
import type { Answer, Conflict, Policy, Progress, Resolution } from "../state/task_services.ts";
import type { Paths } from "../text/path.ts";
import { messageOf } from "../text/thrown.ts";
import { HardLinks } from "./hard_links.ts";
import { Log } from "./log.ts";
import { Staging } from "./staging.ts";
import { isSpare, type Step } from "./steps.ts";

/** The person's side of an operation. */
export interface Supervisor {
  cancelled(): boolean;
  /** Whether the cancel comes from the end of the session, so that nobody will see how the operation ended. */
  ending?(): boolean;
  progress(progress: Progress): void;
  /** Collects garbage, where the job has a thread of its own. */
  tidy?(): Promise<void>;
  decide(conflict: Conflict): Promise<Answer>;
  /** The Windows account's SID, which names its Recycle Bin. */
  accountId(): Promise<string>;
}

/** Thrown to end an operation early. */
export class Cancelled extends Error {}

const REPORT_MS = 100;
const KEPT_MADE = 100;
/** Garbage is looked for after each so many files, but not after the first, since the first look is slow. */
const TIDY_FILES = 8000;

/** A running operation. */
export class Job {
  readonly fs: FileSystem;
  readonly host: Host;
  readonly paths: Paths;
  readonly staging: Staging;
  readonly log: Log;
  readonly links: HardLinks;
  readonly errors: string[] = [];
  /** What the target could not hold, such as "ACLs". */
  readonly notKept = new Set<string>();
  /** The first paths that it has given to files. */
  readonly made: string[] = [];
  readonly moves = new MoveList();
  /** A cancel waits while there are any shields, and while a file is under a spare name. */
  shields = 0;
  spareOut = false;
  skipped = 0;
  files = 0;
  totalFiles = 0;
  bytes = 0;
  totalBytes = 0;
  private started = performance.now();
  private reported = this.started;
  private untidy = -TIDY_FILES;
  private standing: Resolution | null;
  private readonly noted = new Set<string>();

  constructor(readonly data: DataFolder, readonly policy: Policy, readonly supervisor: Supervisor) {
    this.fs = withLongPaths(data.fs);
    this.host = data.host;
    this.paths = data.host.paths;
    this.staging = new Staging(data);
    this.log = new Log(data);
    this.links = new HardLinks(this, () => this.notKept.add("hard links"));
    this.standing = policy.onconflict === "ask" ? null : policy.onconflict;
  }

  /** Adds a file to the work that lies ahead. */
  expect(stat: Stat): void {
    this.totalFiles++;
    if (typeOf(stat) === "file") this.totalBytes += stat.size;
  }

  /** Counts work that is done, and reports now and then. Throws `Cancelled` when the person has cancelled. */
  advance(files: number, bytes: number): void {
    this.files += files;
    this.bytes += bytes;
    if (this.shields === 0 && !this.spareOut && this.supervisor.cancelled()) throw new Cancelled();
    const now = performance.now();
    if (now - this.reported < REPORT_MS) return;
    this.reported = now;
    const { totalFiles, totalBytes } = this;
    this.supervisor.progress({
      files: this.files,
      totalFiles,
      bytes: this.bytes,
      totalBytes,
      seconds: (now - this.started) / 1000,
    });
  }

  /** Is told of the files that a batch has handled, and has their garbage collected now and then. */
  async tidy(files: number): Promise<void> {
    this.untidy += files;
    if (this.untidy < TIDY_FILES) return;
    this.untidy = 0;
    await this.supervisor.tidy?.();
  }

  /** Leaves the time so far out of the rate, after work that the totals do not count. */
  restartClock(): void {
    this.started = performance.now();
  }

  /** Does work that the total counts as one file. Where it turns out to be more, it counts those itself. */
  async counting(work: () => Promise<void>): Promise<void> {
    const { totalFiles } = this;
    try {
      await work();
    } finally {
      if (this.totalFiles > totalFiles) this.totalFiles--;
      else this.files++;
    }
  }

  /** Takes note that a step has put something at a path. */
  readonly took = (step: Step): void => {
    const path = step.op === "move" ? step.to : step.path;
    if (step.op === "move" && isSpare(path)) return;
    if (this.made.length < KEPT_MADE) this.made.push(path);
  };

  /** Takes note of a step that has moved a file, and is complete. */
  readonly moved = (step: Step): void => {
    if (step.op !== "move") return;
    this.moves.add(step.from, step.to);
    this.spareOut = isSpare(step.to) || this.spareOut && !isSpare(step.from);
  };

  /** Notes a failure, so that the rest can go on. A cancellation is thrown again. */
  readonly note = (error: unknown): void => {
    if (error instanceof Cancelled) throw error;
    this.errors.push(messageOf(error));
  };

  /** Notes the first failure of a kind, which every other file would repeat. */
  noteOnce(kind: string, message: string): void {
    if (!this.noted.has(kind)) this.errors.push(message);
    this.noted.add(kind);
  }

  /** What to do about a name that is taken. */
  async resolution(conflict: Conflict): Promise<Resolution> {
    if (this.standing) return this.standing;
    const asked = performance.now();
    const { resolution, all } = await this.supervisor.decide(conflict);
    this.started += performance.now() - asked;
    if (resolution === "cancel") throw new Cancelled();
    if (all) this.standing = resolution;
    return resolution;
  }
}

/** A job that nobody follows. `account` is as `Supervisor.accountId` gives it. */
export function idleJob(data: DataFolder, account: string): Job {
  return new Job(data, { preserve: [], dupfilefmt: "%f.~%n~", onconflict: "keep-both" }, {
    cancelled: () => false,
    progress() {},
    decide: () => Promise.reject(new Error("only a paste asks about names")),
    accountId: () => Promise.resolve(account),
  });
}
