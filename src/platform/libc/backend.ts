// The back end of Linux with glibc, which keeps every byte of a name.

import { breathing } from "../breathing.ts";
import { lossyPart, spawnCommand } from "../command.ts";
import type { Backend } from "../system.ts";
import { addressOf, bound, now } from "./calls.ts";
import { spawnExactly } from "./exact_spawn.ts";
import { libcFileSystem } from "./file_system.ts";
import { giveWay } from "./priority.ts";
import { aside, patiently } from "./threads.ts";
import { LibcTty } from "./tty.ts";

/**
 * Gives a detached child a process group of its own within dlf's session, as lf does, so that it can still write to
 * /dev/tty. Deno forks such a child and calls `setsid`, which does nothing to one that leads a group by then.
 */
function inOwnGroup(start: () => Deno.ChildProcess): Deno.ChildProcess {
  const setpgrp = addressOf("setpgrp");
  // The last argument is the handle by which the handler is taken away again.
  now("__register_atfork", 0, 0, setpgrp, setpgrp);
  try {
    return start();
  } finally {
    bound("__cxa_finalize")(setpgrp);
  }
}

/** The libc back end. With `blocking`, calls wait in place. */
export function libcBackend(blocking: boolean): Backend {
  return {
    name: "libc",
    fs: libcFileSystem(blocking ? now : patiently),
    spawn(launch, wiring) {
      return lossyPart(launch) === undefined ? spawnCommand(launch, wiring, inOwnGroup) : spawnExactly(launch, wiring);
    },
    openTty: () => new LibcTty(),
    giveWay,
    breathe: breathing(() => aside("sched_getcpu")),
  };
}
