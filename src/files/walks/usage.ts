// The space that files and folders use, counted as `du -x` counts it.

import { HARD_LINKED } from "../../platform/tree_reader.ts";
import { FOLDER, LINK, nameAt, type Stat } from "../../state/listing.ts";
import { Entries, unlessSame } from "./entries.ts";
import { addMeasured, LEFT, type Measurer, type Measurers, type Measures } from "./measuring.ts";
import { isFull, SHOWN_FLAGS, type Surroundings } from "./source.ts";
import { type Folder, Tree } from "./tree.ts";

/** Flags a further name of a file that is counted under another. */
const REPEATED = 64;

/** The bytes of a folder's own blocks, of the files in it, and of all that is in and below it. */
interface Sizes {
  blocks: number;
  files: number;
  total: number;
}

type Measured = Folder<Sizes>;

/** Folders that another thread has been given, and what has come of it. */
interface Lent {
  readonly folders: readonly Measured[];
  readonly measurer: Measurer;
  measures?: Measures | null;
}

/** How many folders are worth an errand, and how many it takes. */
const ERRAND_FOLDERS = { least: 12, most: 400 };

function noteSubfolders(entries: Entries, from: number, to: number, names: string[]): void {
  for (let entry = from; entry < to; entry++) {
    if ((entries.kinds[entry] & (FOLDER | LINK)) === FOLDER) names.push(nameAt(entries, entry));
  }
}

/** The store holds bare names, with the bytes as values and the inodes as marks. */
export class UsageWalk extends Tree<Sizes> {
  private device = 0;
  /** The inodes with several names that have been counted. */
  private counted = new Set<number>();
  /** Whether files with several names have come or gone, so that which name counts has to be settled anew. */
  private unsettled = false;
  private revised = false;
  private lent: Lent[] = [];
  /** What was last given for each folder that is watched. */
  private readonly shown = new Map<string, Entries>();

  constructor(around: Surroundings, root: string, private readonly measurers: Measurers) {
    super(around, root, true);
  }

  protected blankNotes(): Sizes {
    return { blocks: 0, files: 0, total: 0 };
  }

  private set(folder: Measured, part: "blocks" | "files", bytes: number): void {
    const change = bytes - folder.notes[part];
    folder.notes[part] = bytes;
    for (let above: Measured | null = folder; above; above = above.parent) above.notes.total += change;
  }

  protected async read(folder: Measured, stat: Stat, into: Entries, subfolders: string[]): Promise<void> {
    if (folder === this.root) this.device = stat.device;
    this.set(folder, "blocks", stat.device === this.device ? stat.allocated : 0);
    if (stat.device !== this.device) return;
    const first = into.count;
    try {
      await this.list(folder, stat, true, this.device, (batch) => addMeasured(into, batch, this.roomIn(into, folder)));
    } finally {
      noteSubfolders(into, first, into.count, subfolders);
    }
  }

  protected isUnchanged(folder: Measured, fresh: Entries): boolean {
    return this.store.holds(folder, fresh, ~REPEATED) &&
      fresh.marks.subarray(0, fresh.count).every((inode, i) => inode === this.store.marks[folder.first + i]);
  }

  protected override losing(folder: Measured): void {
    const kinds = this.store.kinds.subarray(folder.first, folder.first + folder.count);
    this.unsettled ||= kinds.some((kind) => kind & HARD_LINKED);
    this.set(folder, "files", 0);
    if (folder.gone) this.set(folder, "blocks", 0);
  }

  protected override gained(folder: Measured): void {
    const { kinds, values, marks } = this.store;
    let bytes = 0;
    for (let entry = folder.first; entry < folder.first + folder.count; entry++) {
      if (kinds[entry] & HARD_LINKED) {
        // Its other name may have been read when it was the only one.
        this.unsettled ||= this.revised;
        if (this.counted.has(marks[entry])) {
          kinds[entry] |= REPEATED;
          continue;
        }
        this.counted.add(marks[entry]);
      }
      bytes += values[entry];
    }
    this.set(folder, "files", bytes);
  }

  /** Counts everything again from the store, without the disk. */
  private settle(): void {
    const { kinds, marks, count } = this.store;
    const folders = this.root.all();
    const linked = new Set<number>();
    for (let entry = 0; entry < count; entry++) if (kinds[entry] & HARD_LINKED) linked.add(marks[entry]);
    for (let entry = 0; entry < count; entry++) {
      if (linked.has(marks[entry])) kinds[entry] = kinds[entry] & ~REPEATED | HARD_LINKED;
    }
    this.counted = new Set();
    for (const folder of folders) this.gained(folder);
    this.unsettled = false;
  }

