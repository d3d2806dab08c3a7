// Looking into archives.

import type { Findings } from "./findings.ts";
import type { Details, StatField } from "./listing.ts";

/** How an archive is read. Each is "" when it is not given. */
export interface Reading {
  readonly encoding: string;
  readonly password: string;
}

/** How the message of a failure ends when another password would cure it. */
export const NEEDS_PASSWORD = "it needs the right password";

/** A folder in an archive, with `/` between the parts of `inner`, which is "" for the top. */
export interface ArchivePlace {
  readonly archive: string;
  readonly inner: string;
  readonly reading: Reading;
}

/** The services of the family `archives`. */
export interface ArchiveServices {
  /** Whether `open` enters a file: its content is an archive's, and it is neither an office document nor a lone file. */
  enterable(path: string): boolean;
  /** The entries of a folder in an archive. The archive's index is kept for as long as the file stays the same. */
  findings(place: ArchivePlace): Findings;
  details(input: ArchivePlace & { names: readonly string[] }): readonly Details[];
  /** One field of every entry of `findings`, to sort by. */
  column(input: ArchivePlace & { field: StatField }): Float64Array;
  /**
   * Read-only temporary copies of entries, by their whole paths within the archive, each under its own last name. They
   * are removed when dlf ends. With `preview`, an entry that would take long is refused, and old copies go sooner.
   */
  copies(input: { archive: string; members: readonly string[]; reading: Reading; preview: boolean }): readonly string[];
}
