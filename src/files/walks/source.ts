// What the kinds of walk have in common.

import { hasCode } from "../../platform/errors.ts";
import { type Version, versionOf } from "../../platform/file_reader.ts";
import type { FileSystem } from "../../platform/file_system.ts";
import type { TreeReader } from "../../platform/tree_reader.ts";
import type { Host } from "../../state/host.ts";
import { CONCEALED, FOLDER, LINK, type Listing, nameAt, type Stat } from "../../state/listing.ts";
import type { Hiding, Moves } from "../../state/walk_services.ts";
import { hiddenTest } from "../../text/match.ts";
import type { Paths } from "../../text/path.ts";
import { messageOf } from "../../text/thrown.ts";
import type { Entries } from "./entries.ts";

/** The flags that leave a walk. */
export const SHOWN_FLAGS: number = FOLDER | LINK | CONCEALED;

/** How far a walk goes. */
export interface Limits {
  readonly entries: number;
  readonly nameBytes: number;
  readonly depth: number;
}

/** The limits of every walk. */
export const LIMITS: Limits = { entries: 10_000_000, nameBytes: 2 ** 30, depth: 1000 };

const LISTED_PROBLEMS = 1000;
/** A file changed this recently may change again without its times showing it. FAT counts in steps of two seconds. */
const RACY_MS = { fine: 100, coarse: 2500 };

/** The stamp of what has to be read again to be sure of it. */
export const UNSURE = -1;

/** A positive number that changes with a file or with the entries of a folder, or `UNSURE`. */
export function stampOf(stat: Stat): number {
  return stampOfVersion(versionOf(stat));
}

/** The same for a file's version. */
export function stampOfVersion({ time, ctime, size, serial }: Version): number {
  const now = Date.now();
  const racy = time % 1000 === 0 && ctime % 10 === 0 ? RACY_MS.coarse : RACY_MS.fine;
  if (Math.abs(now - time) < racy || Math.abs(now - ctime) < racy) return UNSURE;
  const hash = Math.imul(time ^ Math.imul(size, 0x9e3779b1), 0x01000193);
  return 1 + Math.abs(ctime) + (Math.imul(hash ^ serial, 0x01000193) >>> 0);
}

/** Whether a path may have changed since it had this stamp. */
export async function hasChanged(reader: TreeReader, path: string, follow: boolean, stamp: number): Promise<boolean> {
  try {
    return stamp === UNSURE || stampOf(await reader.stat(path, follow)) !== stamp;
  } catch {
    return true;
  }
}

/** Whether an error says that something is no longer there. */
export function isGone(error: unknown): boolean {
  return hasCode(error, "ENOENT", "ENOTDIR");
}

/** What could not be read, by the folder whose reading met it. */
export class Problems {
  private readonly byFolder = new Map<string, Map<string, string>>();
  count = 0;

  add(folder: string, name: string, error: unknown): void {
    const messages = this.byFolder.get(folder) ?? new Map<string, string>();
    this.byFolder.set(folder, messages);
    if (!messages.has(name)) this.count++;
    messages.set(name, messageOf(error));
  }

  /** Forgets those of a folder, which is gone or is read again. */
  clear(folder: string): void {
    if (this.count === 0) return;
    this.count -= this.byFolder.get(folder)?.size ?? 0;
    this.byFolder.delete(folder);
  }

  /** The first messages. */
  list(): string[] {
    return this.byFolder.values().flatMap((messages) => messages.values()).take(LISTED_PROBLEMS).toArray();
  }
}

/** What a walk has at hand. */
export interface Surroundings {
  readonly reader: TreeReader;
  readonly fs: FileSystem;
  readonly host: Host;
  readonly limits: Limits;
  readonly problems: Problems;
  /** The folders whose entries are being shown. */
  watched(): readonly string[];
  /** Whether it is time to `pause`. */
  due(): boolean;
  /** Lets the findings be shown. Gives false when the work in hand is to be broken off. */
  pause(): Promise<boolean>;
  /** Says, in words, that a limit has been reached. */
  reached(limit: string): void;
}

/** One kind of walk. While one of its methods pauses, only `busy` and `entries` are used. */
export interface Source {
  /** Whether there is work left, or in hand. */
  readonly busy: boolean;
  /** Does some of it. */
  step(): Promise<void>;
  /** Looks for what has changed on the disk, which may leave new work. */
  revise(moved: Moves): Promise<void>;
  /** Gives up the work that is left. */
  stop(): void;
  /** The findings. While it is the same object with the same count, nothing has changed. */
  entries(folder: string): Entries;
}

/** Whether so many entries, or so many bytes of names, are all that a walk takes, in which case it says so. */
export function isFull({ limits, reached }: Surroundings, count: number, size: number): boolean {
  if (count >= limits.entries) reached(`the limit of ${limits.entries.toLocaleString("en")} entries`);
  else if (size >= limits.nameBytes) reached(`the limit of ${limits.nameBytes >> 20} MiB of names`);
  else return false;
  return true;
}

/** Tells whether an entry of a folder is passed over. */
export type Hides = (folder: string, listing: Listing, entry: number) => boolean;

/** Compiles the options that hide names. */
export function hidesOf({ hidden, hiddenfiles }: Hiding, paths: Paths): Hides {
  if (hidden) return () => false;
  if (hiddenfiles.join() === ".*") {
    return (_, { bytes, starts, kinds }, entry) => bytes[starts[entry]] === 46 || (kinds[entry] & CONCEALED) !== 0;
  }
  const test = hiddenTest(hiddenfiles, paths.separator);
  return (folder, listing, entry) => {
    const name = nameAt(listing, entry);
    return (listing.kinds[entry] & CONCEALED) !== 0 || test(name, paths.join(folder, name));
  };
}
