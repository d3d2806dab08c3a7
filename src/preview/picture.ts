import { readAt } from "../files/io.ts";
import type { OpenFile } from "../platform/file_system.ts";
import type { Area } from "../state/area.ts";
import type { Preview } from "../state/preview_services.ts";
import type { Graphics } from "../terminal/graphics.ts";
import { humanize } from "../text/format.ts";
import { decodePicture, MAX_PIXELS, statedSize } from "./pixels.ts";
import { toBlocks, toIterm, toKitty, toSixel } from "./protocols.ts";

const MAX_BYTES = 64 << 20;

/** A picture that fits the pane, below a heading. Throws with the reason when it is not shown. */
export async function picturePreview(
  file: OpenFile,
  size: number,
  heading: string,
  area: Area,
  graphics: Graphics,
): Promise<Preview> {
  if (size > MAX_BYTES) throw new Error(`it is larger than ${humanize(MAX_BYTES)}`);
  const [width, height] = statedSize(await readAt(file, 0, 1 << 20));
  if (width * height > MAX_PIXELS) throw new Error(`${width}x${height} is more than ${MAX_PIXELS / 1e6} megapixels`);
  const { protocol, cellWidth, cellHeight } = graphics;
  const [across, down] = protocol === "blocks" ? [1, 2] : [cellWidth, cellHeight];
  const rows = Math.max(1, area.height - 2);
  const pixels = await decodePicture(await readAt(file, 0, size), (wide, high) => {
    return Math.min(1, area.width * across / wide, rows * down / high);
  });
  const lines = [`\x1b[1m${heading}, ${width}x${height}\x1b[0m`];
  if (protocol === "blocks") {
    return { lines: [...lines, ...toBlocks(pixels, graphics.trueColor)], offset: 0, more: false };
  }
  const cells = [Math.ceil(pixels.width / across), Math.ceil(pixels.height / down)] as const;
  const data = protocol === "sixel"
    ? toSixel(pixels)
    : await (protocol === "kitty" ? toKitty(pixels) : toIterm(pixels, ...cells));
  return { lines, offset: 0, more: false, pictures: [{ row: 1, data }] };
}
