// Memory and strings for calls into C.

import { encode } from "../../text/bytes.ts";
import { FileError } from "../errors.ts";

let slab = new ArrayBuffer(0);

let slabUsed = 0;

/** Zeroed, aligned memory for one call. A small array of its own would cost more than most calls do. */
export function scratch(length: number): Uint8Array<ArrayBuffer> {
  if (slabUsed + length > slab.byteLength) [slab, slabUsed] = [new ArrayBuffer(Math.max(32768, length)), 0];
  const bytes = new Uint8Array(slab, slabUsed, length);
  slabUsed += length + 7 & ~7;
  return bytes;
}

/** Throws on text that C would cut short. */
export function refuseNul(text: string): void {
  if (text.includes("\0")) throw new FileError("EINVAL", text, "a name cannot hold a NUL byte");
}

/** Text as C takes it, in `room` if it fits. */
export function cString(text: string, room?: Uint8Array): Uint8Array {
  refuseNul(text);
  const bytes = room && text.length < room.length ? room : scratch(text.length + 1);
  bytes[text.length] = 0;
  for (let i = 0; i < text.length; i++) {
    if ((bytes[i] = text.charCodeAt(i)) !== (text.charCodeAt(i) & 127)) return encode(`${text}\0`);
  }
  return bytes;
}
