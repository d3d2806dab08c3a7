// What the steps of reading a folder have at hand.

import type { Backend } from "../platform/system.ts";
import type { Contents, FolderRequest } from "../state/folder_services.ts";
import type { Listing, StatField } from "../state/listing.ts";
import type { Paths } from "../text/path.ts";

/** What reading a folder needs. */
export interface FolderReader {
  readonly backend: Backend;
  readonly paths: Paths;
  readonly helpers: Helpers;
  /** Whether there are keys to answer meanwhile. Without any, long work stays on this thread and spares a worker's start. */
  readonly answersKeys: boolean;
  /** Whether this thread may wait in place while the person has nothing to look at, which is worth more memory. */
  readonly hurries: boolean;
}

/** Long work that is done off the main thread. */
export interface Helpers {
  column(request: ColumnRequest): Promise<Float64Array>;
  wholeFolder(request: FolderRequest, hurries: boolean): Promise<Contents>;
  /** Starts a worker ahead of its first order. */
  warm(): void;
}

/** One field, or the flags, of the entries from `from` up to `to`. */
export interface ColumnRequest {
  readonly path: string;
  readonly listing: Listing;
  readonly from: number;
  readonly to: number;
  readonly field: StatField | "kind";
}
