// File operations.

import type { Paths } from "../text/path.ts";
import type { Reading } from "./archive_services.ts";

/** The choices in a conflict. Two folders are merged by `replace` and by `newer`, which then settle their files. */
export type Resolution = "keep-both" | "skip" | "replace" | "newer";

/** One of the two files in a conflict. */
export interface Contender {
  readonly size: number;
  readonly time: number;
  readonly isFolder: boolean;
}

/** A file that is on its way to a path where another is. */
export interface Conflict {
  readonly path: string;
  readonly arriving: Contender;
  readonly existing: Contender;
}

/** Which file is newer. A time of whole seconds may have been rounded by its disk, so fractions do not count then. */
export function newerOf({ arriving, existing }: Conflict): "arriving" | "existing" | null {
  const step = arriving.time % 1000 === 0 || existing.time % 1000 === 0 ? 1000 : 1;
  const difference = Math.floor(arriving.time / step) - Math.floor(existing.time / step);
  return difference > 0 ? "arriving" : difference < 0 ? "existing" : null;
}

/** How files are copied and named. */
export interface Policy {
  readonly preserve: readonly string[];
  readonly dupfilefmt: string;
  readonly onconflict: Resolution | "ask";
}

/** A file operation. */
export type Operation =
  | {
    readonly kind: "copy" | "move" | "symlink" | "hardlink";
    readonly sources: readonly string[];
    readonly into: string;
  }
  | {
    readonly kind: "extract";
    readonly sources: readonly string[];
    readonly into: string;
    readonly reading: Reading;
    /** The entries of the one source to take out, each under its own last name. Without it, all is unpacked. */
    readonly members?: readonly string[];
  }
  | { readonly kind: "compress"; readonly sources: readonly string[]; readonly archive: string }
  | { readonly kind: "delete" | "trash" | "mkdir" | "touch"; readonly sources: readonly string[] }
  /** The sources are entries of the trash. `purge` removes them for good, with their records. */
  | { readonly kind: "restore" | "purge"; readonly sources: readonly string[] }
  | { readonly kind: "chmod"; readonly sources: readonly string[]; readonly mode: string }
  | { readonly kind: "rename"; readonly pairs: readonly (readonly [string, string])[]; readonly replace: boolean }
  | { readonly kind: "undo" | "redo" | "forget" };

/** How many files an operation names. */
export function countOf(operation: Operation): number {
  return "sources" in operation ? operation.sources.length : "pairs" in operation ? operation.pairs.length : 0;
}

/** How far a task is. */
export interface Progress {
  readonly files: number;
  readonly totalFiles: number;
  readonly bytes: number;
  readonly totalBytes: number;
  readonly seconds: number;
}

/** What a task reports while it runs. After a `conflict` it waits for `answer`. */
export type TaskNews = { readonly progress: Progress } | { readonly conflict: Conflict };

/** How a task ended. `made` lists the paths that it created or moved files to. */
export interface Outcome {
  readonly summary: string;
  readonly errors: readonly string[];
  readonly made: readonly string[];
  /**
   * The files and folders that got another path, also by undo and redo. The trash is left out. Each move comes after
   * the one before, so a swap goes by way of a spare name.
   */
  readonly moved: Iterable<readonly [from: string, to: string]>;
  readonly skipped: number;
  readonly cancelled: boolean;
}

/** A file in the trash. Without a record that can be trusted, `origin` and `deleted` are "". */
export interface Trashed {
  readonly path: string;
  readonly origin: string;
  readonly deleted: string;
}

/** What is in the trash, newest first, and why some of it may be missing. */
export interface TrashContents {
  readonly entries: readonly Trashed[];
  readonly problems: readonly string[];
}

/** A path as a list of names shows it: without the folder, if it lies below that. */
export function seenFrom(folder: string, path: string, paths: Paths): string {
  const prefix = paths.join(folder, "");
  return path.startsWith(prefix) && path !== folder ? path.slice(prefix.length) : path;
}

/** The outcome of editing names: the renames, or why there are none. */
export interface Edited {
  readonly pairs: readonly (readonly [string, string])[];
  readonly problem: string;
}

/** A file operation that is running or has ended. */
export interface Task {
  readonly id: number;
  readonly title: string;
  readonly status: "running" | "done" | "failed" | "cancelled";
  readonly progress: Progress | null;
  readonly errors: readonly string[];
  /** What it waits for a decision about. */
  readonly conflict: Conflict | null;
}

/** The person's answer to a conflict. */
export interface Answer {
  readonly resolution: Resolution | "cancel";
  readonly all: boolean;
}

/** An operation to run, with the number of its task. */
export interface TaskRequest {
  readonly id: number;
  readonly operation: Operation;
  readonly policy: Policy;
}

/** The services of the family `tasks`. */
export interface TaskServices {
  run(request: TaskRequest, news: TaskNews): Outcome;
  /** Answers a task's question, or cancels it. */
  answer(input: Answer & { id: number }): void;
  /** Says that an operation is likely to follow, whose worker takes a moment to start. */
  prepare(input: null): void;
  /** Removes what operations that were killed have left behind, and says what was interrupted. */
  sweep(input: null): readonly string[];
  /** Whether `to` finds nothing but the entry `from` itself, on a disk that ignores case. */
  isRespelling(input: { from: string; to: string }): boolean;
  readTrash(input: null): TrashContents;
  /** Writes the names to edit, or finds the edit that was kept for them, and gives the file's path. */
  beginEdit(input: { folder: string; paths: readonly string[] }): string;
  readEdit(input: { folder: string; paths: readonly string[]; file: string }): Edited;
  dropEdit(file: string): void;
}
