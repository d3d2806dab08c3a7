import { aside, now, patiently, usesLibc } from "./libc.ts";
import { libcFileSystem } from "./libc_fs.ts";
import { libcShortcuts } from "./libc_shortcuts.ts";
import { LibcTty } from "./libc_tty.ts";
import type { Backend } from "./system.ts";

/** The back end for this system, or the portable one when `forced` says so. With `blocking`, calls wait in place. */
export async function openBackend(forced: string | undefined, blocking: boolean): Promise<Backend> {
  if (!usesLibc(forced)) return (await import("./portable.ts")).portableBackend(blocking);
  return {
    name: "libc",
    fs: libcFileSystem(blocking ? now : patiently),
    shortcuts: libcShortcuts(),
    spawn: async (launch, wiring) => await (await import("./libc_spawn.ts")).spawn(launch, wiring),
    openTty: () => new LibcTty(),
    breathe: () => aside("sched_getcpu"),
  };
}
