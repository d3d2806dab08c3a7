// What dlf needs of an operating system. `libc_*.ts` and `portable_*.ts` each provide it.

import type { Launch } from "../shell/job.ts";
import type { Listing, Stat, StatField } from "../state/listing.ts";

/**
 * How a file is opened. `read` never waits, not even for a FIFO, while `stream` does; `source` is `read` that refuses
 * a link; `create` fails when the name is taken; `update` creates without emptying.
 */
export type OpenMode = "read" | "source" | "stream" | "create" | "replace" | "append" | "update";

/** An open file. */
export interface OpenFile {
  stat(): Promise<Stat>;
  /** Reads at a position, or from where the last read ended. Gives 0 at the end. */
  read(buffer: Uint8Array, position?: number): Promise<number>;
  /** Writes all of the bytes. */
  write(bytes: Uint8Array, position?: number): Promise<void>;
  /** Copies within the kernel to the same position of `target`. Gives 0 when that is not possible. */
  copyTo(target: OpenFile, position: number, length: number): Promise<number>;
  /** The next stretch that is no hole, or null when the system cannot tell. */
  nextData(position: number, size: number): Promise<readonly [start: number, end: number] | null>;
  truncate(size: number): Promise<void>;
  chmod(mode: number): Promise<void>;
  sync(): Promise<void>;
  /** Takes the lock, which lasts until the file is closed or the process ends. Gives false when it is held. */
  lock(wait: boolean): Promise<boolean>;
  close(): Promise<void>;
  /** The descriptor, for `copyTo`. */
  readonly fd: number;
}

/** Marks an entry whose type the listing does not tell. */
export const UNKNOWN = 8;

/** Asks for a folder of about this many bytes to be read in one call, during which this thread is free for other work. */
export interface AtOnce {
  readonly bytes: number;
  meanwhile(): void;
}

/** The size up to which files are copied in batches. */
export const SMALL_FILE = 262144;

/** A stat for each name of a batch, or for some. */
export type Stats = readonly (Stat | undefined)[];

/** Files by absolute path. Every failure is a `FileError`. */
export interface FileSystem {
  /** The entries, in which a link has only the flag LINK. */
  list(path: string, atOnce?: AtOnce): Promise<Listing>;
  stat(path: string, follow: boolean): Promise<Stat>;
  /**
   * One field of many entries, on this thread; a back end has it when it beats calling `stat`. Folders and links, which
   * may lead to another mount, are left at 0.
   */
  column?(path: string, listing: Listing, from: number, to: number, field: StatField): Float64Array;
  /**
   * The stats of entries of a folder, without following links, on this thread; a back end has it where calls wait in
   * place and it beats calling `stat`. An entry that gets none is left to `stat`.
   */
  statAll?(folder: string, names: readonly string[]): Stats | Promise<Stats>;
  /**
   * Likewise copies those entries that are ordinary files of up to `SMALL_FILE` bytes to free names in another folder,
   * with their modes or without, and gives each copy's stat. Of an entry that gets none, nothing is there.
   */
  copyAll?(from: string, to: string, names: readonly string[], modes: boolean): Stats | Promise<Stats>;
  readLink(path: string): Promise<string>;
  realPath(path: string): Promise<string>;
  open(path: string, mode: OpenMode, permissions?: number): Promise<OpenFile>;
  mkdir(path: string, permissions: number): Promise<void>;
  rmdir(path: string): Promise<void>;
  unlink(path: string): Promise<void>;
  /** Renames, replacing what has the new name. */
  replace(from: string, to: string): Promise<void>;
  /** Renames, failing with EEXIST when the new name is taken. */
  rename(from: string, to: string): Promise<void>;
  symlink(target: string, path: string, toFolder: boolean): Promise<void>;
  link(from: string, to: string): Promise<void>;
  chmod(path: string, mode: number): Promise<void>;
  setTimes(path: string, atime: number, time: number): Promise<void>;
  freeSpace(path: string): Promise<number>;
  chdir(path: string): Promise<void>;
  /** Reports each of the folders that changes, until the function that it gives is called. */
  watch(paths: readonly string[], changed: (path: string) => void): Promise<() => void>;
}

/**
 * What a child is connected to: the terminal; pipes for input and all output; a pipe for standard output alone;
 * nothing; or nothing, in a session of its own. A `capture` child stays in dlf's process group, so that it may use
 * the terminal's device, as picture previewers do.
 */
export type Wiring = "terminal" | "pipe" | "capture" | "quiet" | "daemon";

/** A running child. */
export interface Child {
  /** The exit code, or 128 and the number of the signal that ended it. */
  readonly status: Promise<number>;
  /** The next output, or null at its end. */
  read(): Promise<Uint8Array | null>;
  /** Closes the output, after which the child gets SIGPIPE. */
  stopReading(): void;
  write(bytes: Uint8Array): Promise<void>;
  /** Ends the child and what it started: politely, or with `force`. */
  kill(force: boolean): void;
}

/** The size of the terminal. Pixels are 0 when it does not tell. */
export interface TtySize {
  readonly width: number;
  readonly height: number;
  readonly pixelWidth: number;
  readonly pixelHeight: number;
}

/** The terminal, whatever the standard streams are. */
export interface Tty {
  size(): TtySize;
  write(bytes: Uint8Array): void;
  setRaw(raw: boolean): void;
  /** Passes on input, and null when the terminal is gone. With a null listener no input is taken from it. */
  listen(listener: ((bytes: Uint8Array | null) => void) | null): void;
}

/** Ways to spare the first frame a thread and a timer, without waiting for a mount that may hang. */
export interface Shortcuts {
  /**
   * What the system has in memory about entries of a folder: the stat of each, or nothing when only `stat` can tell.
   * Links are not followed.
   */
  peek(folder: string, names: readonly string[]): Stats;
  /**
   * What the system has in memory about a path. `near` is a small file or folder on the disk that holds the program,
   * which would not be running if that disk hung.
   */
  locate(path: string): "absent" | "near" | "far";
  /** For what is `near`. Its calls wait on this thread. */
  readonly inPlace: FileSystem;
  /** Settles when a call first goes to another thread. Until then there is no wait to time. */
  readonly firstWait: Promise<void>;
}

/** One back end. */
export interface Backend {
  readonly name: "libc" | "portable";
  readonly fs: FileSystem;
  readonly shortcuts?: Shortcuts;
  /** Starts `launch.argv[0]`, which is a whole path. */
  spawn(launch: Launch, wiring: Wiring): Promise<Child>;
  /** Opens the terminal. Throws when there is none. */
  openTty(): Tty;
  /** Lets waiting input be handled. */
  breathe(): Promise<unknown>;
}
