// Any list of paths, of which those that exist are shown.

import { FileError } from "../../platform/errors.ts";
import { kindOfStat, leadsToFolder } from "../../platform/tree_reader.ts";
import { FOLDER, LINK, listingOf } from "../../state/listing.ts";
import type { Moves } from "../../state/walk_services.ts";
import { Entries, NO_PREFIX, unlessSame } from "./entries.ts";
import { hasChanged, isFull, isGone, SHOWN_FLAGS, type Source, stampOf, type Surroundings, UNSURE } from "./source.ts";

/** In place of an entry's flags: it has not been looked at, or is not there. */
const [UNSEEN, ABSENT] = [-1, -2];
const PATHS_PER_STEP = 200;

/** A path that has vanished stays on the list, so that an undo brings it back. */
export class ListedPaths implements Source {
  private paths: string[];
  private kinds: number[];
  private next = 0;
  /** The stamps of the folders that hold the paths. */
  private readonly stamps = new Map<string, number>();
  private found = new Entries(false);

  constructor(private readonly around: Surroundings, private readonly root: string, paths: readonly string[]) {
    const { limits, host } = around;
    this.paths = [...new Set(paths.map((path) => host.paths.resolve(root, path)))];
    if (this.paths.length > limits.entries && isFull(around, this.paths.length, 0)) this.paths.length = limits.entries;
    this.kinds = this.paths.map(() => UNSEEN);
  }

  get busy(): boolean {
    return this.next < this.paths.length;
  }

  /** The flags of a path. That it is missing is a problem only at the first look. */
  private async look(path: string, first: boolean): Promise<number> {
    const { reader, problems, host: { paths } } = this.around;
    const folder = paths.parent(path);
    try {
      if (!paths.contains(this.root, path)) throw new FileError("EINVAL", path, `not below ${this.root}`);
      if (!this.stamps.has(folder)) {
        this.stamps.set(folder, UNSURE);
        this.stamps.set(folder, await Promise.try(() => reader.stat(folder, true)).then(stampOf, () => UNSURE));
      }
      const kind = kindOfStat(await reader.stat(path, false)) & SHOWN_FLAGS;
      problems.clear(path);
      return kind === LINK && await leadsToFolder(reader, path) ? LINK | FOLDER : kind;
    } catch (error) {
      if (first || !isGone(error)) problems.add(path, "", error);
      return ABSENT;
    }
  }

  private addTo(entries: Entries, from: number, to: number): void {
    const start = this.around.host.paths.join(this.root, "x").length - 1;
    const present: [string, number][] = [];
    for (let at = from; at < to; at++) {
      if (this.kinds[at] >= 0) present.push([this.paths[at].slice(start) || ".", this.kinds[at]]);
    }
    const listing = listingOf(present);
    for (let entry = 0; entry < listing.count; entry++) entries.add(NO_PREFIX, listing, entry, listing.kinds[entry]);
  }

  async step(): Promise<void> {
    const from = this.next;
    this.next = Math.min(this.paths.length, from + PATHS_PER_STEP);
    for (let at = from; at < this.next; at++) this.kinds[at] = await this.look(this.paths[at], true);
    this.addTo(this.found, from, this.next);
  }

  /** Gives the paths their new names, and tells which those are. One that has left the root keeps its old name. */
  private follow(moved: Moves): Set<string> {
    const { paths } = this.around.host;
    const targets = new Map(moved);
    const renamed = new Set<string>();
    const kinds = new Map<string, number>();
    for (const [at, path] of this.paths.entries()) {
      let above = path;
      while (!targets.has(above) && above.length > this.root.length) above = paths.parent(above);
      const target = targets.has(above) ? targets.get(above) + path.slice(above.length) : path;
      const present = paths.contains(this.root, target) ? target : path;
      if (present !== path) renamed.add(present);
      if (!kinds.has(present)) kinds.set(present, this.kinds[at]);
    }
    this.paths = [...kinds.keys()];
    this.kinds = [...kinds.values()];
    this.next = this.kinds.findLastIndex((kind) => kind !== UNSEEN) + 1;
    return renamed;
  }

  async revise(moved: Moves): Promise<void> {
    const { around } = this;
    const renamed = moved.length > 0 ? this.follow(moved) : new Set();
    const unchanged = new Set<string>();
    for (const [folder, stamp] of this.stamps) {
      if (await hasChanged(around.reader, folder, true, stamp)) this.stamps.delete(folder);
      else unchanged.add(folder);
    }
    const fresh = new Entries(false, this.next);
    for (let from = 0; from < this.next; from += PATHS_PER_STEP) {
      const to = Math.min(this.next, from + PATHS_PER_STEP);
      for (let at = from; at < to; at++) {
        const path = this.paths[at];
        if (unchanged.has(around.host.paths.parent(path)) && !renamed.has(path)) continue;
        this.kinds[at] = await this.look(path, false);
      }
      this.addTo(fresh, from, to);
      if (around.due() && !await around.pause()) return this.stamps.clear();
    }
    this.found = unlessSame(this.found, fresh);
  }

  stop(): void {
    this.paths.length = this.kinds.length = this.next;
  }

  entries(): Entries {
    return this.found;
  }
}
