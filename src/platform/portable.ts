// The back end on Deno's own calls: for macOS, Windows, and a Linux without glibc.

import type { Launch } from "../shell/job.ts";
import { fromDeno } from "./deno_errors.ts";
import { FileError } from "./errors.ts";
import { type NodeFs, nodeModule, type NodeReadable, type NodeTty } from "./node.ts";
import { portableFileSystem } from "./portable_fs.ts";
import type { Backend, Child, Tty, TtySize, Wiring } from "./system.ts";
import { openWin32 } from "./win32.ts";
import { windowsFileSystem } from "./windows_fs.ts";

const WINDOWS = Deno.build.os === "windows";
const [CONSOLE_IN, CONSOLE_OUT] = WINDOWS ? ["\\\\.\\CONIN$", "\\\\.\\CONOUT$"] : ["/dev/tty", "/dev/tty"];

const descriptors = new Map<string, number>();

/** A descriptor of the terminal in Node's sense, which `Deno.Command` and `node:tty` take. */
async function descriptor(device: string): Promise<number> {
  const fs = await nodeModule<NodeFs>("fs");
  if (!descriptors.has(device)) descriptors.set(device, fs.openSync(device, "r+"));
  return descriptors.get(device)!;
}

class PortableTty implements Tty {
  private readonly output = [Deno.stdout, Deno.stderr].find((stream) => stream.isTerminal()) ??
    Deno.openSync(CONSOLE_OUT, { read: true, write: true });
  private readonly input = Deno.stdin.isTerminal()
    ? Deno.stdin
    : Deno.openSync(CONSOLE_IN, { read: true, write: true });
  private stream: Promise<NodeReadable> | null = null;
  private listener: ((bytes: Uint8Array | null) => void) | null = null;

  size(): TtySize {
    try {
      const { columns, rows } = Deno.consoleSize();
      return { width: columns || 80, height: rows || 24, pixelWidth: 0, pixelHeight: 0 };
    } catch {
      // Deno asks only the standard streams, and none of them is the terminal.
      return { width: 80, height: 24, pixelWidth: 0, pixelHeight: 0 };
    }
  }

  write(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;) {
      try {
        done += this.output.writeSync(bytes.subarray(done));
      } catch (error) {
        // A terminal that is gone ends dlf through its input or a signal.
        if (!(error instanceof Deno.errors.WouldBlock)) return;
      }
    }
  }

  setRaw(raw: boolean): void {
    try {
      this.input.setRaw(raw);
    } catch {
      // The terminal is gone, which ends dlf through its input or a signal.
    }
  }

  /** Node's stream is used because it can pause; a pending `Deno.stdin.read` would take a key from a child. */
  private async open(): Promise<NodeReadable> {
    await new Promise((resolve) => setTimeout(resolve, 1));
    const stream = this.input === Deno.stdin
      ? (await nodeModule<{ stdin: NodeReadable }>("process")).stdin
      : new (await nodeModule<NodeTty>("tty")).ReadStream((await nodeModule<NodeFs>("fs")).openSync(CONSOLE_IN, "r+"));
    stream.on("data", (bytes: Uint8Array) => this.listener?.(bytes));
    for (const event of ["end", "error"]) stream.on(event, () => this.listener?.(null));
    return stream;
  }

  listen(listener: ((bytes: Uint8Array | null) => void) | null): void {
    this.listener = listener;
    (this.stream ??= this.open()).then(
      (stream) => this.listener ? stream.resume() : stream.pause(),
      () => this.listener?.(null),
    );
  }
}

type Stream = "inherit" | "piped" | "null";

async function streams(wiring: Wiring): Promise<Stream[]> {
  if (wiring !== "terminal") {
    return [wiring === "pipe", wiring === "pipe" || wiring === "capture", wiring === "pipe"].map((piped) =>
      piped ? "piped" : "null"
    );
  }
  const own = [Deno.stdin, Deno.stdout, Deno.stderr];
  // `Deno.Command` takes a descriptor here, though its type does not say so.
  const device = async (fd: number): Promise<Stream> =>
    await descriptor(fd === 0 ? CONSOLE_IN : CONSOLE_OUT) as unknown as Stream;
  return await Promise.all(own.map((stream, fd) => stream.isTerminal() ? "inherit" : device(fd)));
}

/** Reads from whichever of the streams has something, until all have ended. */
function merged(readers: readonly ReadableStreamDefaultReader<Uint8Array>[]): () => Promise<Uint8Array | null> {
  const next = (reader: typeof readers[number]) =>
    reader.read().then(({ value }) => ({ reader, value }), () => ({ reader, value: undefined }));
  const pending = new Map(readers.map((reader) => [reader, next(reader)]));
  return async () => {
    while (pending.size > 0) {
      const { reader, value } = await Promise.race(pending.values());
      if (!value) pending.delete(reader);
      else return (pending.set(reader, next(reader)), value);
    }
    return null;
  };
}

function stop(pid: number, grouped: boolean, force: boolean): void {
  try {
    if (!WINDOWS) return Deno.kill(grouped ? -pid : pid, force ? "SIGKILL" : "SIGTERM");
    new Deno.Command("taskkill", { args: ["/f", "/t", "/pid", String(pid)], stdout: "null", stderr: "null" }).spawn()
      .unref();
  } catch {
    // It has ended already.
  }
}

async function spawn({ argv, env, cwd, raw }: Launch, wiring: Wiring): Promise<Child> {
  const lossy = [...argv, cwd, ...Object.values(env)].find((text) => !text.isWellFormed());
  if (lossy !== undefined) throw new FileError("EILSEQ", lossy);
  const [stdin, stdout, stderr] = await streams(wiring);
  // On Windows a detached child has no console, so each console program that it starts would open a window.
  const detached = wiring === "daemon" || !WINDOWS && (wiring === "pipe" || wiring === "quiet");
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
    child = new Deno.Command(argv[0], options).spawn();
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
    kill: (force) => ended || stop(child.pid, detached, force),
  };
}

/** The portable back end for this system. */
export function portableBackend(blocking: boolean): Backend {
  const fs = portableFileSystem(blocking);
  const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));
  const pathext = Deno.env.get("PATHEXT") ?? ".COM;.EXE;.BAT;.CMD";
  return {
    name: "portable",
    fs: WINDOWS ? windowsFileSystem(fs, openWin32(), pathext, sleep) : fs,
    spawn,
    openTty() {
      try {
        return new PortableTty();
      } catch {
        throw new Error("there is no terminal to draw on");
      }
    },
    breathe: () => Deno.lstat(Deno.execPath()).catch(() => {}),
  };
}
