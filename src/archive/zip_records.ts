// The records of the zip format, with its 64-bit extension.

import { readAt } from "../files/io.ts";
import type { OpenFile } from "../platform/file_system.ts";
import { concat } from "../text/bytes.ts";
import { ArchiveError } from "./member.ts";
import { littleEndian, pack } from "./numbers.ts";

/** The numbers that records begin with. */
export const LOCAL = 0x04034b50;
export const CENTRAL = 0x02014b50;
const [END, END64, LOCATOR] = [0x06054b50, 0x06064b50, 0x07064b50];

/** Stands in a field of four bytes whose value is in the 64-bit extension. */
export const MAX32 = 0xffffffff;

/** The methods that need no library. */
export const STORED = 0;
export const DEFLATED = 8;

/** The system that made a member, where it is Unix. */
export const UNIX = 3;

/** The flag of a name that is UTF-8. */
export const UTF8_FLAG = 0x800;

/** The end record, the longest comment, and the 64-bit records before them. */
const MAX_TAIL = 22 + 0xffff + 76;

/** Where the central directory is. */
export interface Directory {
  readonly start: number;
  readonly length: number;
  /** How many members it says it has. Old programs let this wrap around. */
  readonly count: number;
  /** What has to be added to each offset: the length of a program that was put before the archive. */
  readonly shift: number;
}

/** The directory that an end record describes, or null when it is not there. `tail` begins at `tailStart`. */
async function described(file: OpenFile, tail: Uint8Array, tailStart: number, at: number): Promise<Directory | null> {
  const wide = at >= 76 && littleEndian(tail, at - 20, 4) === LOCATOR && littleEndian(tail, at - 76, 4) === END64;
  const fields = wide ? [[-60, 4], [-44, 8], [-36, 8], [-28, 8]] : [[4, 2], [10, 2], [12, 4], [16, 4]];
  const [disk, count, length, offset] = fields.map(([place, bytes]) => littleEndian(tail, at + place, bytes));
  const end = tailStart + at - (wide ? 76 : 0);
  if (count === 0 && length === 0) return end === 0 ? { start: 0, length, count, shift: 0 } : null;
  // An archive that was appended to a program counts its offsets from its own start.
  for (const start of [end - length, offset]) {
    if (start < offset || start >= end || littleEndian(await readAt(file, start, 4), 0, 4) !== CENTRAL) continue;
    if (disk > 0) throw new ArchiveError("dlf lacks zip archives that are split into several files");
    return { start, length: end - start, count, shift: start - offset };
  }
  return null;
}

/** Finds the directory from the end of the file. Gives null when there is none. */
export async function findDirectory(file: OpenFile, size: number): Promise<Directory | null> {
  const tailStart = Math.max(0, size - MAX_TAIL);
  const tail = await readAt(file, tailStart, size - tailStart);
  for (let at = tail.length - 22; at >= 0; at--) {
    if (tail[at] !== 0x50 || littleEndian(tail, at, 4) !== END) continue;
    const directory = await described(file, tail, tailStart, at);
    if (directory) return directory;
  }
  return null;
}

/** The records after a directory. */
export function endRecords(count: number, start: number, length: number): Uint8Array {
  const wide = count < 0xffff && start < MAX32 ? [] : [
    pack("4822448888", END64, 44, 45, 45, 0, 0, count, count, length, start),
    pack("4484", LOCATOR, 0, start + length, 1),
  ];
  const few = Math.min(count, 0xffff);
  return concat([...wide, pack("42222442", END, 0, 0, few, few, length, Math.min(start, MAX32), 0)]);
}

/** The data of the extra field with a number, or null. */
export function extraField(extra: Uint8Array, id: number): Uint8Array | null {
  for (let at = 0; at + 4 <= extra.length;) {
    const end = at + 4 + littleEndian(extra, at + 2, 2);
    if (littleEndian(extra, at, 2) === id) return extra.subarray(at + 4, end);
    at = end;
  }
  return null;
}
