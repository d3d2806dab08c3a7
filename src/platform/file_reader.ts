// Reads many files one after the other, for a worker that searches them. Its calls wait in place, and the promises and
// objects of `FileSystem` would take longer than the search of a small file does.

import type { Listing, Stat } from "../state/listing.ts";

/** What tells one state of a file from another. `serial` is the low 32 bits of its inode. */
export interface Version extends Pick<Stat, "time" | "ctime" | "size"> {
  readonly serial: number;
}

/** The version of the file that has this stat. */
export function versionOf({ time, ctime, size, inode }: Stat): Version {
  return { time, ctime, size, serial: Number(inode.slice(inode.lastIndexOf(".") + 1)) % 2 ** 32 };
}

/** Reads one regular file at a time, from its start. Every failure is a `FileError`. */
export interface FileReader {
  /** Opens one of some paths below a folder. Gives null for anything but a regular file, which needs no `close`. */
  open(root: string, files: Listing, entry: number): Version | null;
  read(buffer: Uint8Array): number;
  close(): void;
  /** Lets go of the folder that is held open for the next file. */
  release(): void;
}
