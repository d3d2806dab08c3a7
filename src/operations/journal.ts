// The operations that can be undone and redone, one file each.

import { readText, replaceText } from "../files/io.ts";
import { ignoring } from "../platform/errors.ts";
import { allNames } from "../state/listing.ts";
import type { DataFolder } from "../persist/data_folder.ts";

/** How to make something again. */
export type Recipe =
  | { readonly kind: "folder"; readonly mode: number }
  | { readonly kind: "file" }
  | { readonly kind: "symlink"; readonly target: string; readonly toFolder: boolean }
  | { readonly kind: "hardlink" | "compress"; readonly sources: readonly string[] }
  | {
    readonly kind: "extract";
    readonly sources: readonly string[];
    /** How the archive's names are read. A password is never kept. */
    readonly encoding?: string;
    /** The one entry that was taken out, if not all was unpacked. */
    readonly member?: string;
  }
  | { readonly kind: "copy"; readonly sources: readonly string[]; readonly preserve: readonly string[] };

/** One change to the disk. With `inverse`, the operation did the opposite: it removed, or it restored. */
export type Step =
  | { readonly op: "move"; readonly from: string; readonly to: string }
  | {
    readonly op: "trash";
    readonly path: string;
    readonly stored: string;
    readonly inode: string;
    readonly inverse?: true;
  }
  | {
    readonly op: "make";
    readonly path: string;
    readonly recipe: Recipe;
    /** Fingerprints of what was made, and of what it was made from. */
    readonly print: string;
    readonly sourcePrint: string;
    readonly inverse?: true;
  }
  | { readonly op: "chmod" | "touch"; readonly path: string; readonly before: number; readonly after: number };

/** An operation. */
export interface Entry {
  readonly title: string;
  readonly steps: readonly Step[];
}

/** Whether an entry waits to be undone, or to be redone. */
export type Side = "done" | "undone";

const VERSION = 1;
const KEPT_ENTRIES = 100;
const KEPT_BYTES = 64 << 20;

/** The journal. Use it through `withJournal`, which holds its lock. */
export class Journal {
  constructor(private readonly data: DataFolder, private readonly folder: string) {}

  private path(number: number, side: Side): string {
    return this.data.host.paths.join(this.folder, `${number}.${side}`);
  }

  /** The numbers of the entries on one side, oldest first. */
  async numbers(side: Side): Promise<number[]> {
    const names = allNames(await this.data.fs.list(this.folder));
    return names.filter((name) => name === `${parseInt(name)}.${side}`).map((name) => parseInt(name)).sort((a, b) =>
      a - b
    );
  }

  /** An entry, or null. Throws when it is damaged or from a later release. */
  async read(number: number, side: Side): Promise<Entry | null> {
    const path = this.path(number, side);
    const text = await readText(this.data.fs, path);
    if (text === null) return null;
    const entry = await Promise.try(() => JSON.parse(text)).catch(() => null);
    if (entry?.version > VERSION) throw new Error(`${path} was written by a later dlf`);
    if (entry?.version !== VERSION || !Array.isArray(entry.steps)) {
      throw new Error(`${path} is damaged; undo-forget drops it`);
    }
    return entry;
  }

  /** Writes an entry, or removes it when it has no steps. A sync would wait for every file that was just written. */
  async write(number: number, side: Side, { title, steps }: Entry): Promise<void> {
    const { fs } = this.data;
    if (steps.length === 0) await fs.unlink(this.path(number, side)).catch(ignoring("ENOENT"));
    else {await replaceText(
        fs,
        this.path(number, side),
        `${JSON.stringify({ version: VERSION, title, steps })}\n`,
        false,
      );}
  }

  /** Adds an operation. What was undone can no longer be redone, and the oldest entries beyond the bounds go. */
  async add(entry: Entry): Promise<void> {
    const { fs } = this.data;
    for (const number of await this.numbers("undone")) await fs.unlink(this.path(number, "undone"));
    const older = await this.numbers("done");
    await this.write((older.at(-1) ?? 0) + 1, "done", entry);
    let bytes = 0;
    for (const [place, number] of older.reverse().entries()) {
      bytes += (await fs.stat(this.path(number, "done"), false)).size;
      if (place + 1 >= KEPT_ENTRIES || bytes > KEPT_BYTES) await fs.unlink(this.path(number, "done"));
    }
  }
}

/** Works on the journal while no other instance does. */
export function withJournal<T>(data: DataFolder, work: (journal: Journal) => Promise<T>): Promise<T> {
  return data.locked("journal", async () => await work(new Journal(data, await data.own("journal"))));
}
