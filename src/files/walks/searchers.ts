// Shares the files of a content search among threads.

import { FileError } from "../../platform/errors.ts";
import type { FileReader } from "../../platform/file_reader.ts";
import { type Listing, nameAt } from "../../state/listing.ts";
import type { Paths } from "../../text/path.ts";
import type { TextPattern } from "../../text/text_pattern.ts";
import { isGone, stampOfVersion, UNSURE } from "./source.ts";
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
  readonly reader: FileReader;
  readonly paths: Paths;
  readonly search: TextSearch;
  cancelled(): boolean;
  failed(file: Unreadable): void;
}

/** Searches a file, unless its stamp is as it was. Gives false when it was cancelled. */
function searchFile(
  { root, files, lines, stamps }: Share,
  entry: number,
  { reader, search, cancelled }: Tools,
): boolean {
  const version = reader.open(root, files, entry);
  try {
    const stamp = version ? stampOfVersion(version) : UNSURE;
    if (stamp === stamps[entry] && stamp !== UNSURE) return true;
    const line = version ? search.firstLine(reader, version.size, cancelled) : 0;
    if (line === null) return false;
    stamps[entry] = stamp;
    lines[entry] = line;
    return true;
  } finally {
    if (version) reader.close();
  }
}

function noteFailure({ root, files, lines, stamps }: Share, entry: number, error: unknown, tools: Tools): void {
  const path = tools.paths.join(root, nameAt(files, entry));
  // An expression can also fail, by running out of stack.
  const message = error instanceof FileError ? error.message : `${path}: ${(error as Error).message}`;
  if (!isGone(error)) tools.failed({ path, message });
  stamps[entry] = UNSURE;
  lines[entry] = 0;
}

/** Searches files of a share until all are taken. */
export function searchShare(share: Share, tools: Tools): void {
  const { files, taken, done } = share;
  for (let entry; !tools.cancelled() && (entry = Atomics.add(taken, 0, 1)) < files.count;) {
    try {
      if (files.kinds[entry] & WANTED && !searchFile(share, entry, tools)) return;
    } catch (error) {
      noteFailure(share, entry, error, tools);
    }
    Atomics.store(done, entry, 1);
  }
}
