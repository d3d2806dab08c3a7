// Reading folders, and following them.

import type { Sifting, Sorting } from "./arrange.ts";
import type { Details, Listing, Stat } from "./listing.ts";

/** A folder's entries in the order in which they are shown. */
export interface Contents {
  readonly listing: Listing;
  /** Changes when the folder does; "" when that cannot be told. */
  readonly stamp: string;
  readonly sorting: Sorting;
  readonly sorted: Uint32Array;
  readonly sifting: Sifting;
  readonly order: Uint32Array;
}

/** What to read, and what is known of it. */
export interface FolderRequest {
  readonly path: string;
  readonly known: Contents | null;
  readonly stale: "no" | "check" | "force";
  readonly sorting: Sorting;
  readonly sifting: Sifting;
  /** Whether nothing is on screen yet, so that there are no keys to answer meanwhile. */
  readonly first: boolean;
}

/** The services of the family `folders`. */
export interface FolderServices {
  /** Reads and arranges a folder, reusing what still holds of `known`. */
  read(request: FolderRequest): Contents;
  details(input: { path: string; names: readonly string[]; counts: boolean }): readonly Details[];
  list(path: string): Listing;
  /** The stat of a path, or null when nothing has that name. */
  inspect(input: { path: string; follow: boolean }): Stat | null;
  /** Checks that a folder can be entered, and gives its path as the disk spells it. */
  enter(path: string): string;
  homeOf(user: string): string;
  freeSpace(path: string): number;
  /** The bytes in a folder, or -1 for a file. */
  size(path: string): number;
  gitStatus(path: string): ReadonlyMap<string, string>;
  /** Replaces the watched folders, and reports each one that changes. */
  watch(paths: readonly string[], changed: string): void;
  /** Replaces the periodic timer. */
  period(seconds: number, tick: null): void;
}
