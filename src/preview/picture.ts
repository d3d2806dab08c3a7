// A picture that fits the pane and the terminal.

import { readAt } from "../files/io.ts";
import type { Area } from "../state/area.ts";
import type { Preview, PreviewPicture } from "../state/preview_services.ts";
import { type Graphics, pixelBox } from "../terminal/graphics.ts";
import { humanize } from "../text/format.ts";
import { wrap } from "../view/grid.ts";
import { blended, type Decoded, decodePicture, scaled } from "./pixels.ts";
import { toBlocks, toIterm, toKitty } from "./protocols.ts";
import { toSixel } from "./sixel.ts";
import { headingLines } from "./summary.ts";
import type { Subject } from "./text.ts";

const MAX_BYTES = 64 << 20;

/** The sequence for a picture. One that is too long for the terminal is made again, smaller. */
async function encoded(source: Decoded, scale: number, row: number, graphics: Graphics): Promise<PreviewPicture> {
  const { protocol, cellWidth, cellHeight, limits } = graphics;
  const pixels = scaled(source, scale);
  const cells = { width: Math.ceil(pixels.width / cellWidth), height: Math.ceil(pixels.height / cellHeight) };
  if (protocol === "kitty") return { row, cells, data: await toKitty(pixels) };
  const data = protocol === "sixel"
    ? toSixel(pixels, limits.colors, graphics.background ?? [0, 0, 0])
    : await toIterm(pixels, cells.width, cells.height);
  if (data.length <= limits.length) return { row, cells, data };
  return await encoded(source, 0.95 * scale * Math.sqrt(limits.length / data.length), row, graphics);
}

/** A picture below some lines. */
export async function belowLines(
  source: Decoded,
  above: readonly string[],
  area: Area,
  graphics: Graphics,
): Promise<Preview> {
  const lines = [...above, ...graphics.advice ? wrap(graphics.advice, area.width) : []];
  if (lines.length >= area.height) return { lines, offset: 0, more: false };
  const box = pixelBox(graphics, area.width, area.height - lines.length);
  const scale = Math.min(1, box.width / source.width, box.height / source.height);
  if (graphics.protocol !== "blocks") {
    return { lines, offset: 0, more: false, pictures: [await encoded(source, scale, lines.length, graphics)] };
  }
  const { background, trueColor } = graphics;
  const pixels = scaled(source, scale);
  const blocks = toBlocks(background ? blended(pixels, background) : pixels, trueColor);
  return { lines: [...lines, ...blocks], offset: 0, more: false };
}

/** A picture file below its heading. Throws with the reason when it is not shown. */
export async function picturePreview(
  { file, size }: Subject,
  heading: string,
  area: Area,
  graphics: Graphics,
): Promise<Preview> {
  if (size > MAX_BYTES) throw new Error(`it is larger than ${humanize(MAX_BYTES)}`);
  const source = await decodePicture(await readAt(file, 0, size));
  return await belowLines(source, headingLines(`${heading}, ${source.width}x${source.height}`, area), area, graphics);
}
