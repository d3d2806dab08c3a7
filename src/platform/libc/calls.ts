// Calls into glibc. Each function is bound when it is first used, which keeps the start quick.

import { fromErrno } from "../errors.ts";
import type { OpenMode } from "../file_system.ts";

/**
 * The result, then the parameters: `i` int, `l` long, `b` buffer, `p` pointer. A long is slow unless it is passed as a
 * bigint, and is slow as a result, so the counts of bytes that Linux keeps below 2 GiB are taken as ints.
 */
const SIGNATURES = {
  __cxa_finalize: "il",
  __errno_location: "p",
  __register_atfork: "illll",
  chdir: "ib",
  chmod: "ibi",
  close: "ii",
  copy_file_range: "iibibli",
  dup2: "iii",
  eventfd: "iii",
  fchmod: "iii",
  fchown: "iiii",
  fcntl: "iiii",
  flistxattr: "iibl",
  flock: "iii",
  fsync: "ii",
  ftruncate: "iil",
  futimens: "iib",
  getdents64: "iibl",
  inotify_add_watch: "iibi",
  inotify_init1: "ii",
  inotify_rm_watch: "iii",
  ioctl: "iilb",
  kill: "iii",
  lchown: "ibii",
  lgetxattr: "lbbbl",
  link: "ibb",
  llistxattr: "lbbl",
  lremovexattr: "ibb",
  lseek: "lili",
  lsetxattr: "ibbbli",
  mkdir: "ibi",
  mmap: "llliiil",
  mprotect: "illi",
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
  pread: "iibll",
  pwrite: "iibll",
  read: "iibl",
  readlink: "lbbl",
  realpath: "lbb",
  renameat2: "iibibi",
  rmdir: "ib",
  sched_getcpu: "i",
  setpriority: "iiii",
  statvfs: "ibb",
  statx: "iibiib",
  symlink: "ibb",
  sync_file_range: "iilli",
  syscall: "illbbl",
  tcgetattr: "iib",
  tcsetattr: "iiib",
  unlink: "ib",
  unlinkat: "iibi",
  utimensat: "iibbi",
  waitpid: "iibi",
  write: "iibl",
} as const;

/** The name of a libc function. */
export type Name = keyof typeof SIGNATURES;

/** An argument of a libc function. */
export type Argument = number | bigint | ArrayBufferView | null;

type Bound = (...args: Argument[]) => unknown;

const LIBRARY = "libc.so.6";
const TYPES = { i: "i32", l: "i64", b: "buffer", p: "pointer" } as const;
const EINTR = 4;

/** Values that `open` and its kin take. */
export const AT_FDCWD = -100;
export const RENAME_NOREPLACE = 1;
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

/**
 * Whether the libc back end is the one to use: `forced` does not name the portable one, and this libc has all that is
 * needed, of which `getdents64`, of glibc 2.30, is the newest.
 */
export function usesLibc(forced: string | undefined): boolean {
  try {
    return forced !== "portable" && Deno.build.os === "linux" && Boolean(addressOf("getdents64"));
  } catch {
    return false;
  }
}

/** The types of a function's result and parameters. */
export function signatureOf(name: Name): { result: Deno.NativeType; parameters: Deno.NativeType[] } {
  const types = SIGNATURES[name].split("").map((letter) => TYPES[letter as keyof typeof TYPES]);
  return { result: types[0], parameters: types.slice(1) };
}

/** Where a function is in memory. */
export function addressOf(name: string): bigint {
  return Deno.UnsafePointer.value(Deno.dlopen(LIBRARY, { [name]: { type: "pointer" } }).symbols[name]);
}

const functions = new Map<Name, Bound>();

function compiled(name: Name): Bound {
  if (!functions.has(name)) {
    functions.set(name, Deno.dlopen(LIBRARY, { [name]: signatureOf(name) }).symbols[name] as Bound);
  }
  return functions.get(name)!;
}

const IN_WORKER = "WorkerGlobalScope" in globalThis;
const pointers = new Map<Name, Bound>();

/**
 * Compiling a call costs as much as making a hundred. That pays in a worker. On the main thread it would add 3.4 ms to
 * the first frame.
 */
function callable(name: Name): Bound {
  if (IN_WORKER) return compiled(name);
  if (!pointers.has(name)) {
    const pointer = new Deno.UnsafeFnPointer(Deno.UnsafePointer.create(addressOf(name)) as never, signatureOf(name));
    pointers.set(name, (...args) => pointer.call(...args as never[]));
  }
  return pointers.get(name)!;
}

/** Whether a result says that the call failed. */
export function isFailure(name: Name, result: number): boolean {
  return result === (name === "realpath" ? 0 : -1);
}

/** Whether a call that failed with this error has done nothing, and is to be made again. */
export function wasInterrupted(name: Name, errno: number): boolean {
  return errno === EINTR && name !== "close";
}

let errnoCell: Int32Array | undefined;

/** Finds this thread's `errno`. That has to come before the call, since it may change the value. */
function findErrno(): Int32Array {
  return errnoCell ??= new Int32Array(
    Deno.UnsafePointerView.getArrayBuffer(callable("__errno_location")() as Deno.PointerObject, 4),
  );
}

/** A function that runs on this thread, compiled to a direct call, with its result as C gives it. */
export function bound(name: Name): Bound {
  findErrno();
  return compiled(name);
}

/** The error's number, right after a function from `bound` has failed. */
export function lastError(): number {
  return errnoCell![0];
}

/** Calls a function on this thread. A failure gives the error's number, negated. */
export function now(name: Name, ...args: Argument[]): number {
  const errno = findErrno();
  for (;;) {
    const result = Number(callable(name)(...args));
    if (!isFailure(name, result)) return result;
    if (!wasInterrupted(name, errno[0])) return -errno[0];
  }
}

/** A call that may wait for the disk. A failure gives the error's number, negated. */
export type Caller = (name: Name, ...args: Argument[]) => number | Promise<number>;

/** The result of a call, or its error with the path that it was about. */
export function checked(result: number, path: string): number {
  if (result < 0) throw fromErrno(-result, path);
  return result;
}
