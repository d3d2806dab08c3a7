// What a walk through a large tree needs of a file system. It is for workers, whose calls may wait in place.

import { FOLDER, LINK, type Listing, type Stat, typeOf } from "../state/listing.ts";

/** Further flags in a batch's `kinds`: a FIFO, socket or device, where that is known; a file with several names. */
export const SPECIAL = 16;
export const HARD_LINKED = 32;

/** Some entries of a folder. Its memory may be used again for the next batch. */
export interface Batch extends Listing {
  /** When measuring, the bytes on disk of each entry that is no folder, and a number for its inode. */
  readonly used: Float64Array;
  readonly inodes: Float64Array;
}

/** What is wanted of a folder's entries beyond their names and types. */
export interface Wanted {
  /** Whether a link to a folder gets the flag FOLDER. */
  readonly targets: boolean;
  /** The device whose entries are measured, or null to measure none. */
  readonly device: number | null;
  /** Takes the error of an entry that cannot be looked at. */
  failed(name: string, error: unknown): void;
}

/** Reads folders in bulk. Every failure is a `FileError`. */
export interface TreeReader {
  stat(path: string, follow: boolean): Stat | Promise<Stat>;
  /** `stat` is the folder's own. */
  list(path: string, stat: Stat, wanted: Wanted): Iterable<Batch> | AsyncIterable<Batch>;
}

/** The flags of an entry that has this stat of its own. */
export function kindOfStat(stat: Stat): number {
  const type = typeOf(stat);
  return type === "folder" ? FOLDER : type === "link" ? LINK : type === "file" ? 0 : SPECIAL;
}

/** Whether a link leads to a folder. */
export async function leadsToFolder(reader: Pick<TreeReader, "stat">, path: string): Promise<boolean> {
  try {
    return typeOf(await reader.stat(path, true)) === "folder";
  } catch {
    return false;
  }
}
