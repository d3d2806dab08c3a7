// Sorting by name, through keys of bytes. Each function is a generator that pauses often, so that key presses are
// answered meanwhile.

import { encode } from "../text/bytes.ts";
import { fold } from "../text/fold.ts";
import { type Listing, nameAt } from "./listing.ts";

/** Work that pauses, and ends with a result. */
export type Work<T> = Generator<void, T, void>;

/** How many entries are handled between two pauses. */
export const SLICE = 2048;
/** Making a key takes a look at every byte of a name, which in a view is a whole path. */
const KEYS_SLICE = 256;

/** One key for each entry. Keys compare byte by byte, and a key comes before any longer one that begins with it. */
export interface Keys {
  bytes: Uint8Array;
  readonly starts: Uint32Array;
}

/** How names become keys. */
export interface KeyStyle {
  readonly form: "natural" | "name" | "ext";
  readonly ignoreCase: boolean;
  readonly ignoreDiacritics: boolean;
}

const DOT = 46;
const ZERO = 48;

/**
 * Writes a natural key. A run of digits becomes a marker, the count of its significant digits, those digits, and its
 * full length: numbers then order by value, and equal ones by length. The marker ends the text before it.
 */
function writeNatural(out: Uint8Array, to: number, text: Uint8Array, from: number, end: number, lower: number): number {
  for (let at = from; at < end;) {
    const byte = text[at];
    if (byte < ZERO || byte > 57) {
      out[to++] = byte > 64 && byte < 91 ? byte | lower : byte;
      at++;
      continue;
    }
    const run = at;
    out[to] = run === from ? ZERO : 0;
    const counted = to + 1;
    to += 2;
    while (at < end && text[at] === ZERO) at++;
    while (at < end && text[at] >= ZERO && text[at] <= 57) out[to++] = text[at++];
    out[counted] = Math.min(255, to - counted - 1);
    out[to++] = Math.min(255, at - run);
  }
  return to;
}

function writePlain(out: Uint8Array, to: number, text: Uint8Array, from: number, end: number, lower: number): number {
  for (let at = from; at < end; at++) out[to++] = text[at] > 64 && text[at] < 91 ? text[at] | lower : text[at];
  return to;
}

function writeKeys(keys: Keys, listing: Listing, style: KeyStyle, first: number, last: number): void {
  const lower = style.ignoreCase ? 32 : 0;
  const folds = style.ignoreCase || style.ignoreDiacritics;
  const natural = style.form === "natural";
  const byExtension = style.form === "ext";
  let to = keys.starts[first];
  for (let entry = first; entry < last; entry++) {
    let text = listing.bytes;
    let from = listing.starts[entry];
    let end = listing.starts[entry + 1] - 1;
    let seen = 0;
    for (let at = from; at < end; at++) seen |= text[at];
    if (seen > 127 && folds) {
      text = encode(fold(nameAt(listing, entry), style.ignoreCase, style.ignoreDiacritics));
      from = 0;
      end = text.length;
    }
    const needed = to + 4 * (end - from) + 1;
    if (needed > keys.bytes.length) {
      const grown = new Uint8Array(2 * needed);
      grown.set(keys.bytes);
      keys.bytes = grown;
    }
    if (byExtension) {
      let dot = listing.kinds[entry] & 1 ? from : end - 1;
      while (dot > from && text[dot] !== DOT) dot--;
      if (dot > from) to = writePlain(keys.bytes, to, text, dot, end, lower);
      keys.bytes[to++] = 0;
    }
    to = natural
      ? writeNatural(keys.bytes, to, text, from, end, lower)
      : writePlain(keys.bytes, to, text, from, end, lower);
    keys.starts[entry + 1] = to;
  }
}

/** Keys from the names of a listing. */
export function* nameKeys(listing: Listing, style: KeyStyle): Work<Keys> {
  const { count, starts } = listing;
  const keys = { bytes: new Uint8Array(2 * starts[count] + 1024), starts: new Uint32Array(count + 1) };
  for (let first = 0; first < count; first += KEYS_SLICE) {
    writeKeys(keys, listing, style, first, Math.min(count, first + KEYS_SLICE));
    yield;
  }
  return keys;
}

/** A stable radix sort that begins at the most significant byte. */
class Radix {
  private readonly spare: Uint32Array;
  private readonly digits: Uint16Array;
  private readonly counts = new Uint32Array(258);
  private least = 0;
  private most = 0;
  /** Ranges still to sort: start, end and the depth up to which their keys agree. */
  private readonly ranges: number[];

  constructor(private readonly order: Uint32Array, private readonly keys: Keys, private readonly reverse: boolean) {
    this.spare = new Uint32Array(order.length);
    this.digits = new Uint16Array(order.length);
    this.ranges = [0, order.length, 0];
  }

