// What a walk through a large tree needs of a file system. It is for workers, whose calls may wait in place.

import { FOLDER, LINK, type Listing, nameAt, partOf, type Stat, typeOf } from "../state/listing.ts";
import type { Paths } from "../text/path.ts";
import { type FileSystem, UNKNOWN } from "./file_system.ts";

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
  list(path: string, wanted: Wanted): Iterable<Batch> | AsyncIterable<Batch>;
}

const BATCH_ENTRIES = 2000;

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

/** A reader on the ordinary calls of any file system. */
export function plainTreeReader(fs: FileSystem, paths: Paths): TreeReader {
  const complete = async (folder: string, batch: Batch, entry: number, wanted: Wanted): Promise<void> => {
    const { kinds } = batch;
    const name = nameAt(batch, entry);
    const path = paths.join(folder, name);
    if (wanted.device !== null || kinds[entry] & UNKNOWN) {
      const stat = await fs.stat(path, false).catch((error) => wanted.failed(name, error));
      kinds[entry] &= ~UNKNOWN;
      if (stat) kinds[entry] |= kindOfStat(stat);
      if (stat && stat.device === wanted.device && !(kinds[entry] & FOLDER)) {
        batch.used[entry] = stat.allocated;
        batch.inodes[entry] = Number(stat.inode);
        if (stat.links > 1) kinds[entry] |= HARD_LINKED;
      }
    }
    if (wanted.targets && kinds[entry] & LINK && await leadsToFolder(fs, path)) kinds[entry] |= FOLDER;
  };
  return {
    stat: (path, follow) => fs.stat(path, follow),
    async *list(path, wanted) {
      const listing = await fs.list(path);
      for (let from = 0; from < listing.count; from += BATCH_ENTRIES) {
        const part = partOf(listing, from, Math.min(listing.count, from + BATCH_ENTRIES));
        const batch = { ...part, used: new Float64Array(part.count), inodes: new Float64Array(part.count) };
        for (let entry = 0; entry < batch.count; entry++) {
          const kind = batch.kinds[entry];
          const lacks = kind & (LINK | UNKNOWN) || wanted.device !== null && !(kind & FOLDER);
          if (lacks) await complete(path, batch, entry, wanted);
        }
        yield batch;
      }
    },
  };
}
