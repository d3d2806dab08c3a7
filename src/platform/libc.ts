// Calls into glibc. Each function is bound when it is first used, which keeps the start quick.

import { encode } from "../text/bytes.ts";
import { FileError, fromErrno } from "./errors.ts";
import type { OpenMode } from "./system.ts";

/** The result, then the parameters: `i` int, `l` long, `b` buffer, `p` pointer. */
const SIGNATURES = {
  __errno_location: "p",
  chdir: "ib",
  chmod: "ibi",
  close: "ii",
  connect: "iibi",
  copy_file_range: "libibli",
  dup2: "iii",
  eventfd: "iii",
  fchmod: "iii",
  fcntl: "iiii",
  flock: "iii",
  fsync: "ii",
  ftruncate: "iil",
  getdents64: "libl",
  gethostname: "ibl",
  getuid: "i",
  inotify_add_watch: "iibi",
  inotify_init1: "ii",
  ioctl: "iilb",
  kill: "iii",
  link: "ibb",
  lseek: "lili",
  mkdir: "ibi",
  open: "ibii",
  openat: "iibii",
  pipe2: "ibi",
  poll: "ibli",
  posix_spawn: "ibbbbbb",
  posix_spawn_file_actions_addchdir_np: "ibb",
  posix_spawn_file_actions_adddup2: "ibii",
  posix_spawn_file_actions_addopen: "ibibii",
  posix_spawn_file_actions_destroy: "ib",
  posix_spawnattr_setflags: "ibi",
  posix_spawnattr_setsigdefault: "ibb",
  pread: "libll",
  pwrite: "libll",
  read: "libl",
  readlink: "lbbl",
  realpath: "lbb",
  renameat2: "iibibi",
  rmdir: "ib",
  sched_getcpu: "i",
  shutdown: "iii",
  socket: "iiii",
  statvfs: "ibb",
  statx: "iibiib",
  symlink: "ibb",
  syscall: "illbbl",
  tcgetattr: "iib",
  tcsetattr: "iiib",
  unlink: "ib",
  unlinkat: "iibi",
  utimensat: "iibbi",
  waitpid: "iibi",
  write: "libl",
} as const;

/** The name of a libc function. */
export type Name = keyof typeof SIGNATURES;

/** An argument of a libc function. */
export type Argument = number | ArrayBufferView | null;

type Bound = (...args: Argument[]) => unknown;

const LIBRARY = "libc.so.6";
const TYPES = { i: "i32", l: "i64", b: "buffer", p: "pointer" } as const;
const EINTR = 4;

/** Values that `open` and its kin take. */
export const AT_FDCWD = -100;
export const O_CLOEXEC = 0o2000000;
export const O_NONBLOCK = 0o4000;
export const O_NOCTTY = 0o400;
export const O_DIRECTORY: number = Deno.build.arch === "x86_64" ? 0o200000 : 0o40000;
export const O_NOFOLLOW: number = 2 * O_DIRECTORY;

const [O_WRONLY, O_RDWR, O_CREAT, O_EXCL, O_TRUNC, O_APPEND] = [1, 2, 0o100, 0o200, 0o1000, 0o2000];
const PRIVATE = O_CLOEXEC | O_NOCTTY;

/** What `open` takes for each way to open a file. */
export const OPEN_FLAGS: Readonly<Record<OpenMode, number>> = {
  read: PRIVATE | O_NONBLOCK,
  source: PRIVATE | O_NONBLOCK | O_NOFOLLOW,
  stream: PRIVATE,
  create: PRIVATE | O_WRONLY | O_CREAT | O_EXCL,
  replace: PRIVATE | O_WRONLY | O_CREAT | O_TRUNC,
  append: PRIVATE | O_WRONLY | O_CREAT | O_APPEND,
  update: PRIVATE | O_RDWR | O_CREAT,
};

function definition(name: Name, nonblocking: boolean): Deno.ForeignFunction {
  const types = SIGNATURES[name].split("").map((letter) => TYPES[letter as keyof typeof TYPES]);
  return { result: types[0], parameters: types.slice(1), nonblocking };
}

/**
 * Whether the libc back end is the one to use: `forced` does not name the portable one, and this libc has all that is
 * needed, of which `getdents64`, of glibc 2.30, is the newest.
 */
export function usesLibc(forced: string | undefined): boolean {
  try {
    return forced !== "portable" && Deno.build.os === "linux" && Boolean(direct("getdents64"));
  } catch {
    return false;
  }
}

const inThread = new Map<Name, Bound>();

function threaded(name: Name): Bound {
  if (!inThread.has(name)) {
    inThread.set(name, Deno.dlopen(LIBRARY, { [name]: definition(name, true) }).symbols[name] as Bound);
  }
  return inThread.get(name)!;
}

const inPlace = new Map<Name, Bound>();
const compiledNames: Name[] = [];

/** A function that runs on this thread, compiled to a direct call. */
export function compiled(name: Name): Bound {
  if (!compiledNames.includes(name)) {
    compiledNames.push(name);
    inPlace.set(name, Deno.dlopen(LIBRARY, { [name]: definition(name, false) }).symbols[name] as Bound);
  }
  return inPlace.get(name)!;
}

