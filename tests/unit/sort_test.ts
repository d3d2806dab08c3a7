import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import { sortEntries } from "../../src/state/arrange.ts";
import { listingOf } from "../../src/state/listing.ts";
import { encode } from "../../src/text/bytes.ts";
import { fold } from "../../src/text/fold.ts";
import { extension } from "../../src/text/path.ts";
import { SEEDED } from "../support/arbitrary.ts";

const byBytes = (a, b) => Buffer.compare(encode(a), encode(b));

/** lf's natural order, written plainly. */
function natural(a, b) {
  const [left, right] = [a, b].map((text) => text.match(/\d+|\D+/g) ?? []);
  for (let i = 0; i < left.length && i < right.length; i++) {
    const numbers = /^\d/.test(left[i]) && /^\d/.test(right[i]);
    const order = numbers
      ? Number(BigInt(left[i]) - BigInt(right[i])) || left[i].length - right[i].length
      : byBytes(left[i], right[i]);
    if (order) return order;
  }
  return left.length - right.length;
}

function plainOrder(entries, values, { sortby, reverse, dirfirst, ignoreCase, ignoreDiacritics }) {
  const names = entries.map(([name]) => fold(name, ignoreCase, ignoreDiacritics));
  const ending = (i) => entries[i][1] ? "" : extension(names[i]);
  const compare = {
    natural: (a, b) => natural(names[a], names[b]),
    name: (a, b) => byBytes(names[a], names[b]),
    ext: (a, b) => byBytes(ending(a), ending(b)) || byBytes(names[a], names[b]),
    time: (a, b) => values[a] - values[b],
  }[sortby];
  const order = [...entries.keys()].sort((a, b) => reverse ? compare(b, a) : compare(a, b));
  return dirfirst ? order.sort((a, b) => entries[b][1] - entries[a][1]) : order;
}

function agree(entries, sorting) {
  const values = Float64Array.from(entries, ([, , value]) => value);
  const work = sortEntries(listingOf(entries), sorting, sorting.sortby === "time" ? values : null, null);
  let step = work.next();
  while (!step.done) step = work.next();
  assert.deepEqual([...step.value], plainOrder(entries, values, sorting));
}

const name = fc.array(fc.constantFrom(..."aAbB0019 .-_/:éÉłİ日\x01", "\udce9", "007", "12345678901234567890"), {
  minLength: 1,
  maxLength: 6,
}).map((parts) => parts.join(""));
const value = fc.oneof(
  fc.constantFrom(-5, -1, 0, 1, 1.5, 256, 1.7e12, 1.7e12 + 0.25),
  fc.double({ min: -1e13, max: 2 ** 53, noNaN: true }).map((number) => number + 0),
);
const entry = fc.tuple(name, fc.nat(1), value);
const sorting = fc.record({
  sortby: fc.constantFrom("natural", "name", "ext", "time"),
  reverse: fc.boolean(),
  dirfirst: fc.boolean(),
  ignoreCase: fc.boolean(),
  ignoreDiacritics: fc.boolean(),
});

Deno.test("the order is that of a plain comparator", () => {
  fc.assert(fc.property(fc.array(entry, { size: "medium" }), sorting, agree), SEEDED);
});

Deno.test("the order is that of a plain comparator in a folder that is sorted in slices", () => {
  const entries = fc.sample(entry, { ...SEEDED, numRuns: 5000 });
  for (const rules of fc.sample(sorting, { ...SEEDED, numRuns: 6 })) agree(entries, rules);
  for (const reverse of [false, true]) agree(entries, { sortby: "time", reverse });
});
