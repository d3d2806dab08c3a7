// Built-in previews of a sandbox's files.

import { builtinPreview } from "../../src/preview/builtin.ts";
import { toPng } from "../../src/preview/protocols.ts";
import { graphicsOf } from "../../src/terminal/graphics.ts";
import { stripSequences } from "../../src/text/style.ts";
import { fs } from "./sandbox.ts";

export const GRAPHICS = graphicsOf("", { COLORTERM: "truecolor" }, {
  width: 80,
  height: 24,
  pixelWidth: 0,
  pixelHeight: 0,
});

/** The whole preview, as a worker makes it. `graphics` and the rest replace parts of the terminal and the request. */
export async function previewOf(box, name, { width = 40, height = 5, files = fs, graphics = {}, ...rest } = {}) {
  const area = { x: 0, y: 1, width, height };
  const request = { path: box.path(name), area, offset: 0, sizeunits: "binary", tabstop: 8, ...rest };
  const thorough = { fs: files, host: box.host, graphics: { ...GRAPHICS, ...graphics }, step() {} };
  return (await builtinPreview(files, request, name, thorough)).preview;
}

export const plainLines = async (...args) => (await previewOf(...args)).lines.map(stripSequences);

export function utf16(text, littleEndian = true) {
  const bytes = new DataView(new ArrayBuffer(2 * text.length));
  for (let i = 0; i < text.length; i++) bytes.setUint16(2 * i, text.charCodeAt(i), littleEndian);
  return new Uint8Array(bytes.buffer);
}

/** A PNG whose pixels `color` gives. */
export function pngOf(width, height, color) {
  const rgba = new Uint8Array(4 * width * height).fill(255);
  for (let i = 0; i < width * height; i++) rgba.set(color(i % width, Math.floor(i / width)), 4 * i);
  return toPng({ width, height, rgba });
}
