// Free names for files whose own name is taken.

import { statIfAny } from "../files/io.ts";
import { FileError, hasCode } from "../platform/errors.ts";
import { encode } from "../text/bytes.ts";
import { extension } from "../text/path.ts";
import type { Job } from "./job.ts";

const MAX_NAME_BYTES = 255;

/** Shortens `base` until the name that `build` makes of it is short enough for any file system. */
export function fitted(base: string, build: (base: string) => string, limit: number = MAX_NAME_BYTES): string {
  const characters = [...base];
  while (characters.length > 1 && encode(build(characters.join(""))).length > limit) characters.pop();
  return build(characters.join(""));
}

/** The name of the `number`th duplicate by `dupfilefmt`. */
export function duplicateName(format: string, name: string, isFolder: boolean, number: number): string {
  const dotted = isFolder ? "" : extension(name);
  const ending = dotted.length > 32 ? "" : dotted;
  return fitted(name.slice(0, name.length - ending.length), (base) => {
    const parts: Readonly<Record<string, string>> = { f: base + ending, b: base, e: ending, n: String(number) };
    return format.replace(/%([fben])/g, (_, key: string) => parts[key]);
  });
}

/** Throws when the system would not take the last name of a new path as it is. */
export function checkName(job: Job, path: string): void {
  const problem = job.paths.problem(job.paths.name(path));
  if (problem) throw new FileError("EINVAL", path, problem);
}

/** The error for a failure to give `to` to a file, if any. Some disks answer a name that they cannot hold with ENOENT. */
export async function explained(job: Job, error: unknown, to: string, from?: string): Promise<unknown> {
  if (!hasCode(error, "ENOENT", "EINVAL")) return error;
  const found = (path: string): Promise<unknown> => statIfAny(job.fs, path).catch(() => null);
  const isAboutName = await found(job.paths.parent(to)) &&
    (!from || await found(from) && !job.paths.contains(from, to));
  return isAboutName ? new FileError("EINVAL", to, "this file system does not allow the name") : error;
}

/** Calls `create` with the path, then with its duplicates, until one is free; gives that one. */
export async function underFreeName(
  job: Job,
  path: string,
  isFolder: boolean,
  create: (path: string) => Promise<void>,
): Promise<string> {
  const { paths } = job;
  for (let number = 0;; number++) {
    const name = number === 0
      ? paths.name(path)
      : duplicateName(job.policy.dupfilefmt, paths.name(path), isFolder, number);
    const free = paths.join(paths.parent(path), name);
    try {
      // The log must not tell of a name that is another file's.
      if (await statIfAny(job.fs, free)) continue;
      await create(free);
      return free;
    } catch (error) {
      if (!hasCode(error, "EEXIST")) throw error;
    }
  }
}
