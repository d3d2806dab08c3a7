// Decodes pictures with the runtime's own decoder, within limits, and scales them down.

import { pixelsOf } from "../platform/runtime.ts";
import type { Color } from "../terminal/graphics.ts";
import { expandRunLengths } from "./bmp.ts";
import { statedSize } from "./headers.ts";

/** The largest picture that is decoded. */
export const MAX_PIXELS = 50_000_000;
/** Each pixel is the average of up to this many samples across and down. */
const SAMPLES = 4;

/** A picture as red, green, blue and alpha bytes. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly rgba: Uint8Array;
}

/** A picture as it was decoded: one to four channels of `depth` bytes, low byte first. */
export interface Decoded {
  readonly width: number;
  readonly height: number;
  readonly depth: number;
  readonly bytes: Uint8Array;
}

/** Decodes a picture, or the first frame of an animation. Throws with the reason when it cannot. */
export async function decodePicture(file: Uint8Array<ArrayBuffer>): Promise<Decoded> {
  const [width, height] = statedSize(file) ?? [0, 0];
  if (width * height === 0) throw new Error("its header is damaged");
  if (width * height > MAX_PIXELS) throw new Error(`more than ${MAX_PIXELS / 1e6} megapixels (${width}x${height})`);
  const expanded = expandRunLengths(file, width, height);
  if (expanded) return { width, height, depth: 1, bytes: expanded };
  const bitmap = await createImageBitmap(new Blob([file])).catch(() => {
    throw new Error("it is damaged");
  });
  try {
    const depth = file[0] === 0x89 && file[24] === 16 ? 2 : 1;
    return { width: bitmap.width, height: bitmap.height, depth, bytes: pixelsOf(bitmap) };
  } finally {
    bitmap.close();
  }
}

/** For each of `count` pixels along a side of `length`, where its samples lie, in steps of `stride` bytes. */
function samplePlaces(length: number, count: number, samples: number, stride: number): Uint32Array {
  const total = count * samples;
  return Uint32Array.from({ length: total }, (_, i) => Math.floor((i + 0.5) * length / total) * stride);
}

/** The picture at a scale of 1 or less. A sample counts by its opacity, so that no hidden colour shows at an edge. */
export function scaled(source: Decoded, scale: number): Pixels {
  const { bytes, depth } = source;
  const [width, height] = [source.width, source.height].map((side) => Math.max(1, Math.floor(side * scale + 1e-6)));
  const stride = bytes.length / (source.width * source.height);
  const channels = stride / depth;
  const [toGreen, toBlue] = channels < 3 ? [0, 0] : [depth, 2 * depth];
  const samples = Math.min(SAMPLES, Math.ceil(1 / scale));
  const columns = samplePlaces(source.width, width, samples, stride);
  const rows = samplePlaces(source.height, height, samples, stride * source.width);
  const rgba = new Uint8ClampedArray(4 * width * height);
  for (let y = 0, out = 0; y < height; y++) {
    for (let x = 0; x < width; x++, out += 4) {
      let red = 0, green = 0, blue = 0, opacity = 0;
      for (let row = y * samples; row < (y + 1) * samples; row++) {
        for (let column = x * samples; column < (x + 1) * samples; column++) {
          const at = rows[row] + columns[column] + depth - 1;
          const alpha = channels % 2 ? 255 : bytes[at + stride - depth];
          red += alpha * bytes[at];
          green += alpha * bytes[at + toGreen];
          blue += alpha * bytes[at + toBlue];
          opacity += alpha;
        }
      }
      if (opacity === 0) continue;
      rgba[out] = red / opacity;
      rgba[out + 1] = green / opacity;
      rgba[out + 2] = blue / opacity;
      rgba[out + 3] = opacity / (samples * samples);
    }
  }
  return { width, height, rgba: new Uint8Array(rgba.buffer) };
}

/** The picture for a protocol without alpha: what is translucent is blended with the background, and made opaque. */
export function blended(pixels: Pixels, background: Color): Pixels {
  const rgba = pixels.rgba.slice();
  for (let at = 0; at < rgba.length; at += 4) {
    const alpha = rgba[at + 3];
    if (alpha === 0 || alpha === 255) continue;
    for (let i = 0; i < 3; i++) rgba[at + i] = (rgba[at + i] * alpha + background[i] * (255 - alpha)) / 255 + 0.5;
    rgba[at + 3] = 255;
  }
  return { ...pixels, rgba };
}
