// Following folders through inotify.

import { type Caller, checked, now, O_CLOEXEC } from "./calls.ts";
import { cString } from "./memory.ts";
import { Reader } from "./reader.ts";

/** Modify, attributes, moves, create, delete, and the folder's own removal. */
const WATCHED_EVENTS = 0xfc6;

/** As `FileSystem.watch`. */
export async function watch(
  call: Caller,
  paths: readonly string[],
  changed: (path: string) => void,
): Promise<() => void> {
  const fd = checked(now("inotify_init1", O_CLOEXEC), "inotify");
  const watched = new Map<number, string>();
  for (const path of paths) watched.set(await call("inotify_add_watch", fd, cString(path), WATCHED_EVENTS), path);
  const reader = new Reader(fd);
  (async () => {
    for (let chunk; (chunk = await reader.read());) {
      // An event is its watch, mask, cookie and name length, and then the name. Watch -1 says that some were lost.
      const words = new Int32Array(chunk.buffer);
      for (let at = 0; at < words.length; at += 4 + words[at + 3] / 4) {
        (words[at] === -1 ? paths : [watched.get(words[at])!]).forEach(changed);
      }
    }
  })();
  return () => reader.close();
}
