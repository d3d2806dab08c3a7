// The back end on Deno's own calls: for macOS, Windows, and a Linux without glibc.

import { breathing } from "../breathing.ts";
import { spawnCommand } from "../command.ts";
import { OS } from "../runtime.ts";
import type { Backend } from "../system.ts";
import { windowsFileSystem } from "../windows/file_system.ts";
import { spawnOnWindows } from "../windows/spawn.ts";
import { openWin32 } from "../windows/win32.ts";
import { portableFileSystem } from "./file_system.ts";
import { PortableTty } from "./tty.ts";

/** The portable back end for this system. */
export function portableBackend(blocking: boolean): Backend {
  const fs = portableFileSystem(blocking);
  const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));
  const pathext = Deno.env.get("PATHEXT") ?? ".COM;.EXE;.BAT;.CMD";
  return {
    name: "portable",
    fs: OS === "windows" ? windowsFileSystem(fs, openWin32(blocking), pathext, sleep) : fs,
    spawn: OS === "windows" ? spawnOnWindows : spawnCommand,
    openTty() {
      try {
        return new PortableTty();
      } catch {
        throw new Error("there is no terminal to draw on");
      }
    },
    breathe: breathing(() => Deno.lstat(Deno.execPath()).catch(() => {})),
  };
}
