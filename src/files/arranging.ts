// Sorts and sifts a listing in slices, between which keys are answered.

import { listedOrder, siftEntries, sortEntries } from "../state/arrange.ts";
import { firstRows } from "../state/first_rows.ts";
import { type Contents, type FolderRequest, usesStats } from "../state/folder_services.ts";
import { alike } from "../state/folders.ts";
import type { Listing } from "../state/listing.ts";
import type { Work } from "../state/sort.ts";
import type { FolderReader } from "./folder_reader.ts";

/** How long sorting runs before it looks for keys: briefly, except while there is nothing on screen to act on. */
const SLICE_MS = { first: 25, later: 0.3 };

const GLIMPSE_ENTRIES = 10_000;

async function finish<T>(reader: FolderReader, work: Work<T>): Promise<T> {
  const sliceMs = reader.answersKeys ? SLICE_MS.later : SLICE_MS.first;
  for (let deadline = performance.now() + sliceMs;;) {
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() < deadline) continue;
    await reader.backend.breathe();
    deadline = performance.now() + sliceMs;
  }
}

/** Contents of which only the first rows are in order, or null when all of them would not take much longer. */
export async function glimpse(
  reader: FolderReader,
  { path, sorting, sifting }: FolderRequest,
  listing: Listing,
): Promise<Contents | null> {
  if (listing.count < GLIMPSE_ENTRIES || usesStats(sorting)) return null;
  const all = await finish(reader, listedOrder(listing));
  const order = await finish(reader, siftEntries(listing, all, sifting, path, reader.paths));
  const rows = await finish(reader, firstRows(listing, order, sorting));
  if (!rows) return null;
  order.set(rows);
  // The listing is a copy, so that the whole contents count as new when they come.
  return { listing: { ...listing }, stamp: "", sorting, sorted: order, sifting, order };
}

/** Sorts and sifts a listing, reusing what is known of it. `values` gives what it is sorted by, unless that is names. */
export async function arrange(
  reader: FolderReader,
  { path, known, stale, sorting, sifting }: FolderRequest,
  listing: Listing,
  values: () => Promise<Float64Array | null>,
): Promise<Contents> {
  const before = listing === known?.listing ? known : null;
  const holds = before && alike(before.sorting, sorting) && !(stale === "force" && usesStats(sorting));
  const sorted = holds ? before.sorted : await finish(
    reader,
    sortEntries(listing, sorting, await values(), before?.sorted ?? null),
  );
  const order = sorted === before?.sorted && alike(before.sifting, sifting)
    ? before.order
    : await finish(reader, siftEntries(listing, sorted, sifting, path, reader.paths));
  return { listing, stamp: "", sorting, sorted, sifting, order };
}
