// A palette made for one picture, by median cut, and the picture in its colours.

import type { Color } from "../terminal/graphics.ts";
import type { Pixels } from "./pixels.ts";

/** The index of a pixel that is transparent. */
export const CLEAR = -1;
/** Colours are counted in a cube with this many bits to a side. */
const BITS = 6;
/** Less than the whole error is passed on, which keeps the noise down, and with it the size of a sixel picture. */
const DIFFUSED = 0.75 / 16;

/** A picture whose pixels are indexes into a palette. */
export interface Indexed {
  readonly palette: readonly Color[];
  readonly indexes: Int16Array;
}

/** The pixels that fall into one cell of the cube, or into a group of cells. */
interface Tally {
  readonly count: number;
  readonly mean: Color;
}

/** A group of cells, with the channel along which they spread most, and the squared error along it. */
interface Box extends Tally {
  readonly cells: Tally[];
  readonly channel: number;
  readonly error: number;
}

function cellOf(red: number, green: number, blue: number): number {
  const drop = 8 - BITS;
  return (red >> drop << BITS | green >> drop) << BITS | blue >> drop;
}

function tallies(rgba: Uint8Array): Tally[] {
  const sums = new Float64Array(4 << 3 * BITS);
  for (let at = 0; at < rgba.length; at += 4) {
    if (rgba[at + 3] === 0) continue;
    const cell = 4 * cellOf(rgba[at], rgba[at + 1], rgba[at + 2]);
    for (let channel = 0; channel < 3; channel++) sums[cell + channel] += rgba[at + channel];
    sums[cell + 3]++;
  }
  const found: Tally[] = [];
  for (let cell = 0; cell < sums.length; cell += 4) {
    const count = sums[cell + 3];
    if (count > 0) found.push({ count, mean: [sums[cell] / count, sums[cell + 1] / count, sums[cell + 2] / count] });
  }
  return found;
}

function boxOf(cells: Tally[]): Box {
  const total = (value: (cell: Tally) => number): number =>
    cells.reduce((sum, cell) => sum + cell.count * value(cell), 0);
  const count = total(() => 1);
  const [red, green, blue] = [0, 1, 2].map((channel) => total((cell) => cell.mean[channel]) / count);
  const errors = [red, green, blue].map((mean, channel) => total((cell) => (cell.mean[channel] - mean) ** 2));
  const error = Math.max(...errors);
  return { cells, count, mean: [red, green, blue], channel: errors.indexOf(error), error };
}

/** Halves the box with the largest error until there are enough. */
function paletteOf(cells: Tally[], size: number): Color[] {
  const boxes = cells.length > 0 ? [boxOf(cells)] : [];
  while (boxes.length < Math.min(size, cells.length)) {
    const { cells, channel, mean } = boxes.sort((a, b) => a.error - b.error).pop()!;
    const isLow = (cell: Tally): boolean => cell.mean[channel] < mean[channel];
    boxes.push(boxOf(cells.filter(isLow)), boxOf(cells.filter((cell) => !isLow(cell))));
  }
  return boxes.map((box) => box.mean);
}

function nearest(palette: readonly Color[], red: number, green: number, blue: number): number {
  let best = 0, least = Infinity;
  for (let i = 0; i < palette.length; i++) {
    const color = palette[i];
    const distance = (color[0] - red) ** 2 + (color[1] - green) ** 2 + (color[2] - blue) ** 2;
    if (distance >= least) continue;
    best = i;
    least = distance;
  }
  return best;
}

/** The picture in at most `size` colours, with Floyd-Steinberg dithering when it has more. */
export function quantize({ width, height, rgba }: Pixels, size: number): Indexed {
  const cells = tallies(rgba);
  const palette = paletteOf(cells, size);
  const share = cells.length > size ? DIFFUSED : 0;
  const known = new Int16Array(1 << 3 * BITS).fill(CLEAR);
  const indexes = new Int16Array(width * height).fill(CLEAR);
  const wanted = new Uint8ClampedArray(3);
  // The errors of this row and the next, with a spare pixel at either end.
  let [errors, below] = [new Float32Array(3 * width + 6), new Float32Array(3 * width + 6)];
  for (let y = 0, pixel = 0; y < height; y++) {
    for (let x = 0; x < width; x++, pixel++) {
      if (rgba[4 * pixel + 3] === 0) continue;
      for (let i = 0; i < 3; i++) wanted[i] = rgba[4 * pixel + i] + errors[3 * x + 3 + i];
      const cell = cellOf(wanted[0], wanted[1], wanted[2]);
      if (known[cell] === CLEAR) known[cell] = nearest(palette, wanted[0], wanted[1], wanted[2]);
      const color = palette[indexes[pixel] = known[cell]];
      for (let i = 0, at = 3 * x + 3; i < 3; i++, at++) {
        const error = (wanted[i] - color[i]) * share;
        errors[at + 3] += 7 * error;
        below[at - 3] += 3 * error;
        below[at] += 5 * error;
        below[at + 3] += error;
      }
    }
    [errors, below] = [below, errors.fill(0)];
  }
  return { palette, indexes };
}
