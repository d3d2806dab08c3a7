// The write-ahead log of a running operation: each step is written down before it is taken.
//
// Only the last line can be in doubt after a kill, and the disk tells how much of it happened. A failure to write must
// not stop the operation, which may be the very one that makes room. So lines wait in memory until they can be written.

import type { DataFolder } from "../persist/data_folder.ts";
import type { OpenFile } from "../platform/file_system.ts";
import { encode } from "../text/bytes.ts";
import { type Entry, type Header, lineText, VERSION } from "./entry.ts";
import type { Step } from "./steps.ts";

const RETRY_MS = 200;

/** A log. Its file stays locked for as long as its operation lives. */
export class Log {
  /** Its name in the journal's folder, or "" before it has begun. */
  name = "";
  header: Header = { version: VERSION, title: "", started: 0 };
  /** How many steps stand. */
  count = 0;
  private file: OpenFile | null = null;
  private end = 0;
  private readonly backlog: string[] = [];
  private failed = -Infinity;
  private backing = false;
  /** The steps from the `first` on, while somebody may want to take them back. */
  private recent: { readonly first: number; readonly steps: Step[] } | null = null;

  constructor(readonly data: DataFolder) {}

  get path(): string {
    return this.data.path("dlf", "journal", this.name);
  }

  /** Whether any step of this run stands. */
  get hasSteps(): boolean {
    return this.count > (this.header.replay?.before ?? 0);
  }

  async begin(name: string, title: string, replay?: Header["replay"]): Promise<void> {
    this.name = name;
    this.header = { version: VERSION, title, started: Date.now(), replay };
    this.count = replay?.before ?? 0;
    await this.append(lineText(this.header));
  }

  /** Goes on with the log of an operation that was interrupted, whose lock `file` holds. */
  resume(name: string, file: OpenFile, { header, count, end }: Entry): void {
    Object.assign(this, { name, file, header, count, end });
  }

  /** Writes every line that waits. */
  async flush(): Promise<void> {
    if (!this.file) {
      await this.data.own("journal");
      this.file = await this.data.fs.open(this.path, "update", 0o600);
      await this.file.lock(true);
    }
    let written = 0;
    try {
      for (const line of this.backlog) {
        const bytes = encode(line);
        await this.file.write(bytes, this.end);
        this.end += bytes.length;
        written++;
      }
    } finally {
      this.backlog.splice(0, written);
    }
  }

  private async append(line: string): Promise<void> {
    this.backlog.push(line);
    if (this.backlog.length > 1 && performance.now() - this.failed < RETRY_MS) return;
    await this.flush().catch(() => this.failed = performance.now());
  }

  /** Says that only the first `at` steps stand, and that `steps` follow them. */
  async keep(at: number, steps: readonly Step[] = []): Promise<void> {
    this.count = at + steps.length;
    this.recent?.steps.splice(at - this.recent.first, Infinity, ...steps);
    await this.append(lineText({ at, steps, backing: this.backing || undefined }));
  }

  /** Writes down steps that are about to be taken, in order. None may depend on a name that another of them changes. */
  intend(steps: readonly Step[]): Promise<void> {
    return this.keep(this.count, steps);
  }

  /** Puts a better account in the place of the last step. */
  amend(step: Step): Promise<void> {
    return this.keep(this.count - 1, [step]);
  }

  /** Takes a step by calling `act`, which has changed nothing if it throws. */
  async take<T>(step: Step, act: () => Promise<T>): Promise<T> {
    await this.intend([step]);
    try {
      return await act();
    } catch (error) {
      await this.keep(this.count - 1);
      throw error;
    }
  }

  /** Drops the last step by calling `undo`, which takes its inverse. */
  async back(undo: () => Promise<void>): Promise<void> {
    const { count } = this;
    this.backing = true;
    try {
      await undo();
    } finally {
      this.backing = false;
    }
    await this.keep(count - 1);
  }

  /** Runs `work`, and when it throws gives `failed` the steps that it has taken. */
  async watching<T>(work: () => Promise<T>, failed: (steps: readonly Step[]) => Promise<void>): Promise<T> {
    const { count, recent: outer } = this;
    const { first, steps } = this.recent ??= { first: count, steps: [] };
    try {
      return await work();
    } catch (error) {
      await failed(steps.slice(count - first));
      throw error;
    } finally {
      this.recent = outer;
    }
  }

  /** Lets go of the file and its lock. */
  async close(): Promise<void> {
    await this.file?.close().catch(() => {});
    this.file = null;
  }
}
