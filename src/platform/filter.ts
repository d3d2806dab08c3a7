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

const KEPT_MESSAGES = 1 << 16;
/** A program that complains more than this is stuck, as bsdtar gets on some rar archives. */
const MAX_MESSAGES = 4 << 20;

function kill(child: Deno.ChildProcess): void {
  try {
    child.kill("SIGKILL");
  } catch {
    // It has ended already.
  }
}

async function endingOf(child: Deno.ChildProcess, harmless: RegExp | undefined): Promise<Ending> {
  let [messages, rest, length, excused] = ["", "", 0, false];
  for await (const chunk of child.stderr) {
    const lines = (rest + decode(chunk)).split(/(?<=\n)/);
    rest = lines.at(-1)!.endsWith("\n") ? "" : lines.pop()!;
    for (const line of lines) {
      if (harmless?.test(line)) excused = true;
      else if ((length += line.length) - line.length < KEPT_MESSAGES) messages += line;
    }
    if (length + rest.length > MAX_MESSAGES) kill(child);
  }
  const { code } = await child.status;
  messages += rest;
  return { ok: code === 0 || code === 1 && excused && messages === "", messages };
}

/**
 * Starts a program with `input` on its standard input. It cannot reach the terminal, so it cannot ask there. One whose
 * messages are all `harmless` has not failed.
 */
export function startFilter(
  { argv, env, cwd }: Launch,
  input: Uint8Array,
  stdout: "piped" | "null",
  harmless?: RegExp,
): Filter {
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
  const ending = endingOf(child, harmless);
  async function* output(): AsyncIterable<Uint8Array> {
    for (let chunk; (chunk = (await reader?.read())?.value);) yield chunk;
  }
  return {
    output: output(),
    ending,
    async stop() {
      kill(child);
      await reader?.cancel();
      await ending;
    },
  };
}
