// The terminal through Deno's own calls.

import { type NodeFs, nodeModule, type NodeTerminal, type NodeTty } from "../node.ts";
import { CONSOLE_IN, CONSOLE_OUT, OS } from "../runtime.ts";
import type { Tty, TtySize } from "../system.ts";
import { ConsoleOutput } from "../windows/console.ts";

/** The terminal, on every system. */
export class PortableTty implements Tty {
  private readonly console = OS === "windows" ? new ConsoleOutput() : null;
  private readonly output = [Deno.stdout, Deno.stderr].find((stream) => stream.isTerminal()) ?? this.console ??
    Deno.openSync(CONSOLE_OUT, { read: true, write: true });
  private readonly input = Deno.stdin.isTerminal()
    ? Deno.stdin
    : Deno.openSync(CONSOLE_IN, { read: true, write: true });
  private stream: Promise<NodeTerminal> | null = null;
  private listener: ((bytes: Uint8Array | null) => void) | null = null;
  private raw = false;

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
    this.raw = raw;
    this.console?.enableEscapes();
    try {
      this.input.setRaw(raw);
    } catch {
      // The terminal is gone, which ends dlf through its input or a signal.
    }
  }

  private async openStream(): Promise<NodeTerminal> {
    // On Windows, `process.stdin` keeps its raw mode from the handle that reads.
    if (this.input === Deno.stdin && !this.console) return (await nodeModule<{ stdin: NodeTerminal }>("process")).stdin;
    const [{ ReadStream }, fs] = [await nodeModule<NodeTty>("tty"), await nodeModule<NodeFs>("fs")];
    const create = (): NodeTerminal => new ReadStream(fs.openSync(CONSOLE_IN, "r+"));
    return this.console ? this.inRawMode(create) : create();
  }

  /**
   * On Windows a stream that does not know of raw mode reads by lines, and pausing does not cancel such a read. It
   * restores at exit the mode in which it finds the console, so it has to find the ordinary one.
   */
  private inRawMode(create: () => NodeTerminal): NodeTerminal {
    const { raw } = this;
    this.setRaw(false);
    const stream = create();
    stream.setRawMode(true);
    this.setRaw(raw);
    return stream;
  }

  /** Node's stream is used because it can pause; a pending `Deno.stdin.read` would take a key from a child. */
  private async open(): Promise<NodeTerminal> {
    await new Promise((resolve) => setTimeout(resolve, 1));
    const stream = await this.openStream();
    stream.on("data", (bytes: Uint8Array) => this.listener?.(bytes));
    for (const event of ["end", "error"]) stream.on(event, () => this.listener?.(null));
    return stream;
  }

  /** On Windows, opening the stream leaves raw mode for a moment, in which a key would be echoed and lost. */
  async warmUp(): Promise<void> {
    if (!this.console) return;
    this.listen(null);
    // A failure is told to the first listener.
    await this.stream!.catch(() => {});
  }

  listen(listener: ((bytes: Uint8Array | null) => void) | null): void {
    this.listener = listener;
    (this.stream ??= this.open()).then(
      (stream) => this.listener ? stream.resume() : stream.pause(),
      () => this.listener?.(null),
    );
  }
}