  /** A file that grows leaves its folder's times alone, so the folders on screen are always measured again. */
  protected override isStale(folder: Measured): boolean {
    return this.around.watched().includes(folder.path);
  }

  override get busy(): boolean {
    return super.busy || this.lent.length > 0;
  }

  /** Gives a further thread its part of the folders that wait. */
  private lend(): void {
    const { most } = this.measurers;
    const count = Math.min(ERRAND_FOLDERS.most, Math.floor(this.waiting / (most + 1)));
    if (this.lent.length >= most || count < ERRAND_FOLDERS.least) return;
    const folders = this.withdraw(count);
    const measurer = this.measurers.start({ paths: folders.map(({ path }) => path), device: this.device });
    const lent: Lent = { folders, measurer };
    this.lent.push(lent);
    measurer.result.catch(() => null).then((measures) => {
      lent.measures = measures;
      this.wake();
    });
  }

  /** Takes in what another thread has measured, and reads here what it has left. */
  private async absorb({ folders, measures }: Lent): Promise<void> {
    const { store, around: { limits } } = this;
    const count = measures?.entries.count ?? 0;
    const fits = measures && store.count + count <= limits.entries;
    const base = fits ? store.addRange(measures.entries, { first: 0, count }) : 0;
    for (const [at, folder] of folders.entries()) {
      if (!fits || measures.stamps[at] === LEFT) continue;
      const first = base + (at === 0 ? 0 : measures.ends[at - 1]);
      const end = base + measures.ends[at];
      if (folder.gone) this.litter += end - first;
      else this.install(folder, first, end, measures.stamps[at], measures.blocks[at]);
    }
    for (const folder of folders) if (!folder.gone && !folder.isRead) await this.visit(folder);
    if (isFull(this.around, store.count - this.litter, store.size)) this.stop();
  }

  private install(folder: Measured, first: number, end: number, stamp: number, blocks: number): void {
    const subfolders: string[] = [];
    noteSubfolders(this.store, first, end, subfolders);
    folder.stamp = stamp;
    folder.first = first;
    folder.count = end - first;
    this.adopt(folder, subfolders);
    this.set(folder, "blocks", blocks);
    this.gained(folder);
  }

  /** Takes back the folders that are with other threads. */
  private recall(): void {
    for (const { folders, measurer } of this.lent.splice(0)) {
      measurer.stop();
      this.requeue(folders);
    }
  }

  override stop(): void {
    this.recall();
    super.stop();
  }

  override async step(): Promise<void> {
    const back = this.lent.find(({ measures }) => measures !== undefined);
    if (back) this.lent = this.lent.filter((lent) => lent !== back);
    this.lend();
    if (back) await this.absorb(back);
    else if (super.busy) await super.step();
    else await this.nap();
    if (this.unsettled && !this.busy) this.settle();
  }

  override async revise(): Promise<void> {
    this.revised = true;
    // What they have read may be out of date.
    this.recall();
    await super.revise();
    if (this.litter > this.store.count / 2) this.compact();
    if (this.unsettled) this.settle();
  }

  private find(path: string): Measured | undefined {
    const { paths } = this.around.host;
    if (path.length <= this.root.path.length) return paths.contains(this.root.path, path) ? this.root : undefined;
    const name = paths.name(path);
    return this.find(paths.parent(path))?.children.find((child) => child.name === name);
  }

  entries(path: string): Entries {
    const folder = this.find(path);
    const { first, count, children } = folder ?? { first: 0, count: 0, children: [] };
    const entries = new Entries(true, count, 0);
    entries.addRange(this.store, { first, count });
    const totals = new Map(children.map(({ name, notes }) => [name, notes.total]));
    for (let entry = 0; entry < count; entry++) {
      const kind = entries.kinds[entry];
      if (kind & REPEATED) entries.values[entry] = 0;
      if ((kind & (FOLDER | LINK)) === FOLDER) entries.values[entry] = totals.get(nameAt(entries, entry)) ?? 0;
      entries.kinds[entry] &= SHOWN_FLAGS;
    }
    const { shown } = this;
    for (const other of shown.keys()) if (!this.around.watched().includes(other)) shown.delete(other);
    shown.set(path, unlessSame(shown.get(path) ?? entries, entries));
    return shown.get(path)!;
  }
}
