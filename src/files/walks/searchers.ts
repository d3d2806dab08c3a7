// Shares the files of a content search among threads.

import { FileError } from "../../platform/errors.ts";
import type { TreeReader } from "../../platform/tree_reader.ts";
import { type Listing, nameAt } from "../../state/listing.ts";
import type { Paths } from "../../text/path.ts";
import type { TextPattern } from "../../text/text_pattern.ts";
import { hasChanged, isGone, stampOf, UNSURE } from "./source.ts";
import type { TextSearch } from "./text_search.ts";

/** Flags a file that is to be searched. */
export const WANTED = 128;
/** The stamp of a file that has never been searched. */
export const UNSEARCHED = 0;

/** Files to search, in shared memory. Any number of threads take from it, one file at a time. */
export interface Share {
  readonly root: string;
  readonly pattern: TextPattern;
  readonly files: Listing;
  /** For each file, the line of its first match and its stamp: as they were known, and then as they are found. */
  readonly lines: Float64Array;
  readonly stamps: Float64Array;
  /** For each file, 1 once that has been done. */
  readonly done: Uint8Array;
  /** How many files have been taken. */
  readonly taken: Int32Array;
}

/** A file that cannot be read. */
export interface Unreadable {
  readonly path: string;
  readonly message: string;
}

/** A thread at work on a share. */
export interface Searcher {
  readonly result: Promise<unknown>;
  /** Ends it, by force if need be. */
  stop(): void;
}

/** The threads that a search may use. */
export interface Searchers {
  readonly most: number;
  start(share: Share, failed: (file: Unreadable) => void): Searcher;
}

/** What a searching thread has at hand. */
export interface Tools {
  readonly reader: TreeReader;
  readonly paths: Paths;
  readonly search: TextSearch;
  cancelled(): boolean;
  failed(file: Unreadable): void;
}

/** Searches files of a share until all are taken. One whose stamp is as it was keeps its line. */
export async function searchShare(share: Share, { reader, paths, search, cancelled, failed }: Tools): Promise<void> {
  const { files, lines, stamps } = share;
  for (let entry; !cancelled() && (entry = Atomics.add(share.taken, 0, 1)) < files.count;) {
    const path = paths.join(share.root, nameAt(files, entry));
    const wanted = files.kinds[entry] & WANTED &&
      (stamps[entry] === UNSEARCHED || await hasChanged(reader, path, false, stamps[entry]));
    try {
      if (wanted) {
        const file = await reader.open(path);
        stamps[entry] = file ? stampOf(file.stat) : UNSURE;
        const line = file ? await search.firstLine(file, cancelled).finally(file.close) : 0;
        if (line === null) return;
        lines[entry] = line;
      }
    } catch (error) {
      // An expression can also fail, by running out of stack.
      const message = error instanceof FileError ? error.message : `${path}: ${(error as Error).message}`;
      if (!isGone(error)) failed({ path, message });
      stamps[entry] = UNSURE;
      lines[entry] = 0;
    }
    Atomics.store(share.done, entry, 1);
  }
}
