// The few parts of Node's API that Deno's own lacks. Loading them is slow, so it happens on first use.

import { moduleLoaded } from "./runtime.ts";

/** A stream or server that emits events. */
interface Emitter {
  on(event: string, listener: (value: never) => void): void;
}

/** A stream that can stop reading. */
export interface NodeReadable extends Emitter {
  pause(): void;
  resume(): void;
}

/** A terminal's input. */
export interface NodeTerminal extends NodeReadable {
  setRawMode(raw: boolean): void;
}

/** A socket or named pipe. */
export interface NodeSocket extends NodeReadable {
  write(bytes: Uint8Array, done: (error?: Error) => void): void;
  destroy(): void;
}

/** `node:fs`. */
export interface NodeFs {
  openSync(path: string, flags: string): number;
  readonly promises: { statfs(path: string): Promise<{ bavail: number; bsize: number }> };
}

/** `node:tty`. */
export interface NodeTty {
  readonly ReadStream: new (fd: number) => NodeTerminal;
}

/** `node:net`. */
export interface NodeNet {
  connect(path: string): NodeSocket;
  createServer(
    accept: (socket: NodeSocket) => void,
  ): Emitter & { listen(path: string, ready: () => void): void; close(): void };
}

const currentFolder = Deno.cwd;
let loading = 0;

function currentFolderOrRoot(): string {
  try {
    return currentFolder();
  } catch {
    return "/";
  }
}

/** Loads a module. Its name is computed, since Deno prepares Node's runtime at the start for any that it can see. */
export function nodeModule<T>(name: "fs" | "tty" | "net" | "process" | "zlib" | "v8" | "vm"): Promise<T> {
  // Node's runtime asks for the current folder as it starts, and fails when that is gone or is not UTF-8.
  loading++;
  Deno.cwd = currentFolderOrRoot;
  return import(["node", name].join(":")).finally(() => {
    if (--loading === 0) Deno.cwd = currentFolder;
    moduleLoaded();
  });
}
