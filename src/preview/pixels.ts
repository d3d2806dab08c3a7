// Decodes PNG and JPEG with the runtime's own decoder, within limits.

import { pixelsOf } from "../platform/runtime.ts";

/** The largest picture that is decoded. */
export const MAX_PIXELS = 50_000_000;

/** A picture as red, green, blue and alpha bytes. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly rgba: Uint8Array;
}

/** The width and height that the header of a PNG or JPEG states. */
export function statedSize(bytes: Uint8Array): [width: number, height: number] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes[0] === 0x89 && bytes.length > 26) return [view.getUint32(16), view.getUint32(20)];
  for (
    let at = 2;
    at + 9 < bytes.length && bytes[at] === 0xff;
    at += bytes[at + 1] === 0xff ? 1 : 2 + view.getUint16(at + 2)
  ) {
    const isFrame = bytes[at + 1] >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(bytes[at + 1]);
    if (isFrame) return [view.getUint16(at + 7), view.getUint16(at + 5)];
  }
  throw new Error("its header is damaged");
}

/** Decodes a picture, scaled by `fit`, which is given its real size. */
export async function decodePicture(
  bytes: Uint8Array<ArrayBuffer>,
  fit: (width: number, height: number) => number,
): Promise<Pixels> {
  const png = bytes[0] === 0x89;
  const whole = await createImageBitmap(new Blob([bytes], { type: png ? "image/png" : "image/jpeg" })).catch(() => {
    throw new Error("it is damaged");
  });
  try {
    const source = pixelsOf(whole);
    const scale = fit(whole.width, whole.height);
    const [width, height] = [whole.width, whole.height].map((side) => Math.max(1, Math.floor(side * scale + 1e-6)));
    const depth = png && bytes[24] === 16 ? 2 : 1;
    return { width, height, rgba: resample(source, whole.width, whole.height, depth, width, height) };
  } finally {
    whole.close();
  }
}

/** Averages up to 4 by 4 samples for each pixel. The source has one to four channels of `depth` bytes, low byte first. */
function resample(
  source: Uint8Array,
  fromWidth: number,
  fromHeight: number,
  depth: number,
  width: number,
  height: number,
): Uint8Array {
  const channels = source.length / (fromWidth * fromHeight * depth);
  const samples = Math.min(4, Math.ceil(fromWidth / width));
  const rgba = new Uint8Array(4 * width * height);
  const sums = new Uint32Array(4);
  for (let pixel = 0; pixel < width * height; pixel++) {
    sums.fill(0);
    for (let sample = 0; sample < samples * samples; sample++) {
      const x = Math.floor((pixel % width + (sample % samples + 0.5) / samples) * fromWidth / width);
      const y = Math.floor(
        (Math.floor(pixel / width) + (Math.floor(sample / samples) + 0.5) / samples) * fromHeight / height,
      );
      const at = (y * fromWidth + x) * channels * depth + depth - 1;
      for (let channel = 0; channel < 3; channel++) sums[channel] += source[at + (channels < 3 ? 0 : channel * depth)];
      sums[3] += channels % 2 ? 255 : source[at + (channels - 1) * depth];
    }
    for (let channel = 0; channel < 4; channel++) rgba[4 * pixel + channel] = sums[channel] / (samples * samples);
  }
  return rgba;
}
