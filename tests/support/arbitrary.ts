import * as fc from "fast-check";
import { concat, decode, encode } from "../../src/text/bytes.ts";

export const SEEDED = { seed: 20261221, numRuns: 300 };

const PIECES = [
  ..." \n\t\r'\"\\$`*?%!&|;#~{}()<>^=,:.-aZ09éñ日👍\u202e\u0301\u2019\ufffd\ufeff\x1b\x7f",
  "$c",
  "$a",
  "%PATH%",
  "$(x)",
  "}}",
  "--",
];

export const anyBytes = fc.array(
  fc.oneof({ weight: 4, arbitrary: fc.constantFrom(...PIECES).map(encode) }, fc.uint8Array({ min: 1, maxLength: 3 })),
  { maxLength: 8 },
).map(concat);

/** Any string that the system can pass: bytes without NUL. */
export const anyText = anyBytes.map(decode);

export const anyName = anyText.filter((name) => !/^\.{0,2}$|\//.test(name));
