// Reads a folder and arranges it, without holding up keys.

import { type FileSystem, UNKNOWN } from "../platform/file_system.ts";
import type { Backend } from "../platform/system.ts";
import { listedOrder, siftEntries, sortEntries, type Sorting } from "../state/arrange.ts";
import { firstRows } from "../state/first_rows.ts";
import { type Contents, type FolderRequest, usesStats } from "../state/folder_services.ts";
import { alike } from "../state/folders.ts";
import { FOLDER, LINK, type Listing, nameAt, partOf, type StatField, typeOf } from "../state/listing.ts";
import type { Work } from "../state/sort.ts";
import type { Paths } from "../text/path.ts";
import { pooled } from "./io.ts";

export { usesStats };

/** What reading a folder needs. */
export interface FolderReader {
  readonly backend: Backend;
  readonly paths: Paths;
  readonly helpers: Helpers;
  /** Whether there are keys to answer meanwhile. Without any, long work stays on this thread and spares a worker's start. */
  readonly answersKeys: boolean;
}

/** Long work that is done off the main thread. */
export interface Helpers {
  column(request: ColumnRequest): Promise<Float64Array>;
  wholeFolder(request: FolderRequest): Promise<Contents>;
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

/** How long sorting runs before it looks for keys: briefly, except while there is nothing on screen to act on. */
const SLICE_MS = { first: 25, later: 0.3 };
const GLIMPSE_ENTRIES = 10_000;
const STATS_PER_WORKER = 1500;
/** A folder whose own size is this large has tens of thousands of entries. */
const LARGE_FOLDER_BYTES = 1 << 20;
/** A folder changed this recently may change again without its time showing it. */
const RACY_MS = 2000;

async function kindOf(fs: FileSystem, path: string, kind: number): Promise<number> {
  const own = kind & UNKNOWN ? await fs.stat(path, false).then(typeOf, () => "file") : "link";
  const target = own === "link" ? await fs.stat(path, true).then(typeOf, () => "file") : own;
  return kind & ~UNKNOWN | (own === "link" ? LINK : 0) | (target === "folder" ? FOLDER : 0);
}

/** Fetches a column. With `mayBlock`, this thread may wait for the folder's own file system. */
export async function readColumn(
  fs: FileSystem,
  paths: Paths,
  request: ColumnRequest,
  mayBlock: boolean,
): Promise<Float64Array> {
  const { path, listing, from, to, field } = request;
  const quick = field !== "kind" && mayBlock && fs.column?.(path, listing, from, to, field);
  const values = quick || Float64Array.from(listing.kinds.subarray(from, to));
  const wanted = field === "kind" ? LINK | UNKNOWN : quick ? LINK | FOLDER : 0;
  const entries: number[] = [];
  for (let entry = from; entry < to; entry++) if (wanted === 0 || listing.kinds[entry] & wanted) entries.push(entry);
  await pooled(entries, 4, async (entry) => {
    const child = paths.join(path, nameAt(listing, entry));
    values[entry - from] = field === "kind"
      ? await kindOf(fs, child, listing.kinds[entry])
      : await fs.stat(child, true).catch(() => fs.stat(child, false)).then((stat) => stat[field], () => 0);
  });
  return values;
}

async function column(
  reader: FolderReader,
  path: string,
  listing: Listing,
  field: ColumnRequest["field"],
  stats: number,
): Promise<Float64Array> {
  const { backend: { fs }, paths } = reader;
  const whole = { path, listing, from: 0, to: listing.count, field };
  if (stats <= STATS_PER_WORKER) return await readColumn(fs, paths, whole, false);
  const helps = !reader.answersKeys && field !== "kind" && fs.column &&
    listing.kinds.filter(Boolean).length <= STATS_PER_WORKER;
  const split = stats > 20 * STATS_PER_WORKER
    ? Math.floor(listing.count * (helps ? 0.53 : 0.5))
    : helps
    ? listing.count
    : 0;
  const { helpers } = reader;
  const start = (from: number, to: number): Promise<Float64Array> =>
    helpers.column({ path, listing: partOf(listing, from, to), from: 0, to: to - from, field });
  const second = split < listing.count ? start(split, listing.count) : [];
  const first = helps ? readColumn(fs, paths, { ...whole, to: split }, true) : split > 0 ? start(0, split) : [];
  const parts = await Promise.all([first, second]);
  const values = new Float64Array(listing.count);
  values.set(parts[0]);
  values.set(parts[1], split);
  return values;
}

/** A folder's entries, with links to folders marked as folders. */
export async function listFolder(reader: FolderReader, path: string): Promise<Listing> {
  return await withKinds(reader, path, await reader.backend.fs.list(path));
}

async function withKinds(reader: FolderReader, path: string, listing: Listing): Promise<Listing> {
  const { kinds } = listing;
  let unsure = 0;
  for (let entry = 0; entry < kinds.length; entry++) if (kinds[entry] & (LINK | UNKNOWN)) unsure++;
  if (unsure > 0) kinds.set(await column(reader, path, listing, "kind", unsure));
  return listing;
}

function sameStart(a: Uint8Array, b: Uint8Array, length: number): boolean {
  for (let at = 0; at < length; at++) if (a[at] !== b[at]) return false;
  return true;
}

function sameEntries(a: Listing, b: Listing): boolean {
  return a.count === b.count && sameStart(a.kinds, b.kinds, a.count) && sameStart(a.bytes, b.bytes, a.starts[a.count]);
}

/** How many entries a folder has, or -1 when it cannot be read. */
export function countEntries(fs: FileSystem, path: string): Promise<number> {
  return fs.list(path).then(({ count }) => count, () => -1);
}

/** What the entries of a folder are sorted by, or null when it is their names. */
export async function sortValues(
  reader: FolderReader,
  path: string,
  listing: Listing,
  sorting: Sorting,
): Promise<Float64Array | null> {
  if (!usesStats(sorting)) return null;
  const values = await column(reader, path, listing, sorting.sortby as StatField, listing.count);
  if (sorting.sortby !== "size") return values;
  const folders: number[] = [];
  for (let entry = 0; entry < listing.count; entry++) if (listing.kinds[entry] & FOLDER) folders.push(entry);
  await pooled(folders, 4, async (entry) => {
    const name = nameAt(listing, entry);
    values[entry] = sorting.dircounts
      ? await countEntries(reader.backend.fs, reader.paths.join(path, name))
      : sorting.sizes?.get(name) ?? values[entry];
  });
  return values;
}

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
async function glimpse(
  reader: FolderReader,
  { path, sorting, sifting }: FolderRequest,
  listing: Listing,
): Promise<Contents | null> {
  if (listing.count < GLIMPSE_ENTRIES || usesStats(sorting)) return null;
  const all = listedOrder(listing);
  const order = await finish(reader, siftEntries(listing, all, sifting, path, reader.paths));
  const rows = await finish(reader, firstRows(listing, order, sorting));
  if (!rows) return null;
  order.set(rows);
  // The listing is a copy, so that the whole contents count as new when they come.
  return { listing: { ...listing }, stamp: "", sorting, sorted: order, sifting, order };
}

/**
 * Brings a folder's contents up to date, doing only the steps whose input changed. `early` may be given the first rows
 * of a large folder meanwhile.
 */
export async function readFolder(
  reader: FolderReader,
  request: FolderRequest,
  early?: (contents: Contents) => void,
): Promise<Contents> {
  const { path, known, stale, sorting, sifting } = request;
  let { listing, stamp, unsure } = known ?? { listing: null, stamp: "" };
  if (!listing || stale !== "no") {
    const { fs } = reader.backend;
    const { time, ctime, inode, size } = await fs.stat(path, true);
    const fresh = `${time} ${ctime} ${inode}`;
    const racy = Math.abs(Date.now() - Math.max(time, ctime)) < RACY_MS;
    if (!listing || stale === "force" || unsure || fresh !== stamp) {
      // The tables of custom info and sizes cannot be sent to a worker.
      if (size > LARGE_FOLDER_BYTES && reader.answersKeys && !sorting.custom && !sorting.sizes) {
        return { ...await reader.helpers.wholeFolder({ ...request, known: null }), sorting, sifting };
      }
      const meanwhile = usesStats(sorting) ? reader.helpers.warm : (): void => {};
      const atOnce = size > LARGE_FOLDER_BYTES && !reader.answersKeys ? { bytes: size, meanwhile } : undefined;
      const listed = await withKinds(reader, path, await fs.list(path, atOnce));
      if (!listing || !sameEntries(listing, listed)) listing = listed;
    }
    stamp = fresh;
    unsure = racy;
  }
  const read = listing;
  const first = early && !reader.answersKeys && !known ? await glimpse(reader, request, read) : null;
  if (first) {
    early!(first);
    await reader.backend.breathe();
    reader = { ...reader, answersKeys: true };
  }
  return { ...await arrange(reader, request, read, () => sortValues(reader, path, read, sorting)), stamp, unsure };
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
