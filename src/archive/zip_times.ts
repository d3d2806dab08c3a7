// The times of zip members. The old field has no time zone, so each system has added an extra field of its own.

import { littleEndian, pack } from "./numbers.ts";
import { extraField } from "./zip_records.ts";

const [EXTENDED, NTFS, INFO_ZIP, PKWARE] = [0x5455, 0x000a, 0x5855, 0x000d];
/** From 1601, where Windows' time begins, to 1970. */
const WINDOWS_EPOCH_MS = 11_644_473_600_000;
const [FIRST_YEAR, LAST_YEAR] = [1980, 2107];

/** The old field, taken as local time. */
export function fromDos(stamp: number): number {
  const [date, time] = [stamp >>> 16, stamp & 0xffff];
  const [month, day] = [Math.max(1, date >> 5 & 15), date & 31];
  return new Date(FIRST_YEAR + (date >> 9), month - 1, day, time >> 11, time >> 5 & 63, 2 * (time & 31)).getTime();
}

/** A time as the old field, or the nearest that it can hold. */
export function toDos(time: number): number {
  const [first, last] = [new Date(FIRST_YEAR, 0, 1), new Date(LAST_YEAR, 11, 31)].map(Number);
  const when = new Date(Math.min(Math.max(time, first), last));
  const date = when.getFullYear() - FIRST_YEAR << 9 | when.getMonth() + 1 << 5 | when.getDate();
  return date * 0x10000 + (when.getHours() << 11 | when.getMinutes() << 5 | when.getSeconds() >> 1);
}

/** Seconds in four bytes. The old field tells a time after 2038 from one before 1970. */
function unixTime(field: Uint8Array, at: number, dos: number): number {
  const seconds = littleEndian(field, at, 4);
  return 1000 * (FIRST_YEAR + (dos >>> 25) >= 2038 ? seconds : seconds | 0);
}

/** The time that extra fields give, or null. */
export function exactTime(extra: Uint8Array, dos: number): number | null {
  const extended = extraField(extra, EXTENDED);
  if (extended && extended.length >= 5 && extended[0] & 1) return unixTime(extended, 1, dos);
  const ntfs = extraField(extra, NTFS);
  const times = ntfs && extraField(ntfs.subarray(4), 1);
  const ticks = times && times.length >= 8 ? new DataView(times.buffer, times.byteOffset).getBigUint64(0, true) : 0n;
  if (ticks > 0n) return Number(ticks / 10_000n) - WINDOWS_EPOCH_MS;
  const unix = extraField(extra, INFO_ZIP) ?? extraField(extra, PKWARE);
  return unix && unix.length >= 8 ? unixTime(unix, 4, dos) : null;
}

/** The extra field for a time. Windows' is for those that do not fit in four bytes. */
export function timeField(time: number): Uint8Array {
  const seconds = Math.floor(time / 1000);
  if (seconds >= -(2 ** 31) && seconds < 2 ** 32) return pack("2214", EXTENDED, 5, 1, seconds >>> 0);
  const field = pack("22422888", NTFS, 32, 0, 1, 24, 0, 0, 0);
  const ticks = BigInt(Math.max(1, 1000 * seconds + WINDOWS_EPOCH_MS)) * 10_000n;
  for (const at of [12, 20, 28]) new DataView(field.buffer).setBigUint64(at, ticks, true);
  return field;
}
