// The heading that gives a file's type, and the hex view of a file that has no better preview.

import { readAt } from "../files/io.ts";
import type { Area } from "../state/area.ts";
import type { Preview } from "../state/preview_services.ts";
import { wrap } from "../view/grid.ts";
import type { Subject } from "./text.ts";

/** A heading in bold, on as many rows as it needs. */
export function headingLines(heading: string, { width }: Area): string[] {
  return wrap(heading, width).map((line) => `\x1b[1m${line}\x1b[0m`);
}

/** The reason that a file is not shown, above its heading. */
export function refusalLines(reason: string, heading: string, area: Area): string[] {
  return [...wrap(`not shown: ${reason}`, area.width), ...headingLines(heading, area)];
}

/** Some lines, and below them the bytes in hex and as characters. */
export async function hexPreview(
  { file, size }: Subject,
  above: readonly string[],
  area: Area,
  offset: number,
): Promise<Preview> {
  const perRow = [32, 16, 8].find((count) => 4 * count + 7 <= area.width) ?? 4;
  const lines = [...above, ""];
  const rows = Math.max(1, area.height - lines.length);
  const first = Math.max(0, Math.min(offset, Math.ceil(size / perRow) - rows));
  const bytes = await readAt(file, first * perRow, rows * perRow);
  for (let at = 0; at < bytes.length; at += perRow) {
    const row = [...bytes.subarray(at, at + perRow)];
    const hex = row.map((byte) => byte.toString(16).padStart(2, "0")).join(" ").padEnd(3 * perRow);
    const characters = String.fromCharCode(...row.map((byte) => byte >= 32 && byte < 127 ? byte : 46));
    lines.push(`\x1b[36m${(first * perRow + at).toString(16).padStart(5, "0")}\x1b[0m ${hex} ${characters}`);
  }
  return { lines, offset: first, more: (first + rows) * perRow < size };
}
