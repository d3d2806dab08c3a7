// Pixels in each of the forms that terminals take.

import { collect, crc32, through } from "../archive/streams.ts";
import { concat, encode } from "../text/bytes.ts";
import type { Pixels } from "./pixels.ts";

/** The picture as a PNG file. */
export async function toPng({ width, height, rgba }: Pixels): Promise<Uint8Array<ArrayBuffer>> {
  const word = (value: number): Uint8Array => Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
  const chunk = (type: string, data: Uint8Array): Uint8Array => {
    const body = concat([encode(type), data]);
    return concat([word(data.length), body, word(crc32(body))]);
  };
  const rows = new Uint8Array((4 * width + 1) * height);
  for (let y = 0; y < height; y++) rows.set(rgba.subarray(4 * width * y, 4 * width * (y + 1)), (4 * width + 1) * y + 1);
  return concat([
    Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10),
    chunk("IHDR", concat([word(width), word(height), Uint8Array.of(8, 6, 0, 0, 0)])),
    chunk("IDAT", await collect(through([rows], new CompressionStream("deflate")), Infinity)),
    chunk("IEND", new Uint8Array(0)),
  ]);
}

/** kitty's graphics protocol: a PNG in pieces, shown at once, with no reply and the cursor left in place. */
export async function toKitty(pixels: Pixels): Promise<string> {
  const pieces = (await toPng(pixels)).toBase64().match(/.{1,4096}/g)!;
  return pieces.map((piece, i) =>
    `\x1b_G${i === 0 ? "a=T,f=100,q=2,C=1," : ""}m=${Number(i < pieces.length - 1)};${piece}\x1b\\`
  ).join("");
}

/** iTerm2's inline image, in a box of so many cells. */
export async function toIterm(pixels: Pixels, columns: number, rows: number): Promise<string> {
  const png = await toPng(pixels);
  return `\x1b]1337;File=inline=1;size=${png.length};width=${columns};height=${rows};doNotMoveCursor=1:${png.toBase64()}\x07`;
}

const BAYER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5];

/** Sixel, dithered to six levels of each colour. */
export function toSixel({ width, height, rgba }: Pixels): string {
  let out = `\x1bP0;1q"1;1;${width};${height}`;
  for (let color = 0; color < 216; color++) {
    out += `#${color};2;${[36, 6, 1].map((unit) => Math.floor(color / unit) % 6 * 20).join(";")}`;
  }
  for (let top = 0; top < height; top += 6) {
    const planes = new Map<number, Uint8Array>();
    for (let y = top; y < Math.min(height, top + 6); y++) {
      for (let x = 0, at = 4 * y * width; x < width; x++, at += 4) {
        if (rgba[at + 3] < 128) continue;
        const nudge = (BAYER[(y & 3) * 4 + (x & 3)] + 0.5) / 16;
        const color = 36 * Math.floor(rgba[at] / 51 + nudge) + 6 * Math.floor(rgba[at + 1] / 51 + nudge) +
          Math.floor(rgba[at + 2] / 51 + nudge);
        if (!planes.has(color)) planes.set(color, new Uint8Array(width).fill(63));
        planes.get(color)![x] += 1 << y - top;
      }
    }
    const runs = (plane: Uint8Array): string =>
      String.fromCharCode(...plane).replace(/(.)\1{3,}/g, (run) => `!${run.length}${run[0]}`);
    out += (top > 0 ? "-" : "") + [...planes].map(([color, plane]) => `#${color}${runs(plane)}`).join("$");
  }
  return `${out}\x1b\\`;
}

/** Lines of half blocks, two pixels to a cell: in 24-bit colour, or else in the 256-colour cube. */
export function toBlocks({ width, height, rgba }: Pixels, trueColor: boolean): string[] {
  const color = (x: number, y: number): string | null => {
    const [red, green, blue, alpha] = rgba.subarray(4 * (y * width + x), 4 * (y * width + x) + 4);
    if (y >= height || alpha < 128) return null;
    const level = (value: number): number => value < 48 ? 0 : Math.max(1, Math.round((value - 55) / 40));
    return trueColor ? `2;${red};${green};${blue}` : `5;${16 + 36 * level(red) + 6 * level(green) + level(blue)}`;
  };
  return Array.from({ length: Math.ceil(height / 2) }, (_, row) => {
    let line = "";
    for (let x = 0; x < width; x++) {
      const [upper, lower] = [color(x, 2 * row), color(x, 2 * row + 1)];
      line += upper
        ? `\x1b[0;38;${upper}${lower ? `;48;${lower}` : ""}m▀`
        : lower
        ? `\x1b[0;38;${lower}m▄`
        : "\x1b[0m ";
    }
    return `${line}\x1b[0m`;
  });
}
