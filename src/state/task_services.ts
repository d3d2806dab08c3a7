// File operations.

import type { Reading } from "./archive_services.ts";

/** The choices when a name is taken. */
export type Resolution = "keep-both" | "skip" | "replace";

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

/** How far a task is. */
export interface Progress {
  readonly files: number;
  readonly totalFiles: number;
  readonly bytes: number;
  readonly totalBytes: number;
  readonly seconds: number;
}

/** What a task reports while it runs. After a `conflict` it waits for `answer`. */
export type TaskNews = { readonly progress: Progress } | { readonly conflict: string };

/** How a task ended. `made` lists the paths that it created or moved files to. */
export interface Outcome {
  readonly summary: string;
  readonly errors: readonly string[];
  readonly made: readonly string[];
  /**
   * The files and folders that got another path, also by undo and redo. The trash is left out. Each move comes after
   * the one before, so a swap goes by way of a spare name.
   */
  readonly moved: readonly (readonly [from: string, to: string])[];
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
  /** The taken path that it waits for a decision about. */
  readonly conflict: string | null;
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
  listTrash(input: null): readonly Trashed[];
  readTrash(input: null): TrashContents;
  /** Writes the names to edit, or finds the edit that was kept for them, and gives the file's path. */
  beginEdit(input: { folder: string; paths: readonly string[] }): string;
  readEdit(input: { folder: string; paths: readonly string[]; file: string }): Edited;
  dropEdit(file: string): void;
}
