// Extended attributes, which hold the ACLs too.

import { decode } from "../../text/bytes.ts";
import { type Caller, checked } from "./calls.ts";
import { cString } from "./memory.ts";

const [ENODATA, ENOTSUP] = [61, 95];

/** The most that Linux allows for a value, and for the list of names. */
export const ATTRIBUTES_MAX = 65536;

/** As `FileSystem.readAttributes`. */
export async function readAttributes(
  call: Caller,
  path: string,
  wanted: (name: string) => boolean,
): Promise<Map<string, Uint8Array | null>> {
  const found = new Map<string, Uint8Array | null>();
  const needed = await call("llistxattr", cString(path), null, 0);
  if (needed === -ENOTSUP || checked(needed, path) === 0) return found;
  const buffer = new Uint8Array(ATTRIBUTES_MAX);
  const length = checked(await call("llistxattr", cString(path), buffer, buffer.length), path);
  for (const name of decode(buffer.subarray(0, length)).split("\0")) {
    if (name === "" || !wanted(name)) continue;
    const size = await call("lgetxattr", cString(path), cString(name), buffer, buffer.length);
    if (size !== -ENODATA) found.set(name, size < 0 ? null : buffer.slice(0, size));
  }
  return found;
}

/** As `FileSystem.writeAttribute`. */
export async function writeAttribute(
  call: Caller,
  path: string,
  name: string,
  value: Uint8Array | null,
): Promise<void> {
  const result = value
    ? await call("lsetxattr", cString(path), cString(name), value, value.length, 0)
    : await call("lremovexattr", cString(path), cString(name));
  if (value || result !== -ENODATA && result !== -ENOTSUP) checked(result, path);
}
