// BMP with run lengths. The runtime's decoder refuses rows that are padded, as ImageMagick writes them.

const RLE8 = 1;
const [END_OF_ROW, END_OF_PICTURE, SKIP] = [0, 1, 2];

/** The red, green, blue and alpha bytes of a BMP with 8-bit run lengths, or null when it is anything else. */
export function expandRunLengths(bytes: Uint8Array, width: number, height: number): Uint8Array | null {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes[0] !== 0x42 || bytes.length < 54 || bytes[14] < 40 || view.getUint32(30, true) !== RLE8) return null;
  const palette = 14 + bytes[14];
  const rgba = new Uint8Array(4 * width * height);
  let [x, y] = [0, height - 1];
  const put = (index: number): void => {
    if (x++ >= width) return;
    const at = 4 * (y * width + x - 1);
    for (let channel = 0; channel < 3; channel++) rgba[at + channel] = bytes[palette + 4 * index + 2 - channel];
    rgba[at + 3] = 255;
  };
  for (let at = view.getUint32(10, true); y >= 0 && at + 1 < bytes.length;) {
    const [count, value] = [bytes[at++], bytes[at++]];
    if (count > 0) {
      for (let i = 0; i < count && x < width; i++) put(value);
    } else if (value === END_OF_ROW) [x, y] = [0, y - 1];
    else if (value === END_OF_PICTURE) break;
    else if (value === SKIP) [x, y] = [x + bytes[at++], y - bytes[at++]];
    else {
      bytes.subarray(at, at + value).forEach(put);
      at += value + value % 2;
    }
  }
  return rgba;
}
