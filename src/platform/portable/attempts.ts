// Guards Deno's file calls: a path that Deno would turn into another is refused, and every failure is a `FileError`.

import { verbatim } from "../../text/path.ts";
import { fromDeno } from "../deno_errors.ts";
import { FileError } from "../errors.ts";

function refuseLossy(path: string): void {
  if (!path.isWellFormed()) throw new FileError("EILSEQ", path);
}

/** Makes a call about the first path. */
export async function attempt<T>(paths: readonly string[], call: () => Promise<T> | T): Promise<T> {
  paths.forEach(refuseLossy);
  try {
    return await call();
  } catch (error) {
    throw fromDeno(error, paths[0], Deno.build.os);
  }
}

/** Makes a call that waits in place, for the readers that pass `FileSystem` by. On Windows it gets the long path. */
export function attemptNow<T>(path: string, call: (long: string) => T): T {
  refuseLossy(path);
  try {
    return call(Deno.build.os === "windows" ? verbatim(path) : path);
  } catch (error) {
    throw fromDeno(error, path, Deno.build.os);
  }
}
