// dlf's first module, for the program and for its workers alike.

import type { Order } from "./src/app/workers.ts";

if ("WorkerGlobalScope" in globalThis) {
  // A message that finds no listener is lost, so orders are kept until the jobs are loaded.
  const early: Order[] = [];
  Object.assign(globalThis, { onmessage: ({ data }: MessageEvent<Order>) => early.push(data) });
  import("./src/app/jobs.ts").then(({ work }) => work(early));
} else import("./src/app/cli.ts").then(({ main }) => main(() => import.meta.url));
