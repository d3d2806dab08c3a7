import type { Win32 } from "./file_system.ts";

function wide(text: string): Uint16Array<ArrayBuffer> {
  return Uint16Array.from({ length: text.length + 1 }, (_, i) => text.charCodeAt(i) || 0);
}

/** Binds kernel32. It exists on Windows only. */
export function openWin32(): Win32 {
  const { symbols } = Deno.dlopen("kernel32.dll", {
    GetLogicalDrives: { parameters: [], result: "u32" },
    GetFileAttributesW: { parameters: ["buffer"], result: "i32", nonblocking: true },
    MoveFileExW: { parameters: ["buffer", "buffer", "u32"], result: "i32", nonblocking: true },
  });
  return {
    drives: () => symbols.GetLogicalDrives(),
    attributes: (path) => symbols.GetFileAttributesW(wide(path)),
    move: async (from, to) => await symbols.MoveFileExW(wide(from), wide(to), 0) !== 0,
  };
}
