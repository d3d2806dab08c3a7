import assert from "node:assert/strict";
import { breathing } from "../../src/platform/breathing.ts";

Deno.test("the event loop turns during long work, though the calls that should let it end at once", async () => {
  // Deno lets only so many calls in a row end without a turn.
  let calls = 0;
  const breathe = breathing(() => ++calls % 128 ? Promise.resolve() : new Promise((resolve) => setTimeout(resolve)));
  let answered = false;
  setTimeout(() => answered = true);
  let slices = 0;
  for (; !answered; slices++) {
    for (const end = performance.now() + 1; performance.now() < end;);
    await breathe();
  }
  assert(slices <= 4, `${slices} slices came first`);
});
