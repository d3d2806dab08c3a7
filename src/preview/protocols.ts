// Pixels in the forms that terminals take, apart from sixel.

import { crc32 } from "../archive/streams.ts";
import { concat, encode } from "../text/bytes.ts";
import type { Pixels } from "./pixels.ts";

/** The rows of a PNG with the filter Sub: each byte less the one a pixel to its left, which packs a photo far better. */
function filteredRows({ width, height, rgba }: Pixels): Uint8Array<ArrayBuffer> {
  const rows = new Uint8Array((4 * width + 1) * height);
  for (let y = 0, at = 0, out = 0; y < height; y++) {
    rows[out++] = 1;
    for (let i = 0; i < 4 * width; i++, at++) rows[out++] = rgba[at] - (i < 4 ? 0 : rgba[at - 4]);
  }
  return rows;
}

/** The picture as a PNG file. */
export async function toPng(pixels: Pixels): Promise<Uint8Array<ArrayBuffer>> {
  const word = (value: number): Uint8Array => Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
  const chunk = (type: string, data: Uint8Array): Uint8Array => {
    const body = concat([encode(type), data]);
    return concat([word(data.length), body, word(crc32(body))]);
  };
  const packed = new Blob([filteredRows(pixels)]).stream().pipeThrough(new CompressionStream("deflate"));
  return concat([
    Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10),
    chunk("IHDR", concat([word(pixels.width), word(pixels.height), Uint8Array.of(8, 6, 0, 0, 0)])),
    chunk("IDAT", concat(await Array.fromAsync(packed))),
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
