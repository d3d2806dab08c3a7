// The names of a listing in the form in which patterns are matched against them.

import { fold } from "../text/fold.ts";
import type { Matcher } from "../text/match.ts";
import { allNames, type Listing } from "./listing.ts";

const known = new WeakMap<Listing, (readonly string[] | undefined)[]>();

function isAscii({ bytes, starts, count }: Listing): boolean {
  for (let at = 0, end = starts[count]; at < end; at++) if (bytes[at] > 127) return false;
  return true;
}

/** Every name, by entry, composed as it looks and folded as a matcher wants it. They are made once for each listing. */
export function namesFor(
  listing: Listing,
  { ignoreCase, ignoreDiacritics }: Omit<Matcher, "test" | "span">,
): readonly string[] {
  const forms = known.get(listing) ?? [];
  known.set(listing, forms);
  return forms[Number(ignoreCase) + 2 * Number(ignoreDiacritics)] ??= isAscii(listing)
    ? allNames(listing, ignoreCase, ignoreDiacritics)
    : fold(allNames(listing).join("\0").normalize(), ignoreCase, ignoreDiacritics).split("\0", listing.count);
}
