// What dlf needs of an operating system. `libc/` and `portable/` each provide it.

import type { Launch } from "../shell/command.ts";
import type { FileSystem } from "./file_system.ts";

/**
 * What a child is connected to: the terminal; pipes for input and all output; pipes for input and standard output; a
 * pipe for standard output alone; nothing; or nothing, in a session of its own. A `capture` child stays in dlf's
 * process group, so that it may use the terminal's device, as picture previewers do.
 */
export type Wiring = "terminal" | "pipe" | "filter" | "capture" | "quiet" | "daemon";

/** Which of a child's three standard streams are pipes. */
export function pipedStreams(wiring: Wiring): [input: boolean, output: boolean, errors: boolean] {
  const input = wiring === "pipe" || wiring === "filter";
  return [input, input || wiring === "capture", wiring === "pipe"];
}

/** Whether a child leads a process group, which keeps the terminal's signals from it. */
export function isGrouped(wiring: Wiring): boolean {
  return wiring === "pipe" || wiring === "filter" || wiring === "quiet";
}

/** A running child. */
export interface Child {
  /** The exit code, or 128 and the number of the signal that ended it. */
  readonly status: Promise<number>;
  /** The next output, or null at its end. */
  read(): Promise<Uint8Array | null>;
  /** Closes the output, after which the child gets SIGPIPE. */
  stopReading(): void;
  write(bytes: Uint8Array): Promise<void>;
  /** Closes the child's input, after what has been written. */
  endInput(): Promise<void>;
  /** Ends the child and what it started: politely, or with `force`. */
  kill(force: boolean): void;
}

/** The size of the terminal. Pixels are 0 when it does not tell. */
export interface TtySize {
  readonly width: number;
  readonly height: number;
  readonly pixelWidth: number;
  readonly pixelHeight: number;
}

/** The terminal, whatever the standard streams are. */
export interface Tty {
  /** Does what has to be done before the first frame, where there is any such thing. */
  warmUp?(): Promise<void>;
  size(): TtySize;
  write(bytes: Uint8Array): void;
  setRaw(raw: boolean): void;
  /** Passes on input, and null when the terminal is gone. With a null listener no input is taken from it. */
  listen(listener: ((bytes: Uint8Array | null) => void) | null): void;
}

/** One back end. */
export interface Backend {
  readonly name: "libc" | "portable";
  readonly fs: FileSystem;
  /** Starts `launch.argv[0]`, which is a whole path. */
  spawn(launch: Launch, wiring: Wiring): Promise<Child>;
  /** Opens the terminal. Throws when there is none. */
  openTty(): Tty;
  /** Has this thread give way to the one that answers keys, where a thread can have a priority of its own. */
  giveWay?(): void;
  /** Lets waiting input be handled. */
  breathe(): Promise<unknown>;
}
