import type { Listing } from "./listing.ts";

/** The entries that a source has given so far, when it is not a plain folder. */
export interface Findings {
  /**
   * The names are paths from the source's top. It is the very same object for as long as nothing has changed. A walk's
   * columns are in shared memory, so a worker gets them without a copy, and they cannot be handed over.
   */
  readonly listing: Listing;
  /** A number for each entry: the line of its first match, counted from 1, or the bytes that it uses. */
  readonly values: Float64Array | null;
  readonly status: "walking" | "complete" | "stopped";
  /** The limit that ended the walk early, in words, or "". */
  readonly limit: string;
  /** How many files and folders could not be read, and a message for each of the first thousand. */
  readonly unread: number;
  readonly problems: readonly string[];
}
