import type { Color } from "../terminal/graphics.ts";
import { CLEAR, quantize } from "./palette.ts";
import { blended, type Pixels } from "./pixels.ts";

/** A character holds a column of six pixels, as bits that are added to `?`. */
const BAND = 6;
const EMPTY = 63;

/** One colour's columns in a band, with runs as counts and without the empty ones at the end. */
function runsOf(plane: Uint8Array): string {
  let out = "";
  for (let from = 0, to = 0; from < plane.length; from = to) {
    while (to < plane.length && plane[to] === plane[from]) to++;
    if (to === plane.length && plane[from] === 0) break;
    const character = String.fromCharCode(EMPTY + plane[from]);
    out += to - from > 3 ? `!${to - from}${character}` : character.repeat(to - from);
  }
  return out;
}

/** A picture as sixel, with at most `colors` registers. The first is the background: tmux fills what is clear with it. */
export function toSixel(pixels: Pixels, colors: number, background: Color): string {
  const { width, height } = pixels;
  const { palette, indexes } = quantize(blended(pixels, background), Math.max(1, colors - 1));
  const registers = [background, ...palette].map((color, i) =>
    `#${i};2;${color.map((value) => Math.round(value / 2.55)).join(";")}`
  );
  const planes = palette.map(() => new Uint8Array(width));
  const bands: string[] = [];
  for (let top = 0; top < height; top += BAND) {
    const used = new Set<number>();
    for (let y = top; y < Math.min(height, top + BAND); y++) {
      for (let x = 0; x < width; x++) {
        const index = indexes[y * width + x];
        if (index === CLEAR) continue;
        used.add(index);
        planes[index][x] |= 1 << y - top;
      }
    }
    bands.push([...used].map((index) => `#${index + 1}${runsOf(planes[index])}`).join("$"));
    for (const index of used) planes[index].fill(0);
  }
  return `\x1bP0;1q"1;1;${width};${height}${registers.join("")}${bands.join("-")}\x1b\\`;
}
