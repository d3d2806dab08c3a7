import assert from "node:assert/strict";
import * as fc from "fast-check";
import { listedOrder, sortEntries } from "../../src/state/arrange.ts";
import { firstRows, ROWS } from "../../src/state/first_rows.ts";
import { FOLDER, listingOf } from "../../src/state/listing.ts";
import { SEEDED } from "../support/arbitrary.ts";

const PIECES = [..."aAbeEz_-. 0019!:~éÉ日", "e\u0301", "\u0301", "007", "12", "\udce9", "\x01"];

function finished(work) {
  for (let step = work.next();; step = work.next()) if (step.done) return step.value;
}

Deno.test("the first rows are those of the whole order", () => {
  let found = 0;
  const sortings = fc.record({
    sortby: fc.constantFrom("natural", "natural", "name"),
    reverse: fc.boolean(),
    dirfirst: fc.boolean(),
    ignoreCase: fc.boolean(),
    ignoreDiacritics: fc.boolean(),
  });
  const pieces = fc.subarray(PIECES, { minLength: 4 });
  const folders = fc.constantFrom(0, 0.005, 0.5);
  fc.assert(
    fc.property(
      sortings,
      pieces,
      fc.constantFrom("", "IMG_"),
      folders,
      fc.nat(),
      (sorting, parts, prefix, share, seed) => {
        const random = () => (seed = Math.imul(seed, 1664525) + 1013904223 >>> 0) / 2 ** 32;
        const name = () =>
          prefix + Array.from({ length: 1 + random() * 6 }, () => parts[Math.floor(random() * parts.length)]).join("");
        const listing = listingOf(Array.from({ length: 9000 }, () => [name(), random() < share ? FOLDER : 0]));
        const rows = finished(firstRows(listing, finished(listedOrder(listing)), sorting));
        if (!rows) return;
        found++;
        assert.deepEqual(rows, finished(sortEntries(listing, sorting, null, null)).subarray(0, ROWS));
      },
    ),
    { ...SEEDED, numRuns: 100 },
  );
  assert.ok(found > 50, `only ${found} folders had their first rows found`);
});
