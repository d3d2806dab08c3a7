// An archive's folders in the forms that a pane takes.

import type { Findings } from "../state/findings.ts";
import { type Details, FOLDER, LINK, listingOf, type Stat, type StatField } from "../state/listing.ts";
import type { Entry } from "./catalog.ts";
import { type Contents, labelOf } from "./contents.ts";
import { ArchiveError } from "./member.ts";

const TYPE_BITS = { file: 0o100000, folder: 0o40000, link: 0o120000 } as const;

/** One folder of an archive. */
export class Level {
  private readonly trail: Entry[];
  private readonly children: ReadonlyMap<string, Entry>;

  /** `own` is the archive's stat. Throws when `inner` is no folder. */
  constructor(private readonly contents: Contents, private readonly own: Stat, inner: string) {
    const trail = contents.catalog.trailTo(inner, true);
    const children = trail?.at(-1)?.children;
    if (!trail || !children) throw new ArchiveError(`${labelOf(inner)} is no folder in it`);
    this.trail = trail;
    this.children = children;
  }

  /** The entry itself, or what a link leads to within the archive. */
  private followed(entry: Entry): Entry | undefined {
    return entry.type === "link" ? this.contents.catalog.trailTo(entry.name, true, this.trail)?.at(-1) : entry;
  }

  private statOf({ type, mode, size, stored, time, source }: Entry): Stat {
    const times = { time, atime: time, ctime: time, btime: time };
    // A folder that is only implied has no mode of its own.
    const rights = source < 0 ? 0o755 : mode;
    return {
      ...this.own,
      ...times,
      mode: TYPE_BITS[type] | rights,
      size,
      allocated: stored,
      links: 1,
      inode: `${source}`,
    };
  }

  findings(): Findings {
    const kindOf = (entry: Entry): number =>
      (entry.type === "link" ? LINK : 0) | (this.followed(entry)?.children ? FOLDER : 0);
    const listing = listingOf(Array.from(this.children.values(), (entry) => [entry.name, kindOf(entry)]));
    const { unread, problems } = this.contents;
    return { listing, values: null, status: "complete", limit: "", unread, problems };
  }

  details(name: string): Details {
    const entry = this.children.get(name);
    const followed = entry && this.followed(entry);
    return {
      stat: entry ? this.statOf(followed ?? entry) : null,
      target: entry?.type === "link" ? entry.target : null,
      error: followed ? "" : "not in the archive",
      user: "",
      group: "",
      count: followed?.children?.size ?? null,
    };
  }

  column(field: StatField): Float64Array {
    const key = field === "size" ? "size" : "time";
    return Float64Array.from(this.children.values(), (entry) => (this.followed(entry) ?? entry)[key]);
  }
}
