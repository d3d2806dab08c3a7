import { checked, now, O_CLOEXEC } from "./calls.ts";
import { aside } from "./threads.ts";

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
