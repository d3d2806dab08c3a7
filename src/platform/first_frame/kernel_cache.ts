// From Linux 5.12, `openat2` can look in the kernel's cache alone, and fails where it would wait for a disk or server.

import { type Stat, typeOf } from "../../state/listing.ts";
import type { Stats } from "../file_system.ts";
import { AT_FDCWD, now, O_CLOEXEC, O_DIRECTORY, O_NOFOLLOW } from "../libc/calls.ts";
import { cString } from "../libc/memory.ts";
import { AT_EMPTY_PATH, statOf, STATX_ALL, statxBuffer } from "../libc/statx.ts";

const [SYS_OPENAT2, O_PATH, RESOLVE_NO_XDEV, RESOLVE_CACHED] = [437, 0o10000000, 1, 0x20];
const [AT_STATX_DONT_SYNC, ENOENT] = [0x4000, 2];
/** A folder of this size has a few thousand entries. */
const NEAR_BYTES = 1 << 17;

/** What the system has in memory. Nothing here waits for a mount that hangs. */
export interface KernelCache {
  /** The stat of each entry of a folder, or nothing when only `stat` can tell. Links are not followed. */
  peek(folder: string, names: readonly string[]): Stats;
  /** `near` is a small file or folder on the disk that holds the program, which would not be running if that hung. */
  locate(path: string): "absent" | "near" | "far";
}

/** Opens the way to the kernel's cache. */
export function kernelCache(): KernelCache {
  const [words, how, none] = [statxBuffer(), statxBuffer(), cString("")];
  const find = (at: number, path: string, flags: number, resolve: number): number => {
    how[0] = O_PATH | O_CLOEXEC | flags;
    how[4] = RESOLVE_CACHED | resolve;
    return now("syscall", SYS_OPENAT2, at, cString(path), how, 24);
  };
  const statAndClose = (fd: number): Stat | undefined => {
    if (fd < 0) return undefined;
    const result = now("statx", fd, none, AT_EMPTY_PATH | AT_STATX_DONT_SYNC, STATX_ALL, words);
    now("close", fd);
    return result === 0 ? statOf(words) : undefined;
  };
  let own: Stat | undefined;
  return {
    peek(folder, names) {
      const at = find(AT_FDCWD, folder, O_DIRECTORY, 0);
      if (at < 0) return [];
      // The top of another mount may have to be asked for, even when it is in the cache.
      const stats = names.map((name) => statAndClose(find(at, name, O_NOFOLLOW, RESOLVE_NO_XDEV)));
      now("close", at);
      return stats;
    },
    locate(path) {
      const fd = find(AT_FDCWD, path, 0, 0);
      const stat = statAndClose(fd);
      if (!stat) return fd === -ENOENT ? "absent" : "far";
      own ??= statAndClose(now("open", cString("/proc/self/exe"), O_PATH | O_CLOEXEC, 0));
      const plain = typeOf(stat) === "folder" || typeOf(stat) === "file";
      return plain && stat.size <= NEAR_BYTES && stat.device === own?.device ? "near" : "far";
    },
  };
}
