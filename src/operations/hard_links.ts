// Files that share an inode, so that their copies can share one too.

import { sameFile, type Stat } from "../state/listing.ts";
import type { Disk } from "./identity.ts";

interface Copy {
  path: string;
  readonly stat: Stat;
}

function keyOf({ device, inode, size, time }: Stat): string {
  return `${device} ${inode} ${size} ${time}`;
}

/** The first copy of each file with several names that one operation has met. */
export class HardLinks {
  private readonly copies = new Map<string, Copy>();
  /** Those that still lie under a hidden name. */
  private unpublished: Copy[] = [];

  /** `lost` is called when a copy could not be linked. */
  constructor(private readonly disk: Disk, private readonly lost: () => void) {}

  /** Whether a file has other names, or had before this operation moved them. */
  concerns(original: Stat): boolean {
    return original.links > 1 || this.copies.size > 0 && this.copies.has(keyOf(original));
  }

  remember(original: Stat, path: string, stat: Stat): void {
    // An inode that Deno has rounded could be another file's.
    const isExact = this.disk.host.os !== "windows" && Number(original.inode) <= Number.MAX_SAFE_INTEGER;
    if (original.links < 2 || !isExact) return;
    const copy = { path, stat };
    this.copies.set(keyOf(original), copy);
    this.unpublished.push(copy);
  }

  /** Takes note that what was built has got its name. */
  published(built: string, to: string): void {
    const { paths } = this.disk.host;
    for (const copy of this.unpublished) {
      if (paths.contains(built, copy.path)) copy.path = to + copy.path.slice(built.length);
    }
    this.unpublished = [];
  }

  /** Makes `to` another name of the copy that a file has already, and tells whether it could. */
  async join(original: Stat, to: string): Promise<boolean> {
    const { fs } = this.disk;
    const copy = this.copies.get(keyOf(original));
    const now = copy && await fs.stat(copy.path, false).catch(() => null);
    if (!now || !sameFile(now, copy.stat) || now.size !== copy.stat.size || now.time !== copy.stat.time) return false;
    const linked = await fs.link(copy.path, to).then(() => true, () => false);
    if (!linked) this.lost();
    return linked;
  }
}
