// Reads what `statx` gives.

import type { Stat, StatField } from "../../state/listing.ts";
import type { Version } from "../file_reader.ts";
import { scratch } from "./memory.ts";

/** Values that `statx` takes. */
export const AT_EMPTY_PATH = 0x1000;
export const AT_NO_AUTOMOUNT = 0x800;
/** Neither a link nor an automount point is followed. */
export const AT_ITSELF = 0x900;
export const STATX_ALL = 0xfff;

const STATX_BTIME = 0x800;

/** Where the fields of `struct statx` are, in 32-bit words. */
const WORDS = { size: 10, atime: 16, btime: 20, ctime: 24, time: 28 } as const;

/** Room for a `struct statx`. */
export function statxBuffer(): Uint32Array {
  const { buffer, byteOffset } = scratch(256);
  return new Uint32Array(buffer, byteOffset, 64);
}

/** One field of a `struct statx`. */
export function fieldOf(words: Uint32Array, field: StatField): number {
  const at = WORDS[field === "btime" && !(words[0] & STATX_BTIME) ? "time" : field];
  const whole = (words[at + 1] | 0) * 2 ** 32 + words[at];
  return field === "size" ? whole : whole * 1000 + words[at + 2] / 1e6;
}

/** The type and the permissions. */
export function modeOf(words: Uint32Array): number {
  return words[7] & 0xffff;
}

/** The bytes on the disk. */
export function allocatedOf(words: Uint32Array): number {
  return (words[13] * 2 ** 32 + words[12]) * 512;
}

/** The version of the file, which is the same as `versionOf` gives for the whole stat. */
export function versionIn(words: Uint32Array): Version {
  return {
    time: fieldOf(words, "time"),
    ctime: fieldOf(words, "ctime"),
    size: fieldOf(words, "size"),
    serial: words[8],
  };
}

/** A whole `struct statx`. */
export function statOf(words: Uint32Array): Stat {
  return {
    mode: modeOf(words),
    size: fieldOf(words, "size"),
    allocated: allocatedOf(words),
    links: words[4],
    uid: words[5],
    gid: words[6],
    device: words[34] * 2 ** 20 + words[35],
    // `toFixed` passes by the cache of number strings, which is slow to grow.
    inode: `${words[9].toFixed()}.${words[8].toFixed()}`,
    time: fieldOf(words, "time"),
    atime: fieldOf(words, "atime"),
    ctime: fieldOf(words, "ctime"),
    btime: fieldOf(words, "btime"),
    timeNanos: words[WORDS.time + 2],
    atimeNanos: words[WORDS.atime + 2],
  };
}

function timespec(ms: number, nanos?: number): [number, number] {
  if (nanos !== undefined) return [Math.round(ms / 1000 - nanos / 1e9), nanos];
  const seconds = Math.floor(ms / 1000);
  return [seconds, Math.min(999_999_999, Math.round((ms - seconds * 1000) * 1e6))];
}

/** Times as `utimensat` takes them. */
export function timespecs(times: Pick<Stat, "atime" | "time" | "atimeNanos" | "timeNanos">): Uint32Array {
  const { buffer, byteOffset } = scratch(32);
  const words = new Uint32Array(buffer, byteOffset, 8);
  [...timespec(times.atime, times.atimeNanos), ...timespec(times.time, times.timeNanos)].forEach((value, i) => {
    words[2 * i] = value;
    words[2 * i + 1] = Math.floor(value / 2 ** 32);
  });
  return words;
}
