// Runs the programs that turn a file into a picture or text, within limits.

import { FileError } from "../platform/errors.ts";
import { within } from "../platform/runtime.ts";
import type { Child, Wiring } from "../platform/system.ts";
import { concat } from "../text/bytes.ts";

/** How long one program may run. */
const TIME_LIMIT_MS = 5000;
const MAX_OUTPUT = 64 << 20;

/** What a program wrote, and whether it ended well or was stopped for having written enough. */
export interface Output {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly ok: boolean;
}

/** What a run needs beside its argv. */
export interface RunOptions {
  readonly input?: Uint8Array;
  /** Whether standard error belongs to the output. */
  readonly errors?: boolean;
  /** How many bytes are enough. */
  readonly enough?: number;
}

/** Runs a program. Gives null when it is not installed, and throws when it takes too long. */
export type Run = (argv: readonly string[], options?: RunOptions) => Promise<Output | null>;

async function outputOf(child: Child, { input, enough = MAX_OUTPUT }: RunOptions): Promise<Output> {
  if (input) child.write(input).then(() => child.endInput());
  const chunks: Uint8Array[] = [];
  for (let size = 0, chunk; (chunk = await child.read());) {
    chunks.push(chunk);
    if ((size += chunk.length) >= enough) return { bytes: concat(chunks), ok: true };
  }
  return { bytes: concat(chunks), ok: await child.status === 0 };
}

/** Makes a `Run` whose programs are ended, and no more started, once `signal` is aborted. */
export function runner(spawn: (argv: readonly string[], wiring: Wiring) => Promise<Child>, signal: AbortSignal): Run {
  return async (argv, options = {}) => {
    signal.throwIfAborted();
    const child = await spawn(argv, options.errors ? "pipe" : "filter").catch((error) => {
      if (error instanceof FileError && error.code === "ENOENT") return null;
      throw error;
    });
    if (!child) return null;
    const end = (): void => {
      child.kill(true);
      child.stopReading();
    };
    signal.addEventListener("abort", end);
    try {
      signal.throwIfAborted();
      const output = await within(TIME_LIMIT_MS, outputOf(child, options));
      if (!output) throw new Error(`${argv[0]} takes more than ${TIME_LIMIT_MS / 1000} seconds`);
      return output;
    } finally {
      end();
    }
  };
}
