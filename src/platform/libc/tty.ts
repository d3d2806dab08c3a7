import { terminalStreams } from "../runtime.ts";
import type { Tty, TtySize } from "../system.ts";
import { now, O_CLOEXEC, O_NOCTTY, O_NONBLOCK } from "./calls.ts";
import { cString } from "./memory.ts";
import { aside } from "./threads.ts";

const [O_RDWR, TIOCGWINSZ, TCSADRAIN, EAGAIN, F_DUPFD_CLOEXEC] = [2, 0x5413, 1, 11, 1030];

function openTerminal(flags: number): number {
  const open = (path: string): number => now("open", cString(path), O_RDWR | O_CLOEXEC | O_NOCTTY | flags, 0);
  const own = open("/dev/tty");
  const fd = own >= 0 ? own : open(`/proc/self/fd/${terminalStreams()[0]}`);
  if (fd < 0) throw new Error("there is no terminal to draw on");
  return fd;
}

/** The terminal through libc. Input is awaited with `poll`, which takes no key from a child that has the terminal. */
export class LibcTty implements Tty {
  private readonly output = openTerminal(0);
  /** It does not block, since a child may have taken the input that `poll` saw. */
  private readonly input = openTerminal(O_NONBLOCK);
  private readonly buffer = new Uint8Array(4096);
  private cooked: Uint32Array | null = null;
  private listener: ((bytes: Uint8Array | null) => void) | null = null;
  private polling = false;
  /** Standard error, while it is set aside. */
  private errors = -1;

  size(): TtySize {
    const size = new Uint16Array(4);
    now("ioctl", this.output, TIOCGWINSZ, size);
    return { height: size[0] || 24, width: size[1] || 80, pixelWidth: size[2], pixelHeight: size[3] };
  }

  write(bytes: Uint8Array): void {
    while (bytes.length > 0) {
      const length = now("write", this.output, bytes, bytes.length);
      if (length < 0) return;
      bytes = bytes.subarray(length);
    }
  }

  setRaw(raw: boolean): void {
    // The first state is the one to return to, whatever a child has left behind since.
    if (!this.cooked) now("tcgetattr", this.output, this.cooked = new Uint32Array(16));
    const termios = this.cooked.slice();
    if (raw) {
      // As cfmakeraw does: no translation of input or output, no echo, lines or signals, and a byte at a time.
      termios[0] &= ~0o2753;
      termios[1] &= ~1;
      termios[3] &= ~0o100113;
      new Uint8Array(termios.buffer).set([0, 1], 17 + 5);
    }
    now("tcsetattr", this.output, TCSADRAIN, termios);
    this.muteErrors(raw);
  }

  /** Deno erases its progress line on standard error whenever it loads a module, which would wipe part of the screen. */
  private muteErrors(mute: boolean): void {
    if (mute === (this.errors >= 0) || mute && !Deno.stderr.isTerminal()) return;
    const replacement = mute ? now("open", cString("/dev/null"), O_RDWR | O_CLOEXEC, 0) : this.errors;
    this.errors = mute ? now("fcntl", 2, F_DUPFD_CLOEXEC, 3) : -1;
    now("dup2", replacement, 2);
    now("close", replacement);
  }

  listen(listener: ((bytes: Uint8Array | null) => void) | null): void {
    this.listener = listener;
    if (listener && !this.polling) this.poll();
  }

  private async poll(): Promise<void> {
    const request = Int32Array.of(this.input, 1);
    this.polling = true;
    while (this.listener) {
      await aside("poll", request, 1, -1);
      if (this.listener === null) break;
      const length = now("read", this.input, this.buffer, this.buffer.length);
      if (length === -EAGAIN) continue;
      this.listener(length > 0 ? this.buffer.slice(0, length) : null);
      if (length <= 0) break;
    }
    this.polling = false;
  }
}
