// Sorting by size or time: a stable radix sort that begins at the least significant digit, and pauses like `sort.ts`.

import { SLICE, type Work } from "./sort.ts";

const DIGIT_BITS = 11;
const MASK = (1 << DIGIT_BITS) - 1;

/**
 * Turns doubles, each as its low and its high word, into integers that order alike, or with `flip` at -1 the other way
 * round. Adds the bits in which they differ from the first to `varied`.
 */
function makeOrdinal(words: Int32Array, flip: number, varied: Int32Array, from: number, to: number): void {
  for (let at = 2 * from; at < 2 * to; at += 2) {
    const negative = words[at + 1] >> 31;
    varied[0] |= (words[at] ^= negative ^ flip) ^ words[0];
    varied[1] |= (words[at + 1] ^= (negative | 1 << 31) ^ flip) ^ words[1];
  }
}

/** One pass, over the digit that begins at bit `shift` of the word `half`. */
class Pass {
  private readonly places = new Uint32Array(MASK + 2);

  constructor(private readonly words: Int32Array, private readonly half: number, private readonly shift: number) {}

  private count(from: number, to: number): void {
    const { places, words, half, shift } = this;
    for (let entry = from; entry < to; entry++) places[(words[2 * entry + half] >>> shift & MASK) + 1]++;
  }

  private scatter(order: Uint32Array, into: Uint32Array, from: number, to: number): void {
    const { places, words, half, shift } = this;
    for (let i = from; i < to; i++) into[places[words[2 * order[i] + half] >>> shift & MASK]++] = order[i];
  }

  *run(order: Uint32Array, into: Uint32Array): Work<void> {
    const { length } = order;
    for (let at = 0; at < length; at += SLICE) yield this.count(at, Math.min(length, at + SLICE));
    for (let digit = 1; digit <= MASK; digit++) this.places[digit] += this.places[digit - 1];
    for (let at = 0; at < length; at += SLICE) yield this.scatter(order, into, at, Math.min(length, at + SLICE));
  }
}

/** Sorts `order`, a list of all entries, in place. Entries with equal values keep their order, in reverse too. */
export function* sortByNumbers(order: Uint32Array, values: Float64Array, reverse: boolean): Work<void> {
  const words = new Int32Array(values.slice().buffer);
  const varied = new Int32Array(2);
  for (let at = 0; at < values.length; at += SLICE) {
    yield makeOrdinal(words, reverse ? -1 : 0, varied, at, Math.min(values.length, at + SLICE));
  }
  const spare = new Uint32Array(order.length);
  for (const half of [0, 1]) {
    for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
      if ((varied[half] >>> shift & MASK) === 0) continue;
      yield* new Pass(words, half, shift).run(order, spare);
      order.set(spare);
    }
  }
}
