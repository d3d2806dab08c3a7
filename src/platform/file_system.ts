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

/** An entry of a folder, as it was a moment ago. */
export interface Found {
  readonly name: string;
  readonly stat: Stat;
}

/** Whether it is a small regular file without holes and without special mode bits. */
export function isPlain({ mode, size, allocated }: Stat): boolean {
  return mode >> 9 === 0o100 && size <= Math.min(SMALL_FILE, allocated);
}

/** What a copy keeps of its original. A `durable` one is on the disk when it ends. */
export interface CopyStyle {
  /** The mode and the ACLs. Without it, the umask applies to the mode. */
  readonly modes: boolean;
  readonly times: boolean;
  readonly owner: boolean;
  readonly attributes: boolean;
  readonly links: boolean;
  readonly durable: boolean;
}

/** The extended attributes in which Linux keeps a file's ACL, and the one that a folder hands down. */
export const ACCESS_ACL = "system.posix_acl_access";
export const DEFAULT_ACL = "system.posix_acl_default";

/** A folder that is held open, and a short path that leads to it until it is closed. */
export interface Pin {
  readonly path: string;
  readonly close: () => void;
}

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
  /** One field of every entry of a listing that `list` has just given, where that read told it. Links are left at 0. */
  listed?(listing: Listing, field: StatField): Float64Array | undefined;
  /**
   * The stats of entries of a folder, without following links, on this thread; a back end has it where calls wait in
   * place and it beats calling `stat`. An entry that gets none is left to `stat`.
   */
  statAll?(folder: string, names: readonly string[]): Stats | Promise<Stats>;
  /**
   * Likewise copies plain files, where the style asks for nothing unusual, to free names in a folder that is closed to
   * others, and gives each copy's stat. Of an entry that gets none, nothing is there.
   */
  copyAll?(from: string, to: string, files: readonly Found[], style: CopyStyle): Stats | Promise<Stats>;
  /** Likewise renames entries of one folder to free names in another, up to one that fails, and tells how many. */
  renameAll?(from: string, to: string, names: readonly string[], newNames: readonly string[]): number | Promise<number>;
  readLink(path: string): Promise<string>;
  realPath(path: string): Promise<string>;
  open(path: string, mode: OpenMode, permissions?: number): Promise<OpenFile>;
  mkdir(path: string, permissions: number): Promise<void>;
  rmdir(path: string): Promise<void>;
  unlink(path: string): Promise<void>;
  /** Renames, replacing what has the new name. */
  replace(from: string, to: string): Promise<void>;
  /** Renames, failing with EEXIST when the new name is taken. `vacated` says that the caller has just freed it. */
  rename(from: string, to: string, vacated?: boolean): Promise<void>;
  symlink(target: string, path: string, toFolder: boolean): Promise<void>;
  link(from: string, to: string): Promise<void>;
  chmod(path: string, mode: number): Promise<void>;
  setTimes(path: string, atime: number, time: number): Promise<void>;
  /** Gives a file, or a link itself, the times of a stat, as exactly as the back end knows them. */
  copyTimes?(path: string, stat: Stat): Promise<void>;
  /** Changes the owner and group of a file, or of a link itself. -1 leaves one as it is. */
  chown?(path: string, uid: number, gid: number): Promise<void>;
  /** The wanted extended attributes of a file, or of a link itself. One that cannot be read is null. */
  readAttributes?(path: string, wanted: (name: string) => boolean): Promise<Map<string, Uint8Array | null>>;
  /** Sets an extended attribute, or with null sees to it that there is none. */
  writeAttribute?(path: string, name: string, value: Uint8Array | null): Promise<void>;
  /** Holds a folder open, so that what lies deep below it can be reached. */
  pin?(folder: string): Promise<Pin>;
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
