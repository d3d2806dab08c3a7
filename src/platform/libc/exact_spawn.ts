// Starts children with `posix_spawn`, which unlike `Deno.Command` passes every byte of argv, environment and folder.

import type { Launch } from "../../shell/command.ts";
import { encode } from "../../text/bytes.ts";
import { stop, terminalFor } from "../command.ts";
import { type Child, isGrouped, pipedStreams, type Wiring } from "../system.ts";
import { checked, now, O_CLOEXEC } from "./calls.ts";
import { cString, refuseNul } from "./memory.ts";
import { Reader } from "./reader.ts";
import { aside } from "./threads.ts";

const [SETPGROUP, SETSIGDEF, SETSIGMASK, SETSID] = [2, 4, 8, 0x80];
const [O_RDWR, WNOHANG] = [2, 1];

const waiters = new Map<number, (status: number) => void>();
let listening = false;

function reap(): void {
  const status = new Int32Array(1);
  for (const [pid, resolve] of waiters) {
    if (now("waitpid", pid, status, WNOHANG) === 0) continue;
    waiters.delete(pid);
    resolve(status[0] & 127 ? 128 + (status[0] & 127) : status[0] >> 8 & 255);
  }
}

function waitFor(pid: number): Promise<number> {
  if (!listening) Deno.addSignalListener("SIGCHLD", reap);
  listening = true;
  // A signal listener alone does not keep Deno running.
  const keepAlive = setInterval(reap, 2 ** 31 - 1);
  return new Promise<number>((resolve) => {
    waiters.set(pid, resolve);
    reap();
  }).finally(() => clearInterval(keepAlive));
}

/** An array of pointers to C strings, followed by the strings, all in one buffer. */
function stringArray(texts: readonly string[]): Uint8Array {
  texts.forEach(refuseNul);
  const strings = encode(`${texts.join("\0")}\0`);
  const start = 8 * (texts.length + 1);
  const buffer = new Uint8Array(new ArrayBuffer(Math.max(128, start + strings.length)));
  buffer.set(strings, start);
  const base = Deno.UnsafePointer.value(Deno.UnsafePointer.of(buffer));
  const pointers = new BigUint64Array(buffer.buffer, 0, texts.length);
  for (let i = 0, at = start; i < texts.length; at = buffer.indexOf(0, at) + 1) pointers[i++] = base + BigInt(at);
  return buffer;
}

function pipe(): Int32Array {
  const ends = new Int32Array(2);
  checked(now("pipe2", ends, O_CLOEXEC), "pipe");
  return ends;
}

/** For each standard stream, the descriptor to pass on or the device to open. */
function streams(wiring: Wiring, input: Int32Array | null, output: Int32Array | null): (number | string)[] {
  if (wiring !== "terminal") {
    return [input?.[0] ?? "/dev/null", output?.[1] ?? "/dev/null", wiring === "pipe" ? output![1] : "/dev/null"];
  }
  return [0, 1, 2].map((fd) => terminalFor(fd) ?? "/dev/tty");
}

/** Starts a child that `Deno.Command` cannot carry. */
export async function spawnExactly({ argv, env, cwd }: Launch, wiring: Wiring): Promise<Child> {
  const [program, folder] = [argv[0], cwd].map((text) => cString(text));
  const args = stringArray(argv);
  const variables = stringArray(Object.entries(env).map(([name, value]) => `${name}=${value}`));
  const [input, output] = pipedStreams(wiring).slice(0, 2).map((piped) => piped ? pipe() : null);
  // glibc's two structures are ready for use when they are all zeros.
  const [actions, attributes] = [new Uint8Array(128), new Uint8Array(512)];
  streams(wiring, input, output).forEach((source, fd) => {
    if (typeof source === "string") now("posix_spawn_file_actions_addopen", actions, fd, cString(source), O_RDWR, 0);
    else now("posix_spawn_file_actions_adddup2", actions, source, fd);
  });
  now("posix_spawn_file_actions_addchdir_np", actions, folder);
  const grouped = isGrouped(wiring);
  now("posix_spawnattr_setsigdefault", attributes, new Uint8Array(128).fill(255, 0, 4));
  now(
    "posix_spawnattr_setflags",
    attributes,
    SETSIGDEF | SETSIGMASK | (grouped ? SETPGROUP : wiring === "daemon" ? SETSID : 0),
  );
  const pid = new Int32Array(1);
  const errno = await aside("posix_spawn", pid, program, actions, attributes, args, variables);
  now("posix_spawn_file_actions_destroy", actions);
  const unused = [input?.[0], output?.[1], ...errno === 0 ? [] : [input?.[1], output?.[0]]];
  for (const fd of unused) if (fd !== undefined) now("close", fd);
  checked(-errno, argv[0]);

  const reader = output && new Reader(output[0]);
  let ended = false;
  let writing: Promise<unknown> = Promise.resolve();
  let writable = input !== null;
  const endInput = async (): Promise<void> => {
    if (!writable) return;
    writable = false;
    await writing;
    now("close", input![1]);
  };
  const status = waitFor(pid[0]).finally(() => {
    ended = true;
    endInput();
  });
  return {
    status,
    read: () => reader?.read() ?? Promise.resolve(null),
    stopReading: () => reader?.close(),
    async write(bytes) {
      if (writable) await (writing = writing.then(() => aside("write", input![1], bytes, bytes.length)));
    },
    endInput,
    kill(force) {
      if (!ended) stop(pid[0], grouped, force);
    },
  };
}
