// Runs a program whose output is data, with its messages kept apart.

import type { Launch } from "../shell/command.ts";
import { decode } from "../text/bytes.ts";
import { fromDeno } from "./deno_errors.ts";
import { OS } from "./runtime.ts";

/** How a program ended, and the start of what it wrote to standard error. */
export interface Ending {
  readonly ok: boolean;
  readonly messages: string;
}

/** A running program. */
export interface Filter {
  /** Its standard output, unless that is discarded. */
  readonly output: AsyncIterable<Uint8Array>;
  readonly ending: Promise<Ending>;
  /** Kills it if it is still running, and ends when it is gone. */
  stop(): Promise<void>;
}

const MAX_MESSAGES = 1 << 16;

async function messagesOf(stream: ReadableStream<Uint8Array>): Promise<string> {
  let text = "";
  for await (const chunk of stream) if (text.length < MAX_MESSAGES) text += decode(chunk);
  return text;
}

/** Starts a program with `input` on its standard input. It cannot reach the terminal, so it cannot ask there. */
export function startFilter({ argv, env, cwd }: Launch, input: Uint8Array, stdout: "piped" | "null"): Filter {
  let child: Deno.ChildProcess;
  try {
    const streams = { stdin: "piped", stdout, stderr: "piped" } as const;
    const options = { args: argv.slice(1), env, clearEnv: true, cwd, detached: OS !== "windows", ...streams };
    child = new Deno.Command(argv[0], options).spawn();
  } catch (error) {
    throw fromDeno(error, argv[0], Deno.build.os);
  }
  // A program that needs no input may be gone before it is written.
  ReadableStream.from([input]).pipeTo(child.stdin).catch(() => {});
  const reader = stdout === "piped" ? child.stdout.getReader() : null;
  const ending = Promise.all([child.status, messagesOf(child.stderr)])
    .then(([{ success }, messages]) => ({ ok: success, messages }));
  async function* output(): AsyncIterable<Uint8Array> {
    for (let chunk; (chunk = (await reader?.read())?.value);) yield chunk;
  }
  return {
    output: output(),
    ending,
    async stop() {
      try {
        child.kill("SIGKILL");
      } catch {
        // It has ended already.
      }
      await reader?.cancel();
      await ending;
    },
  };
}
