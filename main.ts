// dlf's first module, for the program and for its workers alike.

import type { Instruction } from "./src/services/workers/order.ts";

if ("WorkerGlobalScope" in globalThis) {
  // A message that finds no listener is lost, so orders are kept until the worker is ready.
  const early: Instruction[] = [];
  Object.assign(globalThis, { onmessage: ({ data }: MessageEvent<Instruction>) => early.push(data) });
  import("./src/services/workers/thread.ts").then(({ work }) => work(early));
} else import("./src/app/cli.ts").then(({ main }) => main(() => import.meta.url));
