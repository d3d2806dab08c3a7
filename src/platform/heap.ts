// Keeps the heap small during a long visit. Left alone, V8 lets it grow past 100 MB, nearly all of it garbage, and the
// flags that would prevent that cannot be set from within a script.

import { nodeModule } from "./node.ts";
import { after } from "./runtime.ts";

const MB = 1 << 20;
/** The growth from which garbage is collected once keys have paused, and that from which it is collected at once. */
const GROWTH = { idle: 24 * MB, busy: 36 * MB };
/** A heap this large holds a great selection or list. Collecting it whole would be felt, so it is left to V8. */
const LARGE = 128 * MB;
const FRAMES_PER_LOOK = 16;
const PAUSE_MS = 300;

let collector: Promise<() => void> | undefined;
let frames = 0;
/** The heap's size after the last collection, or about that at the start. */
let settled = 14 * MB;
let collecting = false;

async function openCollector(): Promise<() => void> {
  (await nodeModule<{ setFlagsFromString(flags: string): void }>("v8")).setFlagsFromString("--expose-gc");
  return (await nodeModule<{ runInNewContext(code: string): () => void }>("vm")).runInNewContext("gc");
}

async function collect(): Promise<void> {
  if (collecting) return;
  collecting = true;
  // A runtime without the collector only uses more memory.
  collector ??= openCollector().catch(() => () => {});
  (await collector)();
  settled = Deno.memoryUsage().heapTotal;
  collecting = false;
}

let awaitsPause = false;

function collectInPause(): void {
  const seen = frames;
  awaitsPause = true;
  after(PAUSE_MS, () => {
    if (frames !== seen) return collectInPause();
    awaitsPause = false;
    collect();
  });
}

/** Is told of each frame, and collects garbage when the heap has grown. */
export function tendHeap(): void {
  if (++frames % FRAMES_PER_LOOK !== 0) return;
  const { heapTotal } = Deno.memoryUsage();
  if (heapTotal > LARGE) return;
  if (heapTotal > settled + GROWTH.busy) collect();
  else if (heapTotal > settled + GROWTH.idle && !awaitsPause) collectInPause();
}

/** Collects garbage now if the heap has grown, for work that has just dropped a lot. Each thread has its own heap. */
export async function tidyHeap(): Promise<void> {
  if (Deno.memoryUsage().heapTotal > settled + GROWTH.idle / 2 && settled < LARGE) await collect();
}
