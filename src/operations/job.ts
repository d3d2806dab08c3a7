// One running file operation: its progress, its failures, and the steps that undo needs.

import type { DataFolder } from "../persist/data_folder.ts";
import type { FileSystem } from "../platform/file_system.ts";
import type { Host } from "../state/host.ts";
import type { Answer, Policy, Progress, Resolution } from "../state/task_services.ts";
import type { Paths } from "../text/path.ts";
import { messageOf } from "../text/thrown.ts";
import type { Step } from "./journal.ts";
import { Staging } from "./staging.ts";

/** The person's side of an operation. */
export interface Supervisor {
  cancelled(): boolean;
  progress(progress: Progress): void;
  decide(path: string): Promise<Answer>;
  /** The Windows account's SID, which names its Recycle Bin. */
  accountId(): Promise<string>;
}

/** Thrown to end an operation early. */
export class Cancelled extends Error {}

const REPORT_MS = 100;

/** A running operation. */
export class Job {
  readonly fs: FileSystem;
  readonly host: Host;
  readonly paths: Paths;
  readonly staging: Staging;
  readonly errors: string[] = [];
  readonly steps: Step[] = [];
  /** The paths that it has given to files. */
  readonly made = new Set<string>();
  skipped = 0;
  files = 0;
  totalFiles = 0;
  bytes = 0;
  totalBytes = 0;
  private started = performance.now();
  private reported = this.started;
  private standing: Resolution | null;

  constructor(readonly data: DataFolder, readonly policy: Policy, readonly supervisor: Supervisor) {
    this.fs = data.fs;
    this.host = data.host;
    this.paths = data.host.paths;
    this.staging = new Staging(data);
    this.standing = policy.onconflict === "ask" ? null : policy.onconflict;
  }

  /** Counts work that is done, and reports now and then. Throws `Cancelled` when the person has cancelled. */
  advance(files: number, bytes: number): void {
    this.files += files;
    this.bytes += bytes;
    if (this.supervisor.cancelled()) throw new Cancelled();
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

  /** Notes a failure, so that the rest can go on. A cancellation is thrown again. */
  readonly note = (error: unknown): void => {
    if (error instanceof Cancelled) throw error;
    this.errors.push(messageOf(error));
  };

  /** What to do about a name that is taken. */
  async resolution(path: string): Promise<Resolution> {
    if (this.standing) return this.standing;
    const asked = performance.now();
    const { resolution, all } = await this.supervisor.decide(path);
    this.started += performance.now() - asked;
    if (resolution === "cancel") throw new Cancelled();
    if (all) this.standing = resolution;
    return resolution;
  }
}

/** A job that only reads, and that nobody follows. `account` is as `Supervisor.accountId` gives it. */
export function idleJob(data: DataFolder, account: string): Job {
  return new Job(data, { preserve: [], dupfilefmt: "%f.~%n~", onconflict: "keep-both" }, {
    cancelled: () => false,
    progress() {},
    decide: () => Promise.reject(new Error("only a paste asks about names")),
    accountId: () => Promise.resolve(account),
  });
}
