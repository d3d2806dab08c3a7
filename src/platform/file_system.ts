// What dlf needs of a file system.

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
  /**
   * Has Windows' shell move a file to the Recycle Bin, and gives its path there. ENOSYS: the shell has no such call;
   * EINVAL: it cannot spell this path.
   */
  recycle?(path: string): Promise<string>;
  freeSpace(path: string): Promise<number>;
  chdir(path: string): Promise<void>;
  /** Reports each of the folders that changes, until the function that it gives is called. */
  watch(paths: readonly string[], changed: (path: string) => void): Promise<() => void>;
}
