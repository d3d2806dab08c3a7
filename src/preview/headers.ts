// The size that a picture states, which is known before any memory is spent on it.

type Size = [width: number, height: number];

function jpegSize(bytes: Uint8Array, view: DataView): Size | null {
  for (let at = 2; bytes[at] === 0xff; at += bytes[at + 1] === 0xff ? 1 : 2 + view.getUint16(at + 2)) {
    const isFrame = bytes[at + 1] >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(bytes[at + 1]);
    if (isFrame) return [view.getUint16(at + 7), view.getUint16(at + 5)];
  }
  return null;
}

function webpSize(bytes: Uint8Array, view: DataView): Size {
  const form = String.fromCharCode(bytes[15]);
  if (form === "X") return [1 + (view.getUint32(24, true) & 0xffffff), 1 + (view.getUint32(26, true) >>> 8)];
  if (form === "L") return [1 + (view.getUint32(21, true) & 0x3fff), 1 + (view.getUint32(21, true) >>> 14 & 0x3fff)];
  return [view.getUint16(26, true) & 0x3fff, view.getUint16(28, true) & 0x3fff];
}

function bmpSize(_: Uint8Array, view: DataView): Size {
  if (view.getUint32(14, true) === 12) return [view.getUint16(18, true), view.getUint16(20, true)];
  // A negative height says that the rows run from the top.
  return [view.getUint32(18, true), Math.abs(view.getInt32(22, true))];
}

/** The readers by the first byte of their format. */
const READERS: Readonly<Record<string, (bytes: Uint8Array, view: DataView) => Size | null>> = {
  "\x89": (_, view) => [view.getUint32(16), view.getUint32(20)],
  "\xff": jpegSize,
  G: (_, view) => [view.getUint16(6, true), view.getUint16(8, true)],
  R: webpSize,
  B: bmpSize,
};

/** The width and height in the header of a PNG, JPEG, GIF, WebP or BMP, or null when that is damaged. */
export function statedSize(bytes: Uint8Array): Size | null {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  try {
    return READERS[String.fromCharCode(bytes[0])]?.(bytes, view) ?? null;
  } catch (error) {
    if (error instanceof RangeError) return null;
    throw error;
  }
}
