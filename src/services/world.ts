import { openBackend } from "../platform/select/backend.ts";
import { readMachine, relaunchArgv } from "../platform/runtime.ts";
import type { Backend } from "../platform/system.ts";
import { type Host, hostOf, lookup } from "../state/host.ts";

/** What the impure side of dlf stands on. */
export interface World {
  readonly host: Host;
  readonly backend: Backend;
  /** The URL of the program's first module, which workers start from too. */
  readonly entry: () => string;
  /** The argv that starts this program again. */
  readonly self: () => readonly string[];
}

/** Looks at the machine and opens the back end. */
export async function openWorld(entry: () => string): Promise<World> {
  const machine = readMachine();
  const backend = await openBackend(lookup(machine, "DLF_BACKEND"), false);
  const cwd = machine.cwd && !machine.cwd.includes("\ufffd")
    ? machine.cwd
    : await backend.fs.realPath(".").catch(() => machine.env.PWD ?? machine.home);
  return { host: hostOf({ ...machine, cwd }), backend, entry, self: () => relaunchArgv(entry()) };
}
