// The operations that can be undone and redone, one file each, and the logs of those that run.
//
// An entry holds steps as they were taken. Undo takes their inverses, last first, and its own log becomes the entry
// that redo reads in the same way.

import { readAt, readText, replaceText, statIfAny, withFile } from "../files/io.ts";
import type { DataFolder } from "../persist/data_folder.ts";
import { ignoring } from "../platform/errors.ts";
import type { OpenFile } from "../platform/file_system.ts";
import { allNames } from "../state/listing.ts";
import { decode, encode } from "../text/bytes.ts";
import { damaged, Entry, lineText, parse, VERSION } from "./entry.ts";
import type { Log } from "./log.ts";
import { inverseOf, type Step } from "./steps.ts";

export type { Recipe } from "./steps.ts";

/** Whether an entry waits to be undone, or to be redone. */
export type Side = "done" | "undone";

const KEPT_ENTRIES = 100;
const KEPT_BYTES = 64 << 20;

function isReplay(name: string): boolean {
  return /^\d+\.(undoing|redoing)$/.test(name);
}

/** The journal. Use it through `withJournal`, which holds its lock. */
export class Journal {
  constructor(private readonly data: DataFolder, private readonly folder: string) {}

  path(name: string): string {
    return this.data.host.paths.join(this.folder, name);
  }

  async names(): Promise<readonly string[]> {
    return allNames(await this.data.fs.list(this.folder));
  }

  /** The numbers of the entries on one side, oldest first. */
  async numbers(side: Side): Promise<number[]> {
    const names = (await this.names()).filter((name) => name === `${parseInt(name)}.${side}`);
    return names.map((name) => parseInt(name)).sort((a, b) => a - b);
  }

  /** Throws while an entry is being undone or redone, since the ones around it may depend on it. */
  async requireIdle(): Promise<void> {
    if ((await this.names()).some(isReplay)) throw new Error("another undo or redo is still under way");
  }

  /** Rewrites an entry of version 1, which has the operation's own steps on either side. */
  private async upgrade(path: string, side: Side): Promise<void> {
    const { fs } = this.data;
    const head = await withFile(fs, path, "read", (file) => readAt(file, 0, 13));
    if (decode(head) !== '{"version":1,') return;
    const { title, steps } = parse<{ title: string; steps: Step[] }>((await readText(fs, path))!, path);
    if (!Array.isArray(steps)) throw damaged(path);
    const taken = side === "done" ? steps : steps.map(inverseOf).reverse();
    const lines = taken.map((step, at) => lineText({ at, steps: [step] }));
    await replaceText(fs, path, lineText({ version: VERSION, title, started: 0 }) + lines.join(""), false);
  }

  /** Opens an entry, or gives null when there is none. Throws when it is damaged or from a later release. */
  async open(number: number, side: Side): Promise<{ entry: Entry; file: OpenFile } | null> {
    const path = this.path(`${number}.${side}`);
    if (!await statIfAny(this.data.fs, path)) return null;
    await this.upgrade(path, side);
    const file = await this.data.fs.open(path, "update", 0o600);
    try {
      const entry = await Entry.of(file, path);
      if (!entry) throw damaged(path);
      return { entry, file };
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  /** Uses an entry, if there is one. */
  async with<T>(number: number, side: Side, use: (entry: Entry, file: OpenFile) => T): Promise<Awaited<T> | undefined> {
    const opened = await this.open(number, side);
    try {
      return opened ? await use(opened.entry, opened.file) : undefined;
    } finally {
      await opened?.file.close();
    }
  }

  async drop(number: number, side: Side): Promise<void> {
    await this.data.fs.unlink(this.path(`${number}.${side}`)).catch(ignoring("ENOENT"));
  }

  /** Adds an operation. What was undone can no longer be redone, and the oldest entries beyond the bounds go. */
  async add(log: Log): Promise<void> {
    const { fs } = this.data;
    const busy = (await this.names()).filter(isReplay).map((name) => parseInt(name));
    for (const number of await this.numbers("undone")) if (!busy.includes(number)) await this.drop(number, "undone");
    const older = await this.numbers("done");
    await seal(log);
    await fs.replace(log.path, this.path(`${Math.max(0, ...older, ...busy) + 1}.done`));
    let bytes = 0;
    for (const [place, number] of older.reverse().entries()) {
      bytes += (await fs.stat(this.path(`${number}.done`), false)).size;
      if ((place + 1 >= KEPT_ENTRIES || bytes > KEPT_BYTES) && !busy.includes(number)) await this.drop(number, "done");
    }
  }

  /**
   * Moves the steps that an undo or redo has taken from one side of their entry to the other. It can be repeated after
   * a kill, until the log is gone.
   */
  async turn(log: Log): Promise<void> {
    const { fs } = this.data;
    const number = parseInt(log.name);
    const [source, target]: Side[] = log.name.endsWith(".undoing") ? ["done", "undone"] : ["undone", "done"];
    const { left, before } = log.header.replay!;
    const at = left - (log.count - before);
    if (at === 0) await this.drop(number, source);
    await this.with(number, source, async (entry, file) => {
      if (at < entry.count) await file.write(encode(lineText({ at, steps: [] })), entry.end);
    });
    await seal(log);
    if (before === 0) return await fs.replace(log.path, this.path(`${number}.${target}`));
    await withFile(fs, log.path, "read", async (lines) => {
      const taken = await Entry.of(lines, log.path);
      await this.with(number, target, (entry, file) => taken!.copyLines(file, entry.end));
    });
    await fs.unlink(log.path);
  }
}

/** Completes a log's file. One that cannot be completed would mislead, and is removed. */
async function seal(log: Log): Promise<void> {
  try {
    await log.flush();
  } catch (error) {
    await log.data.fs.unlink(log.path).catch(() => {});
    throw error;
  } finally {
    await log.close();
  }
}

/** Works on the journal while no other instance does. The work must be short, and touch no other file. */
export function withJournal<T>(data: DataFolder, work: (journal: Journal) => Promise<T>): Promise<T> {
  return data.locked("journal", async () => await work(new Journal(data, await data.own("journal"))));
}

/** Ends a log: its steps enter the journal, and without any it leaves no trace. */
export async function commit(log: Log): Promise<void> {
  try {
    if (log.hasSteps) {
      await withJournal(log.data, (journal) => log.header.replay ? journal.turn(log) : journal.add(log));
    } else if (log.name) await log.data.fs.unlink(log.path).catch(() => {});
  } finally {
    await log.close();
  }
}
