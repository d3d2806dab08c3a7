import { readDirectory, readDirectoryNow } from "./directory.ts";
import type { Win32 } from "./file_system.ts";
import { library, wide } from "./native.ts";

const files = library("kernel32.dll", {
  GetLogicalDrives: { parameters: [], result: "u32" },
  GetFileAttributesW: { parameters: ["buffer"], result: "i32", nonblocking: true },
  MoveFileExW: { parameters: ["buffer", "buffer", "u32"], result: "i32", nonblocking: true },
});

/** The real calls. With `blocking`, a folder is read in place. */
export function openWin32(blocking: boolean): Win32 {
  return {
    drives: () => files().GetLogicalDrives(),
    attributes: (path) => files().GetFileAttributesW(wide(path)),
    move: async (from, to) => await files().MoveFileExW(wide(from), wide(to), 0) !== 0,
    directory: { read: blocking ? readDirectoryNow : readDirectory, readNow: readDirectoryNow },
    recycle: async (path) => (await import("./recycle.ts")).recycle(path),
  };
}
