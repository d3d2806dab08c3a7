// What the previews that other programs make have in common.

import type { Preview, PreviewRequest } from "../state/preview_services.ts";
import { type Graphics, pixelBox } from "../terminal/graphics.ts";
import { wrap } from "../view/grid.ts";
import type { Foreign } from "./builtin.ts";
import type { Output, Run } from "./runs.ts";
import { headingLines } from "./summary.ts";

/** A file to be shown with the help of a program. Its path is absolute, so no program takes it for an option. */
export interface Conversion extends Foreign {
  readonly request: PreviewRequest;
  readonly graphics: Graphics;
  readonly run: Run;
  /** The whole file. One that is larger than `limit` is refused. */
  read(limit: number): Promise<Uint8Array>;
  /** The preview of a PNG below some lines. */
  draw(png: Uint8Array<ArrayBuffer>, above: readonly string[]): Promise<Preview>;
}

/** A preview that is only these lines. */
export function justLines(lines: readonly string[]): Preview {
  return { lines, offset: 0, more: false };
}

/** The file's type, and the program that would show more. */
export function lacking({ heading, request: { area } }: Conversion, program: string): string[] {
  return [...headingLines(heading, area), ...wrap(`install ${program} to see more`, area.width)];
}

/** The size to ask a program for. Half blocks are few, and look better averaged from a larger picture. */
export function sizeBelow({ graphics, request: { area } }: Conversion, above: readonly string[]): [number, number] {
  const { width, height } = pixelBox(graphics, area.width, Math.max(1, area.height - above.length));
  return graphics.protocol === "blocks" ? [4 * width, 4 * height] : [width, height];
}

/** Whether a program has made something. */
export function succeeded(output: Output | null): output is Output {
  return output !== null && output.ok && output.bytes.length > 0;
}
