// The folders of a walk: which are still to be read, and which have changed since they were.

import { FileError } from "../../platform/errors.ts";
import { after } from "../../platform/runtime.ts";
import type { Batch } from "../../platform/tree_reader.ts";
import { type Stat, typeOf } from "../../state/listing.ts";
import { encode } from "../../text/bytes.ts";
import { Entries, NO_PREFIX, type Range } from "./entries.ts";
import { hasChanged, isFull, isGone, type Source, stampOf, type Surroundings, UNSURE } from "./source.ts";

/** The stamp of a folder that has not been read. */
const UNREAD = 0;
const NAP_MS = 15;
const NO_CHILDREN: readonly never[] = [];

/** A folder, and where its entries lie in the walk's store. `notes` belongs to the kind of walk. */
export class Folder<Notes> implements Range {
  first = 0;
  count = 0;
  stamp = UNREAD;
  children: readonly Folder<Notes>[] = NO_CHILDREN;
  /** Whether it is no longer part of the tree. */
  gone = false;
  readonly depth: number;

  constructor(
    readonly parent: Folder<Notes> | null,
    readonly name: string,
    readonly path: string,
    public notes: Notes,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  get isRead(): boolean {
    return this.stamp !== UNREAD;
  }

  /** This folder and all below it, each before its children. */
  all(): Folder<Notes>[] {
    const folders: Folder<Notes>[] = [this];
    for (let at = 0; at < folders.length; at++) for (const child of folders[at].children) folders.push(child);
    return folders;
  }
}

/** A walk through folders, shallow ones first. A subclass says what is kept of each. */
export abstract class Tree<Notes> implements Source {
  protected readonly root: Folder<Notes>;
  /** The entries of all folders, and `litter` more that none has any longer. */
  protected store: Entries;
  protected litter = 0;
  protected wake = (): void => {};
  private queue: Folder<Notes>[];
  private next = 0;

  constructor(protected readonly around: Surroundings, root: string, numbered: boolean) {
    this.root = new Folder(null, "", root, this.blankNotes());
    this.store = new Entries(numbered);
    this.queue = [this.root];
  }

  /** The notes of a folder that has not been read. */
  protected abstract blankNotes(): Notes;

  /** Adds a folder's entries to `into`, and the names of the folders to enter to `subfolders`. */
  protected abstract read(folder: Folder<Notes>, stat: Stat, into: Entries, subfolders: string[]): Promise<void>;

  /** Whether a folder that was read again has the entries that it had. */
  protected abstract isUnchanged(folder: Folder<Notes>, fresh: Entries): boolean;

  /** Hears that a folder is about to lose its entries. */
  protected losing(_folder: Folder<Notes>): void {}

  /** Hears that a folder has new entries. */
  protected gained(_folder: Folder<Notes>): void {}

  /** Whether a folder has to be read again although its own times are the same. */
  protected isStale(_folder: Folder<Notes>): boolean | Promise<boolean> {
    return false;
  }

  abstract entries(folder: string): Entries;

  get busy(): boolean {
    return this.waiting > 0;
  }

  /** A folder's path from the root, as the start of the names in it. */
  protected prefixOf({ parent, path }: Folder<Notes>): Uint8Array {
    const { paths } = this.around.host;
    return parent ? encode(path.slice(paths.join(this.root.path, "x").length - 1) + paths.separator) : NO_PREFIX;
  }

  /** Passes a folder's entries to `take`, a batch at a time. */
  protected async list(
    { path }: Folder<Notes>,
    stat: Stat,
    targets: boolean,
    device: number | null,
    take: (batch: Batch) => void,
  ): Promise<void> {
    const { around } = this;
    const failed = (name: string, error: unknown): void => {
      if (!isGone(error)) around.problems.add(path, name, error);
    };
    for await (const batch of around.reader.list(path, stat, { targets, device, failed })) {
      take(batch);
      if (around.due() && !await around.pause()) return;
    }
  }