  private insert(from: number, to: number, depth: number): void {
    const { order, keys: { bytes, starts } } = this;
    const sign = this.reverse ? -1 : 1;
    for (let i = from + 1; i < to; i++) {
      const entry = order[i];
      const end = starts[entry + 1];
      let j = i;
      for (; j > from; j--) {
        const other = order[j - 1];
        const otherEnd = starts[other + 1];
        let a = starts[entry] + depth;
        let b = starts[other] + depth;
        while (a < end && b < otherEnd && bytes[a] === bytes[b]) {
          a++;
          b++;
        }
        if (sign * ((a < end ? bytes[a] : -1) - (b < otherEnd ? bytes[b] : -1)) >= 0) break;
        order[j] = other;
      }
      order[j] = entry;
    }
  }

  private count(from: number, to: number, depth: number): void {
    const { order, digits, counts, reverse, keys: { bytes, starts } } = this;
    let { least, most } = this;
    for (let i = from; i < to; i++) {
      const at = starts[order[i]] + depth;
      const value = at < starts[order[i] + 1] ? bytes[at] + 1 : 0;
      const digit = reverse ? 256 - value : value;
      counts[digits[i] = digit]++;
      if (digit < least) least = digit;
      if (digit > most) most = digit;
    }
    this.least = least;
    this.most = most;
  }

  /** How far, up to `limit`, the keys of a range agree with that of the entry `model`. They do up to `depth`. */
  private agreement(model: number, from: number, to: number, depth: number, limit: number): number {
    const { order, keys: { bytes, starts } } = this;
    const own = starts[model];
    limit = Math.min(limit, starts[model + 1] - own);
    for (let i = from; i < to && limit > depth; i++) {
      const start = starts[order[i]];
      limit = Math.min(limit, starts[order[i] + 1] - start);
      let at = depth;
      while (at < limit && bytes[start + at] === bytes[own + at]) at++;
      limit = at;
    }
    return limit;
  }

  /** Turns counts into places and notes the new ranges. Gives whether any entry has to move. */
  private divide(from: number, depth: number): boolean {
    const { counts, least, most } = this;
    const ended = this.reverse ? 256 : 0;
    for (let digit = least; digit <= most; digit++) {
      const size = counts[digit];
      if (size > 1 && digit !== ended) this.ranges.push(from, from + size, depth + 1);
      counts[digit] = from;
      from += size;
    }
    return least !== most;
  }

  private scatter(from: number, to: number): void {
    const { order, spare, digits, counts } = this;
    for (let i = from; i < to; i++) spare[counts[digits[i]]++] = order[i];
  }

  private finish(from: number, to: number, moved: boolean): void {
    const { order, spare, counts } = this;
    if (moved && to - from > SLICE) order.set(spare.subarray(from, to), from);
    else if (moved) { for (let i = from; i < to; i++) order[i] = spare[i]; }
    for (let digit = this.least; digit <= this.most; digit++) counts[digit] = 0;
  }

  /** Sorts small ranges until a slice's worth is done or a large range is next. */
  private sortSmall(): void {
    const { ranges } = this;
    for (let done = 0; done < 2 * SLICE && ranges.length > 0;) {
      if (ranges[ranges.length - 2] - ranges[ranges.length - 3] > SLICE) return;
      const known = ranges.pop()!;
      const to = ranges.pop()!;
      const from = ranges.pop()!;
      const depth = this.agreement(this.order[from], from + 1, to, known, 2 ** 30);
      done += to - from;
      if (to - from <= 12) {
        this.insert(from, to, depth);
        continue;
      }
      this.least = 256;
      this.most = 0;
      this.count(from, to, depth);
      const moved = this.divide(from, depth);
      if (moved) this.scatter(from, to);
      this.finish(from, to, moved);
    }
  }

  *run(): Work<void> {
    while (this.ranges.length > 0) {
      const [from, to, known] = this.ranges.slice(-3);
      if (to - from <= SLICE) {
        yield this.sortSmall();
        continue;
      }
      this.ranges.length -= 3;
      // Paths share long beginnings, which are passed over in one go.
      let depth = 2 ** 30;
      for (let at = from; at < to && depth > known; at += SLICE) {
        depth = this.agreement(this.order[from], at, Math.min(to, at + SLICE), known, depth);
        yield;
      }
      this.least = 256;
      this.most = 0;
      for (let at = from; at < to; at += SLICE) yield this.count(at, Math.min(to, at + SLICE), depth);
      const moved = this.divide(from, depth);
      if (moved) { for (let at = from; at < to; at += SLICE) yield this.scatter(at, Math.min(to, at + SLICE)); }
      this.finish(from, to, moved);
    }
  }
}

/** Sorts `order`, a list of entries, in place. Entries with equal keys keep their order, in reverse too. */
export function sortByKeys(order: Uint32Array, keys: Keys, reverse: boolean): Work<void> {
  return new Radix(order, keys, reverse).run();
}