const IGNORED = new Uint8Array(128);

/**
 * Compiling a call costs as much as making a thousand, so it is put off until it pays. Deno compiles none that takes a
 * struct, and C ignores an argument too many.
 */
function direct(name: Name): Bound {
  const known = inPlace.get(name);
  if (known) return known;
  const { result, parameters } = definition(name, false);
  const signature = { result, parameters: [...parameters, { struct: ["i32"] }] } as const;
  const plain = Deno.dlopen(LIBRARY, { [name]: signature }).symbols[name] as unknown as Bound;
  let uses = 0;
  const bound: Bound = (...args) => ++uses === 1000 ? compiled(name)(...args) : (args.push(IGNORED), plain(...args));
  inPlace.set(name, bound);
  return bound;
}

let errnoCell: Int32Array | undefined;

/** Calls a function on this thread. A failure gives the error's number, negated. */
export function now(name: Name, ...args: Argument[]): number {
  errnoCell ??= new Int32Array(
    Deno.UnsafePointerView.getArrayBuffer(direct("__errno_location")() as Deno.PointerObject, 4),
  );
  for (;;) {
    const result = Number(direct(name)(...args));
    if (result !== -1 && (result !== 0 || name !== "realpath")) return result;
    if (errnoCell[0] !== EINTR || name === "close") return -errnoCell[0];
  }
}

/** Resolved by the first call on another thread. */
export const firstWait: PromiseWithResolvers<void> = Promise.withResolvers();

/** Calls a function on another thread, where its `errno` is out of reach. */
export async function aside(name: Name, ...args: Argument[]): Promise<number> {
  firstWait.resolve();
  return Number(await threaded(name)(...args));
}

/** Deno has 32 threads for such calls. A hung mount must leave some for the terminal and for children. */
const MAX_THREADS = 22;
const QUICK_MS = 50;
let running = 0;
const held: (() => void)[] = [];

/** A call that may wait for the disk. A failure gives the error's number, negated. */
export type Caller = (name: Name, ...args: Argument[]) => number | Promise<number>;

/** Calls on another thread. A call that fails is made again on this one to learn why, best once it fails quickly. */
export const patiently: Caller = async (name, ...args) => {
  if (running >= MAX_THREADS) await new Promise<void>((resolve) => held.push(resolve));
  else running++;
  try {
    for (let tries = 1;; tries++) {
      const start = performance.now();
      const result = await aside(name, ...args);
      if (result !== -1 && (result !== 0 || name !== "realpath")) return result;
      // A second `fsync` or `close` would not report the same loss of data again.
      if (name === "fsync" || name === "close") return -5;
      if (performance.now() - start < QUICK_MS || tries === 3) return now(name, ...args);
    }
  } finally {
    if (held.length > 0) held.shift()!();
    else running--;
  }
};

/** The result of a call, or its error with the path that it was about. */
export function checked(result: number, path: string): number {
  if (result < 0) throw fromErrno(-result, path);
  return result;
}

let slab = new ArrayBuffer(0);
let slabUsed = 0;

/** Zeroed, aligned memory for one call. A small array of its own would cost more than most calls do. */
export function scratch(length: number): Uint8Array<ArrayBuffer> {
  if (slabUsed + length > slab.byteLength) [slab, slabUsed] = [new ArrayBuffer(Math.max(32768, length)), 0];
  const bytes = new Uint8Array(slab, slabUsed, length);
  slabUsed += length + 7 & ~7;
  return bytes;
}

/** Throws on text that C would cut short. */
export function refuseNul(text: string): void {
  if (text.includes("\0")) throw new FileError("EINVAL", text, "a name cannot hold a NUL byte");
}

/** Text as C takes it, in `room` if it fits. */
export function cString(text: string, room?: Uint8Array): Uint8Array {
  refuseNul(text);
  const bytes = room && text.length < room.length ? room : scratch(text.length + 1);
  bytes[text.length] = 0;
  for (let i = 0; i < text.length; i++) {
    if ((bytes[i] = text.charCodeAt(i)) !== (text.charCodeAt(i) & 127)) return encode(`${text}\0`);
  }
  return bytes;
}

/** Reads a descriptor without holding a `read` open on it, so that reading can stop at any moment. */
export class Reader {
  private readonly wake = checked(now("eventfd", 0, O_CLOEXEC), "eventfd");
  private readonly buffer = new Uint8Array(65536);
  private polling = false;
  private closed = false;

  constructor(private readonly fd: number) {}

  /** The next bytes, or null at the end or after `close`. */
  async read(): Promise<Uint8Array | null> {
    while (!this.closed) {
      this.polling = true;
      const ready = await aside("poll", Int32Array.of(this.fd, 1, this.wake, 1), 2, -1);
      this.polling = false;
      if (this.closed) this.release();
      else if (ready > 0) {
        const length = now("read", this.fd, this.buffer, this.buffer.length);
        if (length > 0) return this.buffer.slice(0, length);
        this.close();
      }
    }
    return null;
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    if (this.polling) now("write", this.wake, BigUint64Array.of(1n), 8);
    else this.release();
  }

  private release(): void {
    now("close", this.fd);
    now("close", this.wake);
  }
}
