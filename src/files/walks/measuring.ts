// Measures folders on behalf of a walk that runs on another thread.

import type { Batch, TreeReader } from "../../platform/tree_reader.ts";
import { typeOf } from "../../state/listing.ts";
import { Entries } from "./entries.ts";
import { stampOf } from "./source.ts";

/** Folders whose own entries are to be measured, as far as they are on a device. */
export interface Errand {
  readonly paths: readonly string[];
  readonly device: number;
}

/** The entries of an errand's folders, one folder after the other. */
export interface Measures {
  readonly entries: Entries;
  /** For each folder, where its entries end, the bytes of its own blocks, and its stamp or `LEFT`. */
  readonly ends: Uint32Array;
  readonly blocks: Float64Array;
  readonly stamps: Float64Array;
}

/** In place of a stamp: something is unusual about the folder, so it is left to the walk itself. */
export const LEFT = 0;

/** A thread that is on an errand. */
export interface Measurer {
  readonly result: Promise<Measures>;
  stop(): void;
}

/** The further threads that a walk may use. */
export interface Measurers {
  readonly most: number;
  start(errand: Errand): Measurer;
}

/** Adds a batch with its bytes as values and its inodes as marks, until there are `room` entries. */
export function addMeasured(into: Entries, batch: Batch, room: number): void {
  const { count, bytes, starts, kinds, used, inodes } = batch;
  const taken = Math.max(0, Math.min(count, room - into.count));
  into.addRange({ count, bytes, starts, kinds, values: used, marks: inodes }, { first: 0, count: taken });
}

/** Carries out an errand. */
export async function measureFolders(
  { paths, device }: Errand,
  reader: TreeReader,
  cancelled: () => boolean,
): Promise<Measures> {
  const entries = new Entries(true, 32 * paths.length);
  const ends = new Uint32Array(paths.length);
  const blocks = new Float64Array(paths.length);
  const stamps = new Float64Array(paths.length).fill(LEFT);
  const failed = (_name: string, error: unknown): never => {
    throw error;
  };
  for (let at = 0; at < paths.length && !cancelled(); at++) {
    const first = entries.count;
    try {
      const stat = await reader.stat(paths[at], false);
      if (typeOf(stat) === "folder" && stat.device === device) {
        const stamp = stampOf(stat);
        for await (const batch of reader.list(paths[at], stat, { targets: true, device, failed })) {
          if (cancelled()) break;
          addMeasured(entries, batch, Infinity);
        }
        blocks[at] = stat.allocated;
        stamps[at] = stamp;
      }
    } catch {
      // The walk meets the same error, and tells of it.
      entries.count = first;
    }
    ends[at] = entries.count;
  }
  return { entries, ends, blocks, stamps };
}
