// Reading folders, and following them.

import type { ArchivePlace } from "./archive_services.ts";
import type { Sifting, Sorting } from "./arrange.ts";
import type { Findings } from "./findings.ts";
import type { Details, Listing, Stat } from "./listing.ts";

/** A folder's entries in the order in which they are shown. */
export interface Contents {
  readonly listing: Listing;
  /** Changes when the folder does. With `unsure`, the folder may change again without that showing. */
  readonly stamp: string;
  readonly unsure?: boolean;
  readonly sorting: Sorting;
  readonly sorted: Uint32Array;
  readonly sifting: Sifting;
  readonly order: Uint32Array;
  /** What the source of a view has given, of which `listing` is a part. */
  readonly findings?: Findings;
  /** The path of each name, where a source's names are not paths themselves. */
  readonly paths?: ReadonlyMap<string, string>;
}

/** Whether an order rests on the size or a time of each entry. */
export function usesStats({ sortby }: Sorting): boolean {
  return sortby === "size" || sortby.endsWith("time");
}

/** Whether git's two status letters say that a file is unmerged. */
export function isConflict(status: string): boolean {
  return status.includes("U") || status === "AA" || status === "DD";
}

/** What a watch says of a folder: that it has changed, that it is watched from now on, or why it cannot be. */
export interface Sighting {
  readonly path: string;
  readonly changed: boolean;
  readonly problem?: string;
}

/** A source of entries, as the services know it. */
export type SourceRequest =
  | { readonly kind: "walk"; readonly id: number }
  | { readonly kind: "trash" }
  | { readonly kind: "archive"; readonly place: ArchivePlace };

/** What to read, and what is known of it. */
export interface FolderRequest {
  readonly path: string;
  /** Null for a plain folder. A walk looks at the disk again only when `stale` is `force`. */
  readonly source: SourceRequest | null;
  readonly known: Contents | null;
  readonly stale: "no" | "check" | "force";
  readonly sorting: Sorting;
  readonly sifting: Sifting;
  /** Whether nothing is on screen yet, so that there are no keys to answer meanwhile. */
  readonly first: boolean;
}

/** The services of the family `folders`. */
export interface FolderServices {
  /**
   * Reads and arranges a folder, reusing what still holds of `known`. For the first frame it may report contents
   * of which only the first `ROWS` rows are in order.
   */
  read(request: FolderRequest, early: Contents): Contents;
  details(input: { paths: readonly string[]; counts: boolean }): readonly Details[];
  list(path: string): Listing;
  /** The stat of a path, or null when nothing has that name. */
  inspect(input: { path: string; follow: boolean }): Stat | null;
  /** Checks that a folder can be entered, and gives its path as the disk spells it. */
  enter(path: string): string;
  /** The paths in a file, with NUL or else a newline after each. */
  readPaths(file: string): readonly string[];
  /** For each of these folders that is no real one but lies in a file, as a folder of an archive does, that file. */
  archivesOf(folders: readonly string[]): ReadonlyMap<string, string>;
  homeOf(user: string): string;
  freeSpace(path: string): number;
  /** The bytes in a folder, or -1 for a file. */
  size(path: string): number;
  gitStatus(path: string): ReadonlyMap<string, string>;
  /** The folder in which git keeps the index of a folder's repository, or "". */
  gitFolder(path: string): string;
  /** Replaces the watched folders, and reports each one that changes. */
  watch(paths: readonly string[], sighting: Sighting): void;
  /** Replaces the periodic timer. */
  period(seconds: number, tick: null): void;
}
