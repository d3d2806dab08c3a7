// A program on a real pseudo-terminal, through libc. The tests and the benchmark share it.

import { encode } from "../../src/text/bytes.ts";

const SYMBOLS = {
  posix_openpt: { parameters: ["i32"], result: "i32" },
  unlockpt: { parameters: ["i32"], result: "i32" },
  ptsname: { parameters: ["i32"], result: "pointer" },
  ioctl: { parameters: ["i32", "u64", "buffer"], result: "i32" },
  tcgetattr: { parameters: ["i32", "buffer"], result: "i32" },
  open: { parameters: ["buffer", "i32"], result: "i32" },
  close: { parameters: ["i32"], result: "i32" },
  kill: { parameters: ["i32", "i32"], result: "i32" },
  poll: { parameters: ["buffer", "u64", "i32"], result: "i32" },
  pollAside: { name: "poll", parameters: ["buffer", "u64", "i32"], result: "i32", nonblocking: true },
  read: { parameters: ["i32", "buffer", "u64"], result: "i64" },
  write: { parameters: ["i32", "buffer", "u64"], result: "i64" },
  waitpid: { parameters: ["i32", "buffer", "i32"], result: "i32" },
  posix_spawnp: { parameters: ["buffer", "buffer", "buffer", "buffer", "buffer", "buffer"], result: "i32" },
  posix_spawnattr_setflags: { parameters: ["buffer", "i32"], result: "i32" },
  posix_spawnattr_setsigdefault: { parameters: ["buffer", "buffer"], result: "i32" },
  posix_spawn_file_actions_addopen: { parameters: ["buffer", "i32", "buffer", "i32", "i32"], result: "i32" },
  posix_spawn_file_actions_addchdir_np: { parameters: ["buffer", "buffer"], result: "i32" },
} as const;

const libc = Deno.dlopen("libc.so.6", SYMBOLS).symbols;
const [O_RDWR, O_NOCTTY, O_CLOEXEC, TIOCSWINSZ] = [2, 0o400, 0o2000000, 0x5414n];
const text = (value: string): Uint8Array<ArrayBuffer> => encode(`${value}\0`);

/** What to start, and on how large a terminal. */
export interface PtyOptions {
  readonly argv: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  readonly cwd: string;
  readonly width: number;
  readonly height: number;
}

/** A program that leads its own session on a new terminal. */
export class Pty {
  readonly pid: number;
  private readonly master = libc.posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
  /** Held open, so that output is not lost when the program ends. */
  private readonly slave: number;
  private readonly buffer = new Uint8Array(1 << 16);
  private code: number | null = null;
  private open = true;

  constructor({ argv, env, cwd, width, height }: PtyOptions) {
    libc.unlockpt(this.master);
    const device = text(Deno.UnsafePointerView.getCString(libc.ptsname(this.master)!));
    this.slave = libc.open(device, O_RDWR | O_NOCTTY | O_CLOEXEC);
    this.resize(width, height);
    const kept: Uint8Array<ArrayBuffer>[] = [];
    const pointers = (values: readonly string[]): BigUint64Array<ArrayBuffer> =>
      BigUint64Array.from([
        ...values.map((value) => Deno.UnsafePointer.value(Deno.UnsafePointer.of(kept[kept.push(text(value)) - 1]))),
        0n,
      ]);
    const [actions, attributes, pid] = [new Uint8Array(128), new Uint8Array(512), new Int32Array(1)];
    for (const fd of [0, 1, 2]) libc.posix_spawn_file_actions_addopen(actions, fd, device, O_RDWR, 0);
    libc.posix_spawn_file_actions_addchdir_np(actions, text(cwd));
    libc.posix_spawnattr_setsigdefault(attributes, new Uint8Array(128).fill(255, 0, 4));
    // A new session, default signal handlers, and no blocked signals.
    libc.posix_spawnattr_setflags(attributes, 0x80 | 4 | 8);
    const variables = Object.entries(env).map(([name, value]) => `${name}=${value}`);
    const error = libc.posix_spawnp(pid, text(argv[0]), actions, attributes, pointers(argv), pointers(variables));
    if (error !== 0) throw new Error(`cannot start ${argv[0]}: error ${error} with ${kept.length} strings`);
    this.pid = pid[0];
  }

  resize(width: number, height: number): void {
    libc.ioctl(this.master, TIOCSWINSZ, Uint16Array.of(height, width, 0, 0));
  }

  write(input: string): void {
    const bytes = encode(input);
    if (this.open) libc.write(this.master, bytes, BigInt(bytes.length));
  }

  /** The output that is there within `ms`, or null. It blocks, so that the benchmark's clock is exact. */
  readSync(ms: number): Uint8Array | null {
    if (!this.open || libc.poll(Int32Array.of(this.master, 1), 1n, ms) <= 0) return null;
    return this.buffer.slice(0, Math.max(0, Number(libc.read(this.master, this.buffer, BigInt(this.buffer.length)))));
  }

  /** Like `readSync`, without blocking. */
  async read(ms: number): Promise<Uint8Array | null> {
    await libc.pollAside(Int32Array.of(this.open ? this.master : -1, 1), 1n, ms);
    return this.readSync(0);
  }

  /** Whether the terminal edits and echoes lines, as it does for a shell. */
  get cooked(): boolean {
    const termios = new Uint32Array(16);
    libc.tcgetattr(this.slave, termios);
    return (termios[3] & 0o13) === 0o13;
  }

  /** The exit code, or 128 and the signal, or null while it runs. */
  get status(): number | null {
    const status = new Int32Array(1);
    if (this.code === null && libc.waitpid(this.pid, status, 1) > 0) {
      this.code = status[0] & 127 ? 128 + (status[0] & 127) : status[0] >> 8;
    }
    return this.code;
  }

  /** Closes the terminal, as closing its window does. */
  hangUp(): void {
    if (this.open) [this.master, this.slave].forEach((fd) => libc.close(fd));
    this.open = false;
  }

  /** Ends the program and its process group. */
  close(): void {
    libc.kill(-this.pid, 9);
    if (this.status === null) libc.waitpid(this.pid, new Int32Array(1), 0);
    this.code ??= 137;
    this.hangUp();
  }
}
