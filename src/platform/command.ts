// Starts children with `Deno.Command`.

import type { Launch } from "../shell/command.ts";
import { fromDeno } from "./deno_errors.ts";
import { FileError } from "./errors.ts";
import { type NodeFs, nodeModule } from "./node.ts";
import { CONSOLE_IN, CONSOLE_OUT, OS, terminalStreams } from "./runtime.ts";
import { type Child, isGrouped, pipedStreams, type Wiring } from "./system.ts";

const WINDOWS = OS === "windows";

const descriptors = new Map<string, number>();

/** A descriptor of the terminal in Node's sense, which `Deno.Command` takes. */
async function descriptor(device: string): Promise<number> {
  const fs = await nodeModule<NodeFs>("fs");
  if (!descriptors.has(device)) descriptors.set(device, fs.openSync(device, "r+"));
  return descriptors.get(device)!;
}

type Stream = "inherit" | "piped" | "null";

/** The standard stream to hand to a child as its stream `fd`, since some programs refuse a terminal called /dev/tty. */
export function terminalFor(fd: number): number | undefined {
  const terminals = terminalStreams();
  return terminals.includes(fd) ? fd : terminals.at(fd === 0 ? 0 : -1);
}

async function streams(wiring: Wiring): Promise<Stream[]> {
  if (wiring !== "terminal") return pipedStreams(wiring).map((piped) => piped ? "piped" : "null");
  const stream = async (fd: number): Promise<Stream> => {
    const terminal = terminalFor(fd);
    if (terminal === fd) return "inherit";
    const device = fd === 0 ? CONSOLE_IN : CONSOLE_OUT;
    // `Deno.Command` takes a descriptor here, though its type does not say so.
    return (terminal === undefined || WINDOWS ? await descriptor(device) : terminal) as unknown as Stream;
  };
  return await Promise.all([0, 1, 2].map(stream));
}

/** Reads from whichever of the streams has something, until all have ended. */
function merged(readers: readonly ReadableStreamDefaultReader<Uint8Array>[]): () => Promise<Uint8Array | null> {
  const next = (reader: typeof readers[number]) =>
    reader.read().then(({ value }) => ({ reader, value }), () => ({ reader, value: undefined }));
  const pending = new Map(readers.map((reader) => [reader, next(reader)]));
  return async () => {
    while (pending.size > 0) {
      const { reader, value } = await Promise.race(pending.values());
      if (value) {
        pending.set(reader, next(reader));
        return value;
      }
      pending.delete(reader);
    }
    return null;
  };
}

/** A process and all below it, as far as Linux tells. */
function descendants(pid: number): number[] {
  try {
    const children = Deno.readTextFileSync(`/proc/${pid}/task/${pid}/children`).split(" ").filter(Boolean).map(Number);
    return [pid, ...children.flatMap(descendants)];
  } catch {
    return [pid];
  }
}

/** Ends a child and what it started. */
export function stop(pid: number, grouped: boolean, force: boolean): void {
  for (const target of WINDOWS ? [pid] : grouped ? [-pid] : descendants(pid)) {
    try {
      if (WINDOWS) {
        const args = ["/f", "/t", "/pid", String(target)];
        new Deno.Command("taskkill", { args, stdout: "null", stderr: "null" }).spawn().unref();
      } else Deno.kill(target, force ? "SIGKILL" : "SIGTERM");
    } catch {
      // It has ended already.
    }
  }
}

/** The first text of a launch that `Deno.Command` would alter, if there is one. */
export function lossyPart({ argv, env, cwd }: Launch): string | undefined {
  return [...argv, cwd, ...Object.entries(env).flat()].find((text) => !text.isWellFormed());
}

/** Makes the call that starts a child in the background, and may change where that child stands. */
export type Placement = (start: () => Deno.ChildProcess) => Deno.ChildProcess;

/** Starts a child, or refuses one that has a `lossyPart`. */
export async function spawnCommand(launch: Launch, wiring: Wiring, place?: Placement): Promise<Child> {
  const { argv, env, cwd, raw } = launch;
  const lossy = lossyPart(launch);
  if (lossy !== undefined) throw new FileError("EILSEQ", lossy);
  const [stdin, stdout, stderr] = await streams(wiring);
  // On Windows a detached child has no console, so each console program that it starts would open a window.
  const detached = wiring === "daemon" || !WINDOWS && isGrouped(wiring);
  let child: Deno.ChildProcess;
  try {
    const options = {
      args: argv.slice(1),
      env,
      clearEnv: true,
      cwd,
      stdin,
      stdout,
      stderr,
      detached,
      windowsRawArguments: raw,
    };
    const start = (): Deno.ChildProcess => new Deno.Command(argv[0], options).spawn();
    child = place && detached && wiring !== "daemon" ? place(start) : start();
  } catch (error) {
    throw fromDeno(error, argv[0], Deno.build.os);
  }
  const readers = [stdout === "piped" && child.stdout.getReader(), stderr === "piped" && child.stderr.getReader()]
    .filter((reader) => !!reader);
  const writer = stdin === "piped" ? child.stdin.getWriter() : null;
  let ended = false;
  return {
    status: child.status.then(({ code }) => {
      ended = true;
      writer?.close().catch(() => {});
      return code;
    }),
    read: merged(readers),
    stopReading: () => readers.forEach((reader) => reader.cancel().catch(() => {})),
    write: async (bytes) => await writer?.write(bytes).catch(() => {}),
    endInput: async () => await writer?.close().catch(() => {}),
    kill(force) {
      if (!ended) stop(child.pid, detached, force);
    },
  };
}
