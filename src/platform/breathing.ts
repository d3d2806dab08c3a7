// Lets the event loop turn in the middle of long work.
//
// A timer would cost 2 ms each time, so a short call on another thread is awaited. But when that thread gets this one's
// core, the call has ended before it is awaited, and the loop does not turn. That can happen a hundred times in a row.

import { after } from "./runtime.ts";

/** A timer that has not rung after so long shows that the loop is not turning. */
const OVERDUE_MS = 2;

/** Makes a `Backend.breathe` from a short call that runs on another thread. */
export function breathing(call: () => Promise<unknown>): () => Promise<void> {
  let overdue = Infinity;
  return async () => {
    if (overdue === Infinity) {
      overdue = performance.now() + OVERDUE_MS;
      after(0, () => overdue = Infinity);
    }
    // Awaiting the timer itself would not keep the process alive.
    do await call(); while (performance.now() > overdue);
  };
}
