// Everything that the pure core can ask of the world. `app/services.ts` carries these out.

import type { ShellJob } from "../shell/job.ts";
import type { Sifting, Sorting } from "./arrange.ts";
import type { Details, Listing, Stat } from "./listing.ts";
import type { Contents, PickerItem, State } from "./state.ts";

/** How many lines the history keeps, in the state and on disk. */
export const KEPT_HISTORY = 1000;

/** The files that wait to be pasted. */
export interface Clipboard {
  readonly mode: "copy" | "move";
  readonly paths: ReadonlySet<string>;
}

/** What is shared between instances. `problems` names the damaged records that were skipped. */
export interface Stored {
  readonly clipboard?: Clipboard;
  readonly marks?: ReadonlyMap<string, string>;
  readonly tags?: ReadonlyMap<string, string>;
  readonly problems: readonly string[];
}

/** A change to what is shared. */
export type StoreChange =
  | { readonly kind: "clipboard"; readonly clipboard: Clipboard; readonly ifStill?: Clipboard }
  | { readonly kind: "mark"; readonly key: string; readonly path: string | null }
  | { readonly kind: "tag"; readonly paths: readonly string[]; readonly tag: string; readonly toggle: boolean };

/** A rectangle of cells. */
export interface Area {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** A file to preview. */
export interface PreviewRequest {
  readonly path: string;
  readonly area: Area;
  readonly offset: number;
  readonly imageprotocol: string;
  readonly sizeunits: string;
  /** The `previewer` and `cleaner` with their environment, or null for the built-in preview. */
  readonly external: { readonly previewer: string; readonly cleaner: string; readonly job: ShellJob } | null;
}

/** A file's preview. */
export interface Preview {
  /** The lines from `offset` on. They may hold colour sequences. */
  readonly lines: readonly string[];
  readonly offset: number;
  /** Whether there is more below. */
  readonly more: boolean;
  /** Sequences that draw pictures, each at a row of the pane. */
  readonly pictures?: readonly { readonly row: number; readonly data: string }[];
  /** Whether long lines go on in the next row, as a message does. */
  readonly wraps?: boolean;
  /** Whether it must be made again each time. */
  readonly volatile?: boolean;
}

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
    readonly kind: "copy" | "move" | "symlink" | "hardlink" | "extract";
    readonly sources: readonly string[];
    readonly into: string;
  }
  | { readonly kind: "compress"; readonly sources: readonly string[]; readonly archive: string }
  | { readonly kind: "delete" | "trash" | "restore" | "mkdir" | "touch"; readonly sources: readonly string[] }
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
  readonly skipped: number;
  readonly cancelled: boolean;
}

/** A file in the trash. */
export interface Trashed {
  readonly path: string;
  readonly origin: string;
  readonly deleted: string;
}

/** What a fuzzy search has found so far. */
export interface Found {
  readonly query: string;
  readonly items: readonly PickerItem[];
  readonly matches: number;
  readonly total: number;
  readonly walking: boolean;
}

/** The outcome of editing names: the renames, or why there are none. */
export interface Edited {
  readonly pairs: readonly (readonly [string, string])[];
  readonly problem: string;
}

/** Each service as a function from its input, and the type of its news if it reports any, to its result. */
export interface Services {
  /** Reads and arranges a folder, reusing what still holds of `known`. */
  folder(input: {
    path: string;
    known: Contents | null;
    stale: "no" | "check" | "force";
    sorting: Sorting;
    sifting: Sifting;
  }): Contents;
  details(input: { path: string; names: readonly string[]; counts: boolean }): readonly Details[];
  list(path: string): Listing;
  /** The stat of a path, or null when nothing has that name. */
  inspect(input: { path: string; follow: boolean }): Stat | null;
  /** Checks that a folder can be entered, and gives its path as the disk spells it. */
  enter(path: string): string;
  /** Makes a folder the process's own, and counts the visit. */
  settle(input: { path: string; visit: boolean }): void;
  /** Removes what operations that were killed have left behind. */
  sweep(input: null): void;
  /** The texts of config files, with null for each that is missing. */
  readConfigs(paths: readonly string[]): readonly ({ text: string; real: string } | { error: string } | null)[];
  compileRuler(path: string): (state: State) => readonly string[];
  homeOf(user: string): string;
  programs(prefix: string): readonly string[];
  freeSpace(path: string): number;
  folderSize(path: string): number;
  gitStatus(path: string): ReadonlyMap<string, string>;
  /** Replaces the watched folders, and reports each one that changes. */
  watch(paths: readonly string[], changed: string): void;
  /** Replaces the periodic timer. */
  period(seconds: number, tick: null): void;

  /** Gives null when the preview is no longer wanted, and may report a plainer one first. */
  preview(request: PreviewRequest, early: Preview): Preview | null;
  preload(requests: readonly PreviewRequest[], news: { path: string; preview: Preview }): void;
  /** Stops a running previewer and runs the cleaner if one is due. */
  leavePreview(next: string): void;

  /** Runs a shell command. `%` commands report their latest line. */
  shell(job: ShellJob & { id: number; waitmsg: string }, line: string): void;
  explain(job: ShellJob): string;
  pipeInput(input: { id: number; text: string | null }): void;

  readStored(parts: readonly ("clipboard" | "marks" | "tags")[]): Stored;
  store(change: StoreChange): Stored;
  readHistory(input: null): readonly string[];
  addHistory(line: string): void;

  task(input: { id: number; operation: Operation; policy: Policy }, news: TaskNews): Outcome;
  answer(input: { id: number; resolution: Resolution | "cancel"; all: boolean }): void;
  listTrash(input: null): readonly Trashed[];
  /** Writes the names to edit, or finds the edit that was kept for them, and gives the file's path. */
  beginEdit(input: { folder: string; paths: readonly string[] }): string;
  readEdit(input: { folder: string; paths: readonly string[]; file: string }): Edited;
  dropEdit(file: string): void;

  /** Starts a fuzzy search below a folder, or over the visited folders when `root` is null. */
  fuzzy(input: { root: string | null; hidden: boolean; hiddenfiles: readonly string[] }, found: Found): void;
  /** Changes the query and gives its best matches, with `final` only after the walk. Null ends the search. */
  fuzzyQuery(query: { text: string; final: boolean } | null): Found | null;

  /** Ends once the first frame is drawn. */
  firstFrame(input: null): void;
  /** Joins the server, and reports what it sends. */
  connect(input: null, news: { text: string; query: number | null }): void;
  broadcast(text: string): void;
  reply(input: { id: number; records: readonly string[]; error: string }): void;

  ttyWrite(text: string): void;
  copyText(text: string): void;
  repaint(input: null): void;
  suspend(input: null): void;
  log(text: string): void;
  exit(input: { code: number; cwd: string; chosen: readonly string[]; autoquit: boolean }): void;
}
