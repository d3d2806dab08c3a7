// Calls about a path that may be longer than the system takes.

import { AT_FDCWD, now, O_CLOEXEC, O_DIRECTORY } from "./calls.ts";
import { cString } from "./memory.ts";

const ENAMETOOLONG = 36;
/** So many characters are shorter than PATH_MAX in any script. */
const SAFE_LENGTH = 1300;

/** Makes a call about a path, which is approached in stages if need be. A failure gives the error's number, negated. */
export function reach(
  path: string,
  call: (folder: number, name: Uint8Array) => number,
  base: number = AT_FDCWD,
): number {
  const result = call(base, cString(path));
  const cut = result === -ENAMETOOLONG ? path.lastIndexOf("/", SAFE_LENGTH) : 0;
  if (cut <= 0) return result;
  const stage = now("openat", base, cString(path.slice(0, cut)), O_DIRECTORY | O_CLOEXEC, 0);
  if (stage < 0) return stage;
  const further = reach(path.slice(cut + 1), call, stage);
  now("close", stage);
  return further;
}

/** Opens a path of any length. */
export function openAt(path: string, flags: number): number {
  return reach(path, (folder, name) => now("openat", folder, name, flags, 0));
}
