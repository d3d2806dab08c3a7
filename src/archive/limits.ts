// What is too large to unpack or to enter.

import { humanize } from "../text/format.ts";
import { ArchiveError } from "./member.ts";

/** How many entries an archive may have, counting the folders that its names imply. */
const MAX_ENTRIES = 1_000_000;

/** How many parts a member's path may have. */
const MAX_DEPTH = 256;

/** How many characters all names and link targets may have together. */
const MAX_TEXT = 256_000_000;

/** An archive is past a limit. */
export class LimitError extends ArchiveError {}

/** Throws when an archive has too many entries. */
export function checkCount(count: number): void {
  if (count > MAX_ENTRIES) throw new LimitError("it has more than the limit of 1,000,000 entries");
}

/** Throws when a path has too many parts. */
export function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH) throw new LimitError(`its folders nest deeper than the limit of ${MAX_DEPTH}`);
}

/** Throws when the names are too long together. */
export function checkText(length: number): void {
  if (length > MAX_TEXT) throw new LimitError("its names are longer than the limit of 256 million characters");
}

/** Throws when so many bytes would not fit. */
export function checkRoom(needed: number, free: number): void {
  if (needed <= free) return;
  throw new LimitError(`it needs ${humanize(needed)} or more, and the free space is ${humanize(free)}`);
}
