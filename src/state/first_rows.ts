// The first rows of a large folder, which can be shown long before all of it is sorted.
//
// A sample of the entries is sorted, and one of its early rows is taken as a bound. A glance at each name rules out most
// of those that come after the bound, and only the rest are sorted.

import { sortEntries, type Sorting } from "./arrange.ts";
import { FOLDER, type Listing } from "./listing.ts";
import type { Work } from "./sort.ts";

/** How many rows are found. */
export const ROWS = 128;

const SAMPLE = 256;

const isDigit = (byte: number): boolean => byte >= 48 && byte <= 57;

/** Compares two numbers by value. Gives 0 when they are equal. */
function compareNumbers(bytes: Uint8Array, a: number, b: number): number {
  while (bytes[a] === 48) a++;
  while (bytes[b] === 48) b++;
  let difference = 0;
  for (; isDigit(bytes[a]) && isDigit(bytes[b]); a++, b++) if (difference === 0) difference = bytes[a] - bytes[b];
  return isDigit(bytes[a]) ? 1 : isDigit(bytes[b]) ? -1 : difference;
}

/** The sign of the order of two names, or 0 when it takes more than their plain beginnings and one number to tell. */
function glance(bytes: Uint8Array, a: number, b: number, natural: boolean, lower: number): number {
  for (const start = a;; a++, b++) {
    const left = bytes[a] > 64 && bytes[a] < 91 ? bytes[a] | lower : bytes[a];
    const right = bytes[b] > 64 && bytes[b] < 91 ? bytes[b] | lower : bytes[b];
    if (left > 127 || right > 127 || left === 0 || right === 0) return 0;
    if (natural && isDigit(left) && isDigit(right)) return compareNumbers(bytes, a, b);
    // After some text, a number comes before any more text.
    if (natural && a > start && isDigit(left) !== isDigit(right)) return isDigit(left) ? -1 : 1;
    if (left !== right) return left - right;
  }
}

/** Some entries, in their order. */
function* inOrder(listing: Listing, entries: readonly number[], sorting: Sorting): Work<Uint32Array> {
  const { bytes, starts, kinds } = listing;
  const part = {
    count: entries.length,
    bytes: new Uint8Array(entries.reduce((sum, entry) => sum + starts[entry + 1] - starts[entry], 0)),
    starts: new Uint32Array(entries.length + 1),
    kinds: new Uint8Array(entries.length),
  };
  for (let i = 0, to = 0; i < entries.length; i++) {
    for (let at = starts[entries[i]]; at < starts[entries[i] + 1]; at++) part.bytes[to++] = bytes[at];
    part.starts[i + 1] = to;
    part.kinds[i] = kinds[entries[i]];
  }
  return (yield* sortEntries(part, sorting, null, null)).map((place) => entries[place]);
}

/** The entries that may come no later than `bound`. */
function candidates({ bytes, starts, kinds }: Listing, shown: Uint32Array, bound: number, sorting: Sorting): number[] {
  const natural = sorting.sortby === "natural";
  const lower = sorting.ignoreCase ? 32 : 0;
  const sign = sorting.reverse ? -1 : 1;
  const folders = sorting.dirfirst ? FOLDER : 0;
  const found: number[] = [];
  for (let i = 0; i < shown.length; i++) {
    const entry = shown[i];
    const byKind = (kinds[bound] & folders) - (kinds[entry] & folders);
    if ((byKind || sign * glance(bytes, starts[entry], starts[bound], natural, lower)) <= 0) found.push(entry);
  }
  return found;
}

/**
 * The first `ROWS` of the entries that are shown, which are in the listing's order. Null when the order is not by
 * name, or when the sample does not lead to them quickly.
 */
export function* firstRows(listing: Listing, shown: Uint32Array, sorting: Sorting): Work<Uint32Array | null> {
  if (sorting.sortby !== "natural" && sorting.sortby !== "name" || shown.length < 64 * ROWS) return null;
  const stride = Math.floor(shown.length / SAMPLE);
  const sample: number[] = [];
  for (let i = 0; i < shown.length; i += stride) sample.push(shown[i]);
  // Each row of the sample stands for about `stride` entries, so the bound is nearly always past the first rows.
  const bound = (yield* inOrder(listing, sample, sorting))[2 * Math.ceil(ROWS / stride) + 2];
  const near = candidates(listing, shown, bound, sorting);
  if (near.length > shown.length / 2) return null;
  const rows = yield* inOrder(listing, near, sorting);
  return rows.indexOf(bound) >= ROWS ? rows.subarray(0, ROWS) : null;
}
