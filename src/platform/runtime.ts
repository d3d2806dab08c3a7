// This process: its arguments, surroundings, streams, signals and clocks.

import type { Environment, Machine } from "../state/host.ts";
import { decode, encode } from "../text/bytes.ts";
import type { Os } from "../text/path.ts";

/** The system's family. Every other Unix follows the rules of Linux. */
export const OS: Os = Deno.build.os === "windows" || Deno.build.os === "darwin" ? Deno.build.os : "linux";

/** The runtime and the machine that it was built for. */
export const RUNTIME: string = `deno ${Deno.version.deno} ${Deno.build.target}`;

/** The NUL-ended strings of a file in /proc, where Linux keeps the bytes that Deno's own calls lose. */
function procStrings(name: string): string[] | null {
  try {
    if (Deno.build.os !== "linux") return null;
    const text = Deno.readTextFileSync(`/proc/self/${name}`);
    return (text.includes("\ufffd") ? decode(Deno.readFileSync(`/proc/self/${name}`)) : text).split("\0").slice(0, -1);
  } catch {
    return null;
  }
}

/** The command-line arguments, byte for byte. Deno's own lose what is not UTF-8, and a carriage return at their end. */
export function commandLine(): string[] {
  return (Deno.args.length > 0 && procStrings("cmdline")?.slice(-Deno.args.length)) || [...Deno.args];
}

function environment(): Environment {
  const entries = procStrings("environ");
  if (!entries) return Deno.env.toObject();
  const env: Record<string, string> = {};
  for (const entry of entries) {
    const equals = entry.indexOf("=");
    if (equals > 0) env[entry.slice(0, equals)] = entry.slice(equals + 1);
  }
  return env;
}

/** The folder that dlf was started in, as the shell spelled it when that is the same one. */
function workingFolder(logical: string | undefined): string {
  try {
    const physical = Deno.cwd();
    if (OS === "windows" || !logical?.startsWith("/") || logical === physical || /\/\.\.?(\/|$)/.test(logical)) {
      return physical;
    }
    return Deno.realPathSync(logical) === physical ? logical.replace(/(?<=.)\/$/, "") : physical;
  } catch {
    // The folder is gone or its name is not UTF-8, or PWD is out of date.
    try {
      return Deno.cwd();
    } catch {
      return "";
    }
  }
}

const accountFiles = new Map<string, string[]>();

/** The row of /etc/passwd or /etc/group that has `value` in a column, or no fields at all. */
export function accountRow(file: "passwd" | "group", column: number, value: string): string[] {
  try {
    if (!accountFiles.has(file)) accountFiles.set(file, Deno.readTextFileSync(`/etc/${file}`).split("\n"));
  } catch {
    accountFiles.set(file, []);
  }
  return accountFiles.get(file)!.find((line) => line.includes(`${value}:`) && line.split(":")[column] === value)?.split(
    ":",
  ) ?? [];
}

/** What the machine says about itself. `cwd` is "" when only the back end can tell. */
export function readMachine(): Machine {
  const env = environment();
  const uid = Deno.uid() ?? -1;
  const windows = OS === "windows";
  return {
    os: OS,
    env,
    uid,
    pid: Deno.pid,
    user: (windows ? Deno.env.get("USERNAME") : env.USER || env.LOGNAME || accountRow("passwd", 2, String(uid))[0]) ??
      String(uid),
    home: (windows ? Deno.env.get("USERPROFILE") : env.HOME || accountRow("passwd", 2, String(uid))[5]) ?? "/",
    hostname: Deno.hostname(),
    cwd: workingFolder(env.PWD),
  };
}

/** The argv that starts this program again, whether it runs from source, as the bundle or as a binary. */
export function relaunchArgv(entry: string): string[] {
  if (Deno.build.standalone) return [Deno.execPath()];
  const path = decodeURIComponent(new URL(entry).pathname).replace(/^\/(?=[A-Za-z]:)/, "");
  const config = path.endsWith(".ts") ? ["--config", path.replace(/[^/]*$/, "deno.json")] : ["--no-config"];
  return [Deno.execPath(), "run", "-qA", "--no-check", ...config, path];
}

function writeAll(stream: typeof Deno.stdout, text: string): void {
  const bytes = encode(text);
  try {
    for (let done = 0; done < bytes.length;) done += stream.writeSync(bytes.subarray(done));
  } catch (error) {
    // A reader such as `head` may stop early.
    if (!(error instanceof Deno.errors.BrokenPipe) && stream === Deno.stdout) throw error;
  }
}

/** Writes to standard output. */
export function print(text: string): void {
  writeAll(Deno.stdout, text);
}

/** Writes to standard error. */
export function printError(text: string): void {
  writeAll(Deno.stderr, text);
}

/** Whether standard output is a terminal. */
export function printsToTerminal(): boolean {
  return Deno.stdout.isTerminal();
}

/** Ends the process. */
export function exit(code: number): never {
  Deno.exit(code);
}

/** Calls `listener` on a signal, in place of what it does by default. A signal that this system lacks is passed over. */
export function onSignal(signal: Deno.Signal, listener: () => void): void {
  const known = OS === "windows" ? signal !== "SIGCONT" && signal !== "SIGTSTP" : signal !== "SIGBREAK";
  if (known) Deno.addSignalListener(signal, listener);
}

/** Stops the process group, as Ctrl-Z does in a shell, and returns when it is continued. */
export function stopProcess(): void {
  if (OS === "windows") throw new Error("Windows cannot suspend a program");
  Deno.kill(0, "SIGTSTP");
}

/** Calls `listener` with any error that nothing caught. */
export function onUncaught(listener: (error: unknown) => void): void {
  addEventListener("error", (event) => {
    event.preventDefault();
    listener(event.error);
  });
  addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    listener(event.reason);
  });
}

const alarms = new Set<AbortSignal>();

/** Calls `listener` after a while. It does not keep the process alive, and spares the 9 ms of a first `setTimeout`. */
export function after(ms: number, listener: () => void): void {
  const signal = AbortSignal.timeout(ms);
  alarms.add(signal);
  signal.addEventListener("abort", () => {
    alarms.delete(signal);
    listener();
  });
}

/** Waits. */
export function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/** Ends with the promise's value, or with undefined when that takes longer than `ms`. */
export function within<T>(ms: number, promise: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(undefined), ms);
    promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** The pixels of a decoded picture. Deno has no canvas, and keeps them behind this symbol. */
export function pixelsOf(bitmap: ImageBitmap): Uint8Array {
  return (bitmap as unknown as Record<symbol, () => Uint8Array>)[Symbol.for("Deno_bitmapData")]();
}

const MODULE_LOADED = "moduleloaded";

/** Says that Deno has loaded a module from outside the program, and so may have erased part of the terminal. */
export function moduleLoaded(): void {
  dispatchEvent(new Event(MODULE_LOADED));
}

/** Calls `listener` after each `moduleLoaded`. */
export function onModuleLoaded(listener: () => void): void {
  addEventListener(MODULE_LOADED, listener);
}

/** The standard streams that are terminals. */
export function terminalStreams(): number[] {
  return [Deno.stdin, Deno.stdout, Deno.stderr].flatMap((stream, fd) => stream.isTerminal() ? [fd] : []);
}

/** The devices through which the terminal is read and written. */
export const CONSOLE_IN: string = OS === "windows" ? "\\\\.\\CONIN$" : "/dev/tty";
export const CONSOLE_OUT: string = OS === "windows" ? "\\\\.\\CONOUT$" : "/dev/tty";
