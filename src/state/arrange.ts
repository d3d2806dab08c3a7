// From a listing to the rows on screen: first the order of all entries, then the ones that are shown.

import { hiddenTest, type Matcher, matcher, type Method, type Sensitivity } from "../text/match.ts";
import type { Paths } from "../text/path.ts";
import { stripSequences } from "../text/style.ts";
import { allNames, CONCEALED, FOLDER, type Listing, listingOf, nameAt } from "./listing.ts";
import { namesFor } from "./names.ts";
import { sortByNumbers } from "./number_sort.ts";
import { nameKeys, SLICE, sortByKeys, type Work } from "./sort.ts";
import type { Table } from "./table.ts";

/** Everything that decides a folder's order. */
export interface Sorting {
  readonly sortby: string;
  readonly reverse: boolean;
  readonly dirfirst: boolean;
  readonly dircounts: boolean;
  readonly ignoreCase: boolean;
  readonly ignoreDiacritics: boolean;
  /** Custom info and calculated sizes by name, when the order depends on them. */
  readonly custom: Table<string> | null;
  readonly sizes: Table<number> | null;
}

/** Everything that decides which entries are shown. */
export interface Sifting extends Sensitivity {
  readonly hidden: boolean;
  readonly dironly: boolean;
  readonly hiddenfiles: readonly string[];
  readonly filter: readonly string[];
  readonly filtermethod: string;
}

function* select(order: Uint32Array, keep: (entry: number) => boolean, into: Uint32Array, to: number): Work<number> {
  const slice = (from: number, end: number): void => {
    for (let i = from; i < end; i++) if (keep(order[i])) into[to++] = order[i];
  };
  for (let from = 0; from < order.length; from += SLICE) yield slice(from, Math.min(order.length, from + SLICE));
  return to;
}

/** All entries, in the order in which the system gave them. */
export function* listedOrder({ count }: Listing): Work<Uint32Array> {
  const order = new Uint32Array(count);
  const slice = (from: number, end: number): void => {
    for (let entry = from; entry < end; entry++) order[entry] = entry;
  };
  for (let from = 0; from < count; from += SLICE) yield slice(from, Math.min(count, from + SLICE));
  return order;
}

/**
 * All entries in lf's order. `values` holds the size or time of each when the sort needs it. Entries that tie stay as
 * they were in `before`, or else as the system listed them.
 */
export function* sortEntries(
  listing: Listing,
  sorting: Sorting,
  values: Float64Array | null,
  before: Uint32Array | null,
): Work<Uint32Array> {
  const { sortby, ignoreCase, ignoreDiacritics, custom } = sorting;
  const order = before?.slice() ?? (yield* listedOrder(listing));
  const texts = custom
    ? listingOf(allNames(listing).map((name) => [stripSequences(custom.get(name) ?? ""), 0]))
    : listing;
  const form = sortby === "name" || sortby === "ext" ? sortby : "natural";
  if (values) yield* sortByNumbers(order, values, sorting.reverse);
  else yield* sortByKeys(order, yield* nameKeys(texts, { form, ignoreCase, ignoreDiacritics }), sorting.reverse);
  if (!sorting.dirfirst && !(sortby === "size" && sorting.dircounts)) return order;
  const { kinds } = listing;
  const parted = new Uint32Array(order.length);
  const folders = yield* select(order, (entry) => (kinds[entry] & FOLDER) !== 0, parted, 0);
  if (folders === 0) return order;
  yield* select(order, (entry) => (kinds[entry] & FOLDER) === 0, parted, folders);
  return parted;
}

/** Compiles a filter, whose words must all match, except those after `!`. Throws on a malformed word. */
export function compileFilter(sifting: Omit<Sifting, "hidden" | "dironly">): [Matcher, boolean][] {
  return sifting.filter.map((word) => {
    const wanted = !word.startsWith("!");
    return [matcher(wanted ? word : word.slice(1), sifting.filtermethod as Method, sifting), wanted];
  });
}

/** The entries of `sorted` that are shown. */
export function* siftEntries(
  listing: Listing,
  sorted: Uint32Array,
  sifting: Sifting,
  folder: string,
  paths: Paths,
): Work<Uint32Array> {
  const { bytes, starts, kinds } = listing;
  const tests: ((entry: number) => boolean)[] = [];
  if (sifting.dironly) tests.push((entry) => (kinds[entry] & FOLDER) !== 0);
  if (!sifting.hidden && sifting.hiddenfiles.join() === ".*") {
    tests.push((entry) => bytes[starts[entry]] !== 46 && (kinds[entry] & CONCEALED) === 0);
  } else if (!sifting.hidden) {
    const hides = hiddenTest(sifting.hiddenfiles, paths.separator);
    tests.push((entry) => {
      const name = nameAt(listing, entry);
      return (kinds[entry] & CONCEALED) === 0 && !hides(name, paths.join(folder, name));
    });
  }
  for (const [pattern, wanted] of compileFilter(sifting)) {
    const names = namesFor(listing, pattern);
    tests.push((entry) => pattern.test(names[entry]) === wanted);
  }
  if (tests.length === 0) return sorted;
  const keep = tests.reduce((all, test) => (entry) => all(entry) && test(entry));
  const shown = new Uint32Array(sorted.length);
  const count = yield* select(sorted, keep, shown, 0);
  return count === sorted.length ? sorted : shown.subarray(0, count);
}
