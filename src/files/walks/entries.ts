// A listing that only grows, in memory that threads share. What has been shown of it never changes, so another thread
// takes it without a copy.

import type { Listing } from "../../state/listing.ts";

/** Where some entries lie. */
export interface Range {
  first: number;
  count: number;
}

/** A listing with two numbers for each entry. */
export interface Numbered extends Listing {
  readonly values: Float64Array;
  readonly marks: Float64Array;
}

/** Memory that is never written costs nothing, so the columns grow in few, large steps. */
const GROWTH = 8;
const MAX_BYTES = 2 ** 31 - 1;

/** No bytes, as the prefix of a bare name. */
export const NO_PREFIX: Uint8Array = new Uint8Array(0);

/** A column in shared memory, which begins as a copy of `old`. */
export function sharedColumn<Column extends Uint8Array | Int32Array | Uint32Array | Float64Array>(
  type: { new (buffer: SharedArrayBuffer): Column; BYTES_PER_ELEMENT: number },
  length: number,
  old: ArrayLike<number> = [],
): Column {
  const column = new type(new SharedArrayBuffer(length * type.BYTES_PER_ELEMENT));
  column.set(old);
  return column;
}

/** Names with their flags, and two columns of numbers for the user of the class. */
export class Entries implements Numbered {
  count = 0;
  bytes: Uint8Array;
  starts: Uint32Array;
  kinds: Uint8Array;
  values: Float64Array;
  marks: Float64Array;

  /** Without `numbered`, `values` and `marks` stay empty. The other two say how much room to begin with. */
  constructor(readonly numbered: boolean, entries: number = 2048, bytes: number = 32 * entries) {
    this.bytes = sharedColumn(Uint8Array, bytes);
    this.starts = sharedColumn(Uint32Array, entries + 1);
    this.kinds = sharedColumn(Uint8Array, entries);
    this.values = sharedColumn(Float64Array, numbered ? entries : 0);
    this.marks = sharedColumn(Float64Array, numbered ? entries : 0);
  }

  /** The bytes that the names take. */
  get size(): number {
    return this.starts[this.count];
  }

  private reserve(entries: number, bytes: number): void {
    const { count, size } = this;
    if (size + bytes > this.bytes.length) {
      this.bytes = sharedColumn(Uint8Array, Math.min(MAX_BYTES, GROWTH * size + bytes), this.bytes.subarray(0, size));
    }
    if (count + entries <= this.kinds.length) return;
    const room = GROWTH * count + entries;
    this.starts = sharedColumn(Uint32Array, room + 1, this.starts.subarray(0, count + 1));
    this.kinds = sharedColumn(Uint8Array, room, this.kinds.subarray(0, count));
    if (!this.numbered) return;
    this.values = sharedColumn(Float64Array, room, this.values.subarray(0, count));
    this.marks = sharedColumn(Float64Array, room, this.marks.subarray(0, count));
  }

  /** Adds an entry of another listing, with a prefix before its name, and gives its place. */
  add(prefix: Uint8Array, source: Listing, entry: number, kind: number): number {
    const from = source.bytes;
    const start = source.starts[entry];
    const end = source.starts[entry + 1];
    const length = prefix.length + end - start;
    let to = this.starts[this.count];
    if (to + length > this.bytes.length || this.count === this.kinds.length) this.reserve(1, length);
    const { bytes } = this;
    for (let at = 0; at < prefix.length; at++) bytes[to++] = prefix[at];
    for (let at = start; at < end; at++) bytes[to++] = from[at];
    this.kinds[this.count] = kind;
    this.starts[this.count + 1] = to;
    return this.count++;
  }

  /** Adds a range of other entries with their numbers, and gives the place of the first. */
  addRange(source: Numbered, { first, count }: Range): number {
    const place = this.count;
    if (count === 0) return place;
    const names = source.bytes.subarray(source.starts[first], source.starts[first + count]);
    this.reserve(count, names.length);
    const shift = this.size - source.starts[first];
    this.bytes.set(names, this.size);
    for (let i = 1; i <= count; i++) this.starts[place + i] = source.starts[first + i] + shift;
    this.kinds.set(source.kinds.subarray(first, first + count), place);
    if (this.numbered) {
      this.values.set(source.values.subarray(first, first + count), place);
      this.marks.set(source.marks.subarray(first, first + count), place);
    }
    this.count += count;
    return place;
  }

  /** A copy with nothing but these ranges, each of which is told its new place. */
  compacted(ranges: Iterable<Range>): Entries {
    const copy = new Entries(this.numbered, this.count, this.size);
    for (const range of ranges) range.first = copy.addRange(this, range);
    return copy;
  }

  /** Whether a range has the same names and values as all of `other`, and the same flags among `flags`. */
  holds({ first, count }: Range, other: Entries, flags: number): boolean {
    if (count !== other.count) return false;
    if (count === 0) return true;
    const start = this.starts[first];
    if (this.starts[first + count] - start !== other.size) return false;
    for (let at = other.size - 1; at >= 0; at--) if (this.bytes[start + at] !== other.bytes[at]) return false;
    for (let i = 0; i < count; i++) {
      if ((this.kinds[first + i] ^ other.kinds[i]) & flags) return false;
      if (this.numbered && this.values[first + i] !== other.values[i]) return false;
    }
    return true;
  }

  /** The entries so far. */
  listing(): Listing {
    const { count } = this;
    const bytes = this.bytes.subarray(0, this.size);
    return { count, bytes, starts: this.starts.subarray(0, count + 1), kinds: this.kinds.subarray(0, count) };
  }
}

/** `old` when the new entries are no different, so that whoever shows them need not sort again. */
export function unlessSame(old: Entries, fresh: Entries): Entries {
  return old.holds({ first: 0, count: old.count }, fresh, 0xff) ? old : fresh;
}
