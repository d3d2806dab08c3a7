// The one second route in dlf. Between opening the terminal and reading its first key, whatever cannot hang is read on
// the main thread. That spares the first frame the start of Deno's thread pool and a trip through it for each call,
// which is 3 ms of 34.

import { FileError } from "../errors.ts";
import type { FileSystem } from "../file_system.ts";
import { now } from "../libc/calls.ts";
import { libcFileSystem } from "../libc/file_system.ts";
import type { Backend, Tty } from "../system.ts";
import { kernelCache } from "./kernel_cache.ts";

/** The same back end, quicker up to the first frame. */
export function withQuickFirstFrame(backend: Backend): Backend {
  const threaded = backend.fs;
  const inPlace = libcFileSystem(now);
  const cache = kernelCache();
  let starting = false;

  const fileSystemFor = (path: string): FileSystem => {
    const place = starting ? cache.locate(path) : "far";
    if (place === "absent") throw new FileError("ENOENT", path);
    return place === "near" ? inPlace : threaded;
  };

  const fs: FileSystem = {
    ...threaded,
    stat: async (path, follow) => await (follow ? fileSystemFor(path) : threaded).stat(path, follow),
    statAll: (folder, names) => starting ? cache.peek(folder, names) : [],
    list: async (path, atOnce) => await fileSystemFor(path).list(path, atOnce),
    realPath: async (path) => await fileSystemFor(path).realPath(path),
    async open(path, mode, permissions) {
      return await (mode === "stream" ? fileSystemFor(path) : threaded).open(path, mode, permissions);
    },
  };

  const openTty = (): Tty => {
    const tty = backend.openTty();
    const listen = tty.listen.bind(tty);
    tty.listen = (listener) => {
      starting = false;
      listen(listener);
    };
    starting = true;
    return tty;
  };

  return { ...backend, fs, openTty };
}