  /** The count up to which the entries that a folder is read into may grow. */
  protected roomIn(into: Entries, folder: Folder<Notes>): number {
    const { limits } = this.around;
    const free = this.store.size < limits.nameBytes ? limits.entries - this.store.count + this.litter : 0;
    return free + (into === this.store ? into.count : folder.count);
  }

  /** How many folders wait to be read. */
  protected get waiting(): number {
    return this.queue.length - this.next;
  }

  /** Takes the last folders out of the queue, to have them read elsewhere. */
  protected withdraw(count: number): Folder<Notes>[] {
    return this.queue.splice(-count);
  }

  /** Puts folders back into the queue. */
  protected requeue(folders: readonly Folder<Notes>[]): void {
    this.queue.push(...folders);
  }

  /** Waits for a call of `wake`, but not for so long that a question would be kept waiting. */
  protected nap(): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
      after(NAP_MS, resolve);
    });
  }

  /** Drops the litter. */
  protected compact(): void {
    this.store = this.store.compacted(this.root.all());
    this.litter = 0;
  }

  private empty(folder: Folder<Notes>): void {
    this.losing(folder);
    this.litter += folder.count;
    folder.count = 0;
  }

  /** Gives a folder these children. Those that it had already keep what is known of them. */
  protected adopt(folder: Folder<Notes>, names: readonly string[]): void {
    const { host: { paths }, limits, problems, reached } = this.around;
    if (names.length === 0 && folder.children.length === 0) return;
    if (folder.depth >= limits.depth) return reached(`the limit of ${limits.depth.toLocaleString("en")} levels`);
    const former = new Map(folder.children.map((child) => [child.name, child]));
    folder.children = names.map((name) => {
      const known = former.get(name);
      if (known && former.delete(name)) return known;
      const child = new Folder(folder, name, paths.join(folder.path, name), this.blankNotes());
      this.queue.push(child);
      return child;
    });
    for (const lost of former.values().flatMap((child) => child.all())) {
      lost.gone = true;
      problems.clear(lost.path);
      this.empty(lost);
    }
  }

  protected async visit(folder: Folder<Notes>): Promise<void> {
    const { reader, problems } = this.around;
    const again = folder.isRead;
    const into = again ? new Entries(this.store.numbered, folder.count + 16) : this.store;
    const first = into.count;
    const subfolders: string[] = [];
    problems.clear(folder.path);
    try {
      const stat = await reader.stat(folder.path, folder === this.root);
      if (typeOf(stat) !== "folder") throw new FileError("ENOTDIR", folder.path);
      folder.stamp = stampOf(stat);
      await this.read(folder, stat, into, subfolders);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      folder.stamp = UNSURE;
      if (folder === this.root || !isGone(error)) problems.add(folder.path, "", error);
    }
    this.adopt(folder, subfolders);
    if (again && this.isUnchanged(folder, into)) return;
    if (again) this.empty(folder);
    folder.count = into.count - first;
    folder.first = again ? this.store.addRange(into, { first, count: folder.count }) : first;
    this.gained(folder);
  }

  async step(): Promise<void> {
    const folder = this.queue[this.next];
    if (!folder.gone) await this.visit(folder);
    this.next++;
    const full = isFull(this.around, this.store.count - this.litter, this.store.size);
    if (full || this.next === this.queue.length) this.clearQueue();
  }

  async revise(): Promise<void> {
    const { around } = this;
    for (const folder of this.root.all()) {
      if (folder.gone || !folder.isRead) continue;
      const changed = await hasChanged(around.reader, folder.path, folder === this.root, folder.stamp);
      if (changed || await this.isStale(folder)) await this.visit(folder);
      if (around.due() && !await around.pause()) return;
    }
  }

  private clearQueue(): void {
    this.queue = [];
    this.next = 0;
  }

  stop(): void {
    this.clearQueue();
  }
}
