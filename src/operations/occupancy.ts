// Tells which of many names are taken in a folder, by one listing where that is quicker than a call for each name.

import type { Stats } from "../platform/file_system.ts";
import { allNames } from "../state/listing.ts";
import { caseless } from "../text/path.ts";
import { statsIn } from "./batches.ts";
import type { Job } from "./job.ts";

const LEAST_NAMES = 500;
/** A folder is listed when its own size is at most this many bytes for each name that is asked about. */
const BYTES_PER_NAME = 64;

/** The names in some folders. A listing answers for the time of its folder's first question. */
export class Occupancy {
  private readonly folders = new Map<string, ReadonlySet<string> | null>();

  /** `expected` is about how many names will be asked about. With 0, each answer is up to date. */
  constructor(private readonly job: Job, private readonly expected: number) {}

  private async read(folder: string): Promise<ReadonlySet<string> | null> {
    const { fs } = this.job;
    if (this.expected < LEAST_NAMES || (await fs.stat(folder, true)).size > this.expected * BYTES_PER_NAME) return null;
    return new Set(allNames(await fs.list(folder)).values().map(caseless));
  }

  /** The stat of each name that is taken. */
  async taken(folder: string, names: readonly string[]): Promise<Stats> {
    // Only the first few folders can be the ones that most names are in.
    if (!this.folders.has(folder) && this.folders.size < 4) {
      this.folders.set(folder, await this.read(folder).catch(() => null));
    }
    const listed = this.folders.get(folder);
    const allFree = listed && (listed.size === 0 || !names.some((name) => listed.has(caseless(name))));
    return allFree ? [] : await statsIn(this.job, folder, names);
  }
}
