// Reads a folder and arranges it, without holding up keys.

import { tidyHeap } from "../platform/heap.ts";
import { type Contents, type FolderRequest, usesStats } from "../state/folder_services.ts";
import type { Listing, Stat } from "../state/listing.ts";
import { arrange, glimpse } from "./arranging.ts";
import { sortValues, withKinds } from "./columns.ts";
import type { FolderReader } from "./folder_reader.ts";

/** A folder whose own size is this large has tens of thousands of entries. */
const LARGE_FOLDER_BYTES = 1 << 20;
/** A folder changed this recently may change again without its time showing it. */
const RACY_MS = 2000;

/** A folder's entries, with links to folders marked as folders. */
export async function listFolder(reader: FolderReader, path: string): Promise<Listing> {
  return await withKinds(reader, path, await reader.backend.fs.list(path));
}

function sameStart(a: Uint8Array, b: Uint8Array, length: number): boolean {
  for (let at = 0; at < length; at++) if (a[at] !== b[at]) return false;
  return true;
}

function sameEntries(a: Listing, b: Listing): boolean {
  return a.count === b.count && sameStart(a.kinds, b.kinds, a.count) && sameStart(a.bytes, b.bytes, a.starts[a.count]);
}

function stampOfFolder({ time, ctime, inode }: Stat): string {
  return `${time} ${ctime} ${inode}`;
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
    const stat = await fs.stat(path, true);
    const { time, ctime, size } = stat;
    let fresh = stampOfFolder(stat);
    let racy = Math.abs(Date.now() - Math.max(time, ctime)) < RACY_MS;
    if (!listing || stale === "force" || unsure || fresh !== stamp) {
      // The tables of custom info and sizes cannot be sent to a worker.
      if (size > LARGE_FOLDER_BYTES && reader.answersKeys && !sorting.custom && !sorting.sizes) {
        return { ...await reader.helpers.wholeFolder({ ...request, known: null }, !known), sorting, sifting };
      }
      const meanwhile = usesStats(sorting) ? reader.helpers.warm : (): void => {};
      const atOnce = size > LARGE_FOLDER_BYTES && reader.hurries ? { bytes: size, meanwhile } : undefined;
      const listed = await withKinds(reader, path, await fs.list(path, atOnce));
      if (!listing || !sameEntries(listing, listed)) {
        // The change came after the stat. With the old stamp, the next read would count it a second time.
        if (fresh === stamp) {
          fresh = stampOfFolder(await fs.stat(path, true));
          racy = true;
        }
        listing = listed;
      }
    }
    stamp = fresh;
    unsure = racy;
  }
  const read = listing;
  const first = early && !reader.answersKeys && !known ? await glimpse(reader, request, read) : null;
  if (first) {
    early!(first);
    await reader.backend.breathe();
    await tidyHeap();
    reader = { ...reader, answersKeys: true };
  }
  return { ...await arrange(reader, request, read, () => sortValues(reader, path, read, sorting)), stamp, unsure };
}
