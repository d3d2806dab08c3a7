// Following folders through inotify. All watches share one descriptor, since closing one takes milliseconds.

import { FileError } from "../errors.ts";
import { type Caller, checked, now, O_CLOEXEC } from "./calls.ts";
import { cString } from "./memory.ts";
import { Reader } from "./reader.ts";

/** Modify, attributes, moves, create, delete, and the folder's own removal; but nothing about files that are unlinked. */
const WATCHED_EVENTS = 0xfc6 | 0x4000000;
const ENOSPC = 28;

interface Listener {
  /** The kernel's number for the watch, which two paths of one folder share. */
  readonly number: number;
  readonly changed: () => void;
}

class Inotify {
  readonly fd = checked(now("inotify_init1", O_CLOEXEC), "inotify");
  readonly listeners = new Set<Listener>();
  readonly reader = new Reader(this.fd);
  users = 0;

  async deliver(): Promise<void> {
    for (let chunk; (chunk = await this.reader.read());) {
      // An event is its watch, mask, cookie and name length, and then the name. Watch -1 says that some were lost.
      const words = new Int32Array(chunk.buffer);
      const numbers = new Set<number>();
      for (let at = 0; at < words.length; at += 4 + words[at + 3] / 4) numbers.add(words[at]);
      for (const { number, changed } of [...this.listeners]) if (numbers.has(number) || numbers.has(-1)) changed();
    }
  }

  remove(listener: Listener): void {
    this.listeners.delete(listener);
    const isShared = [...this.listeners].some(({ number }) => number === listener.number);
    if (!isShared) now("inotify_rm_watch", this.fd, listener.number);
  }
}

let shared: Inotify | null = null;

/** As `FileSystem.watch`. */
export async function watch(
  call: Caller,
  paths: readonly string[],
  changed: (path: string) => void,
): Promise<() => void> {
  if (!shared) (shared = new Inotify()).deliver();
  const inotify = shared;
  inotify.users++;
  const own: Listener[] = [];
  let stopped = false;
  const stop = (): void => {
    if (stopped) return;
    stopped = true;
    for (const listener of own) inotify.remove(listener);
    if (--inotify.users > 0) return;
    inotify.reader.close();
    shared = null;
  };
  for (const path of paths) {
    const number = await call("inotify_add_watch", inotify.fd, cString(path), WATCHED_EVENTS);
    if (number === -ENOSPC) {
      stop();
      throw new FileError("ENOSPC", path, "the limit fs.inotify.max_user_watches is reached");
    }
    // A folder that cannot be read shows its own error.
    if (number < 0) continue;
    const listener = { number, changed: () => changed(path) };
    own.push(listener);
    inotify.listeners.add(listener);
  }
  return stop;
}
