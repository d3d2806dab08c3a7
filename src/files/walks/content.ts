// The files below a folder that hold a pattern. This thread finds the files, and others search them.

import { type Batch, SPECIAL } from "../../platform/tree_reader.ts";
import { entryOf, FOLDER, LINK, nameAt, partOf, type Stat } from "../../state/listing.ts";
import type { Hiding } from "../../state/walk_services.ts";
import type { TextPattern } from "../../text/text_pattern.ts";
import { GitIgnore, type Scope } from "../git_ignore.ts";
import { Entries, NO_PREFIX, sharedColumn, unlessSame } from "./entries.ts";
import { type Searcher, type Searchers, type Share, type Unreadable, UNSEARCHED, WANTED } from "./searchers.ts";
import { hasChanged, type Hides, hidesOf, type Surroundings, UNSURE } from "./source.ts";
import { type Folder, Tree } from "./tree.ts";

/** The ignore rules in a folder, and those of its parent from which they were made. */
type Rules = { readonly scope: Scope; readonly above: Scope | undefined } | null;

/** A share, where its files lie in the store, and how many of the first have been collected. */
interface Issued {
  readonly share: Share;
  readonly first: number;
  collected: number;
}

const DOT = 46;
const SHARE_FILES = 8192;
/** A further thread is worth its start when so many files wait, or when those at work have taken so long. */
const FILES_PER_THREAD = 300;
const PATIENCE_MS = 150;
const POLL_MS = 15;

/** The store holds the paths of all files to search, with the line of the first match as value and the stamp as mark. */
export class ContentWalk extends Tree<Rules> {
  private readonly hides: Hides;
  private readonly git: GitIgnore;
  private readonly scratch = new Entries(false);
  /** How much of the store has been put into shares. */
  private shared = 0;
  private issued: Issued[] = [];
  private readonly working = new Set<Searcher>();
  private lastStart = 0;
  private lastTended = 0;
  private failure: Error | null = null;
  private stopped = false;
  private hits = new Entries(true, 0);
  private hitsAreStale = false;

  constructor(
    around: Surroundings,
    root: string,
    private readonly pattern: TextPattern,
    hiding: Hiding,
    private readonly searchers: Searchers,
  ) {
    super(around, root, true);
    this.hides = hidesOf(hiding, around.host.paths);
    this.git = new GitIgnore(around.fs, around.host);
  }

  protected blankNotes(): Rules {
    return null;
  }

  protected async read(folder: Folder<Rules>, stat: Stat, into: Entries, subfolders: string[]): Promise<void> {
    const listing = await this.whole(folder, stat);
    const above = folder.parent?.notes?.scope;
    const dotted = listing.starts.subarray(0, listing.count).some((start) => listing.bytes[start] === DOT);
    const holds = (name: string): boolean => dotted && entryOf(listing, name) >= 0;
    const fresh = above ? await this.git.enter(above, folder.path, holds) : await this.git.start(folder.path);
    const known = folder.notes;
    const scope = known && known.above === above && known.scope.texts === fresh.texts ? known.scope : fresh;
    folder.notes = { scope, above };
    const first = into.count;
    const prefix = this.prefixOf(folder);
    const room = this.roomIn(into, folder);
    for (let entry = 0; entry < listing.count && into.count < room; entry++) {
      const kind = listing.kinds[entry];
      if (kind & (LINK | SPECIAL) || this.hides(folder.path, listing, entry)) continue;
      if (scope.matches(listing, entry, (kind & FOLDER) !== 0) && !await scope.tracks(nameAt(listing, entry))) continue;
      if (kind & FOLDER) subfolders.push(nameAt(listing, entry));
      else into.add(prefix, listing, entry, WANTED);
    }
    if (folder.count > 0) this.carryOver(folder, into, first);
  }

  /** All entries of a folder, since any of them may be the file with its rules. */
  private async whole(folder: Folder<Rules>, stat: Stat): Promise<Entries> {
    const { scratch } = this;
    scratch.count = 0;
    await this.list(folder, stat, false, null, (batch: Batch) => {
      for (let entry = 0; entry < batch.count; entry++) scratch.add(NO_PREFIX, batch, entry, batch.kinds[entry]);
    });
    return scratch;
  }

  /** Gives the files of a folder that is read again what was known of them. */
  private carryOver({ first, count }: Folder<Rules>, into: Entries, from: number): void {
    const { store } = this;
    const places = new Map<string, number>();
    for (let entry = first; entry < first + count; entry++) places.set(nameAt(store, entry), entry);
    for (let entry = from; entry < into.count; entry++) {
      const place = places.get(nameAt(into, entry));
      if (place === undefined) continue;
      into.values[entry] = store.values[place];
      into.marks[entry] = store.marks[place];
      if (this.stopped && store.marks[place] === UNSEARCHED) into.kinds[entry] = 0;
    }
  }

