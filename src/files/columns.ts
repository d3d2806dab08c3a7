// One fact about every entry of a listing: its kind, its size or a time.

import { type FileSystem, UNKNOWN } from "../platform/file_system.ts";
import type { Sorting } from "../state/arrange.ts";
import { usesStats } from "../state/folder_services.ts";
import { FOLDER, LINK, type Listing, nameAt, partOf, type StatField, typeOf } from "../state/listing.ts";
import type { Paths } from "../text/path.ts";
import type { ColumnRequest, FolderReader } from "./folder_reader.ts";
import { pooled } from "./io.ts";

const STATS_PER_WORKER = 1500;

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
  const listed = field === "kind" ? undefined : fs.listed?.(listing, field)?.slice(from, to);
  const quick = listed ?? (field !== "kind" && mayBlock && fs.column?.(path, listing, from, to, field));
  const values = quick || Float64Array.from(listing.kinds.subarray(from, to));
  const wanted = field === "kind" ? LINK | UNKNOWN : listed ? LINK : quick ? LINK | FOLDER : 0;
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
  const listed = field !== "kind" && fs.listed?.(listing, field);
  if (listed || stats <= STATS_PER_WORKER) return await readColumn(fs, paths, whole, false);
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

/** The listing, with links to folders marked as folders. */
export async function withKinds(reader: FolderReader, path: string, listing: Listing): Promise<Listing> {
  const { kinds } = listing;
  let unsure = 0;
  for (let entry = 0; entry < kinds.length; entry++) if (kinds[entry] & (LINK | UNKNOWN)) unsure++;
  if (unsure > 0) kinds.set(await column(reader, path, listing, "kind", unsure));
  return listing;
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
