// Little-endian numbers.

/** The number in `length` bytes. Those past the end count as 0. */
export function littleEndian(bytes: Uint8Array, at: number, length: number): number {
  let value = 0;
  for (let i = Math.min(at + length, bytes.length) - 1; i >= at; i--) value = value * 256 + bytes[i];
  return value;
}

/** The bytes of numbers that are not negative, whose lengths are the digits of `layout`. */
export function pack(layout: string, ...values: number[]): Uint8Array {
  const bytes: number[] = [];
  values.forEach((value, i) => {
    for (let left = Number(layout[i]); left > 0; left--, value = Math.floor(value / 256)) bytes.push(value % 256);
  });
  return new Uint8Array(bytes);
}
