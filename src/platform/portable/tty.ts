// The terminal through Deno's own calls.

import { type NodeFs, nodeModule, type NodeReadable, type NodeTty } from "../node.ts";
import { CONSOLE_IN, CONSOLE_OUT } from "../runtime.ts";
import type { Tty, TtySize } from "../system.ts";

/** The terminal, on every system. */
export class PortableTty implements Tty {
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
