import { decode, encode } from "../text/bytes.ts";
import { fold } from "../text/fold.ts";

/** Flags in a listing's `kinds`. A link to a folder has both FOLDER and LINK; CONCEALED is Windows' attribute. */
export const FOLDER = 1;
export const LINK = 2;
export const CONCEALED = 4;

/** A folder's entries as columns, in the order the system gave them. */
export interface Listing {
  readonly count: number;
  /** Every name, each followed by NUL. */
  readonly bytes: Uint8Array;
  /** Where each name begins in `bytes`, and one more for the end. */
  readonly starts: Uint32Array;
  readonly kinds: Uint8Array;
}

/** What the system knows about a file. Times are milliseconds since 1970. */
export interface Stat {
  readonly mode: number;
  readonly size: number;
  /** Bytes on disk, which are fewer than `size` in a sparse file. */
  readonly allocated: number;
  readonly links: number;
  readonly uid: number;
  readonly gid: number;
  readonly device: number;
  readonly inode: string;
  readonly time: number;
  readonly atime: number;
  readonly ctime: number;
  readonly btime: number;
  /** The nanoseconds within the second of `time` and of `atime`, where they are known. A double cannot hold them. */
  readonly timeNanos?: number;
  readonly atimeNanos?: number;
}

/** The fields of `Stat` that a folder can be sorted on. */
export type StatField = "size" | "time" | "atime" | "ctime" | "btime";

/** What is shown about one entry. `stat` follows a link that works. */
export interface Details {
  readonly stat: Stat | null;
  readonly target: string | null;
  /** Why the entry, or its link's target, cannot be read. */
  readonly error: string;
  readonly user: string;
  readonly group: string;
  /** The entries of a folder when `dircounts` is on; -1 when it cannot be read. */
  readonly count: number | null;
}

/** The kinds of file. */
export type FileType = "file" | "folder" | "link" | "FIFO" | "socket" | "block device" | "character device";

const TYPES: Readonly<Record<number, FileType>> = {
  1: "FIFO",
  2: "character device",
  4: "folder",
  6: "block device",
  10: "link",
  12: "socket",
};

/** The kind of a file. */
export function typeOf(stat: Stat): FileType {
  return TYPES[stat.mode >> 12 & 15] ?? "file";
}

/** Whether two stats are of the same file. */
export function sameFile(a: Stat, b: Stat): boolean {
  return a.device === b.device && a.inode === b.inode;
}

/** Builds a listing from names and their flags. */
export function listingOf(entries: readonly (readonly [name: string, kind: number])[]): Listing {
  const bytes = encode(entries.map(([name]) => `${name}\0`).join(""));
  const starts = new Uint32Array(entries.length + 1);
  const kinds = new Uint8Array(entries.length);
  entries.forEach(([, kind], i) => {
    starts[i + 1] = bytes.indexOf(0, starts[i]) + 1;
    kinds[i] = kind;
  });
  return { count: entries.length, bytes, starts, kinds };
}

/** The name of one entry. */
export function nameAt(listing: Listing, entry: number): string {
  const { bytes, starts } = listing;
  return decode(bytes.subarray(starts[entry], starts[entry + 1] - 1));
}

const decoded = new WeakMap<Listing, (readonly string[] | undefined)[]>();

/** Every name, by entry, with case or accents folded away if asked. They are made once for each listing. */
export function allNames(listing: Listing, ignoreCase = false, ignoreDiacritics = false): readonly string[] {
  const forms = decoded.get(listing) ?? [];
  decoded.set(listing, forms);
  return forms[Number(ignoreCase) + 2 * Number(ignoreDiacritics)] ??= fold(
    decode(listing.bytes.subarray(0, listing.starts[listing.count])),
    ignoreCase,
    ignoreDiacritics,
  ).split("\0", listing.count);
}

/** The entry that has this name, or -1. */
export function entryOf(listing: Listing, name: string): number {
  const wanted = encode(`${name}\0`);
  const { bytes, starts, count } = listing;
  for (let entry = 0; entry < count; entry++) {
    const start = starts[entry];
    if (starts[entry + 1] - start !== wanted.length) continue;
    let at = 0;
    while (at < wanted.length && bytes[start + at] === wanted[at]) at++;
    if (at === wanted.length) return entry;
  }
  return -1;
}

/** A copy of the entries from `from` up to `to`, with none of the spare room that the listing may have. */
export function partOf({ bytes, starts, kinds }: Listing, from: number, to: number): Listing {
  const part = starts.slice(from, to + 1);
  for (let i = part.length - 1; i >= 0; i--) part[i] -= part[0];
  return { count: to - from, bytes: bytes.slice(starts[from], starts[to]), starts: part, kinds: kinds.slice(from, to) };
}
