import { width } from "./width.ts";

/** A size in at most five cells, as lf writes it. */
export function humanize(size: number, units: string = "binary"): string {
  const base = units === "decimal" ? 1000 : 1024;
  if (size < base) return `${size}B`;
  let unit = 0;
  let divisor = base;
  while (size / divisor >= base - 0.5) {
    divisor *= base;
    unit++;
  }
  const tenths = Math.round(10 * size / divisor);
  return (tenths < 1000 ? (tenths / 10).toFixed(1) : Math.round(size / divisor)) + "KMGTPEZY"[unit];
}

/** A mode as `ls -l` writes it. */
export function permissions(mode: number): string {
  let text = "?pc?d?b?-?l?s???"[mode >> 12 & 15];
  for (let group = 0; group < 3; group++) {
    const bits = mode >> (6 - 3 * group);
    const special = mode & (0o4000 >> group) ? (group === 2 ? "Tt" : "Ss") : "-x";
    text += (bits & 4 ? "r" : "-") + (bits & 2 ? "w" : "-") + special[bits & 1];
  }
  return text;
}

/** `1 file`, `2 files`. */
export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Seconds as `m:ss` or `h:mm:ss`. */
export function duration(seconds: number): string {
  const whole = Math.ceil(seconds);
  const two = (value: number): string => String(Math.floor(value)).padStart(2, "0");
  const start = whole < 3600 ? Math.floor(whole / 60) : `${Math.floor(whole / 3600)}:${two(whole % 3600 / 60)}`;
  return `${start}:${two(whole % 60)}`;
}

/** Lines whose columns are filled with tabs, so that they align and `cut` can still split them. */
export function tabTable(rows: readonly (readonly string[])[], tabstop: number): string[] {
  const stops = (rows[0] ?? []).map((_, column) =>
    rows.reduce((most, row) => Math.max(most, Math.floor(width(row[column]) / tabstop) + 1), 0)
  );
  return rows.map((row) =>
    row.map((cell, i) => i === row.length - 1 ? cell : cell + "\t".repeat(stops[i] - Math.floor(width(cell) / tabstop)))
      .join("")
  );
}

/** Orders strings by code unit, for `sort`. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
