// Has the threads that compute give way to those that answer keys. On Linux each thread has a priority of its own.

import { now } from "./calls.ts";

const NICENESS = 10;
/** From Linux 6.12, a thread that wakes takes the core at once from one whose time slice is longer than its own. */
const SLICE_NS = 10_000_000;

const SYS_SCHED_SETATTR = Deno.build.arch === "x86_64" ? 314 : 274;
const [PRIO_PROCESS, SCHED_FLAG_KEEP_POLICY, ATTRIBUTES_BYTES] = [0, 8, 48];
const THIS_THREAD = 0;

/** The calls fail, and do no harm, when dlf is nicer already or the kernel is old. */
function lower(thread: number): void {
  now("setpriority", PRIO_PROCESS, thread, NICENESS);
  const attributes = new Uint32Array(ATTRIBUTES_BYTES / 4);
  // The first words of `struct sched_attr`: size, policy, flags in two, nice, priority and runtime.
  attributes.set([ATTRIBUTES_BYTES, 0, SCHED_FLAG_KEEP_POLICY, 0, NICENESS, 0, SLICE_NS]);
  now("syscall", SYS_SCHED_SETATTR, thread, attributes, null, 0);
}

/** The threads on which V8 compiles and collects garbage. A new worker keeps them busy for its first half second. */
function engineThreads(): number[] {
  const isOfEngine = (thread: string): boolean => {
    try {
      return Deno.readTextFileSync(`/proc/self/task/${thread}/comm`).startsWith("V8 ");
    } catch {
      // The thread has ended meanwhile.
      return false;
    }
  };
  try {
    return [...Deno.readDirSync("/proc/self/task")].map(({ name }) => name).filter(isOfEngine).map(Number);
  } catch {
    // Without /proc they keep their priority.
    return [];
  }
}

/** As `Backend.giveWay`. */
export function giveWay(): void {
  for (const thread of [THIS_THREAD, ...engineThreads()]) lower(thread);
}