  /** The same names may have other contents. */
  protected isUnchanged(): boolean {
    return false;
  }

  protected override losing(): void {
    this.hitsAreStale = true;
  }

  /** Editing a file leaves its folder's times alone, so the rules, the hits and the failures are looked at too. */
  protected override async isStale({ notes, parent, first, count }: Folder<Rules>): Promise<boolean> {
    const { reader, host: { paths } } = this.around;
    if (!notes || notes.above !== parent?.notes?.scope || await notes.scope.isOutdated()) return true;
    const { store } = this;
    for (let entry = first; entry < first + count; entry++) {
      if (store.values[entry] === 0 && store.marks[entry] !== UNSURE) continue;
      if (await hasChanged(reader, paths.join(this.root.path, nameAt(store, entry)), false, store.marks[entry])) {
        return true;
      }
    }
    return false;
  }

  override get busy(): boolean {
    return super.busy || this.shared < this.store.count || this.issued.length > 0 || this.working.size > 0;
  }

  /** Puts files that have been found into a share. */
  private issue(): void {
    const { store, pattern } = this;
    if (this.shared < store.count) {
      const first = this.shared;
      const end = this.shared = Math.min(store.count, first + SHARE_FILES);
      const share = {
        root: this.root.path,
        pattern,
        files: partOf(store, first, end),
        lines: sharedColumn(Float64Array, end - first, store.values.subarray(first, end)),
        stamps: sharedColumn(Float64Array, end - first, store.marks.subarray(first, end)),
        done: sharedColumn(Uint8Array, end - first),
        taken: sharedColumn(Int32Array, 1),
      };
      this.issued.push({ share, first, collected: 0 });
    }
  }

  /** Takes what the threads have found into the store. */
  private collect(): void {
    const { values, marks } = this.store;
    for (const issued of this.issued) {
      const { share: { lines, stamps, done, taken }, first } = issued;
      const end = Math.min(done.length, Atomics.load(taken, 0));
      for (let entry = issued.collected; entry < end; entry++) {
        if (Atomics.load(done, entry) === 0) continue;
        if (entry === issued.collected) issued.collected++;
        this.hitsAreStale ||= values[first + entry] !== lines[entry];
        values[first + entry] = lines[entry];
        marks[first + entry] = stamps[entry];
      }
    }
    this.issued = this.issued.filter(({ share, collected }) => collected < share.done.length);
  }

  private readonly failed = ({ path, message }: Unreadable): void => {
    const { problems, host: { paths } } = this.around;
    problems.add(paths.parent(path), paths.name(path), new Error(message));
  };

  /** Sets threads to work, as far as there are files for them. */
  private employ(): void {
    const left = ({ share }: Issued): number => Math.max(0, share.done.length - Atomics.load(share.taken, 0));
    // Shares are made as late as can be, so that they are few and large.
    if (!this.issued.some((issued) => left(issued) > 0)) this.issue();
    const waiting = this.issued.reduce((sum, issued) => sum + left(issued), this.store.count - this.shared);
    const next = this.issued.find((issued) => left(issued) > 0);
    const { size } = this.working;
    if (!next || size >= this.searchers.most) return;
    if (waiting < size * FILES_PER_THREAD && performance.now() - this.lastStart < PATIENCE_MS) return;
    const searcher = this.searchers.start(next.share, this.failed);
    this.lastStart = performance.now();
    this.working.add(searcher);
    searcher.result.catch((error) => this.failure = error).then(() => {
      if (this.working.delete(searcher)) this.employ();
      if (this.working.size === 0) this.wake();
    });
  }

  override async step(): Promise<void> {
    if (this.failure) throw this.failure;
    if (super.busy) await super.step();
    if (super.busy && performance.now() - this.lastTended < POLL_MS) return;
    this.employ();
    if (!super.busy && this.working.size > 0) await this.nap();
    this.collect();
    this.lastTended = performance.now();
  }

  override async revise(): Promise<void> {
    if (!this.busy && this.litter > this.store.count / 2) {
      this.compact();
      this.shared = this.store.count;
    }
    this.collect();
    await super.revise();
  }

  override stop(): void {
    super.stop();
    for (const searcher of this.working) searcher.stop();
    this.working.clear();
    this.collect();
    this.issued = [];
    this.shared = this.store.count;
    this.stopped = true;
  }

  entries(): Entries {
    if (!this.hitsAreStale) return this.hits;
    const { store } = this;
    const hits = new Entries(true, this.hits.count + 64);
    for (const { first, count } of this.root.all()) {
      for (let entry = first; entry < first + count; entry++) {
        if (store.values[entry] === 0) continue;
        const place = hits.add(NO_PREFIX, store, entry, 0);
        hits.values[place] = store.values[entry];
      }
    }
    this.hitsAreStale = false;
    return this.hits = unlessSame(this.hits, hits);
  }
}
