// Reads trees through Deno's own calls, with no promise for an entry and no new memory for a folder.

import { allNames, FOLDER, LINK, type Stat } from "../../state/listing.ts";
import { encode } from "../../text/bytes.ts";
import type { Paths } from "../../text/path.ts";
import type { FileSystem } from "../file_system.ts";
import { type Batch, HARD_LINKED, leadsToFolder, SPECIAL, type TreeReader, type Wanted } from "../tree_reader.ts";
import { attempt, attemptNow } from "./attempts.ts";
import { LARGE_BYTES, type Names, readNames } from "./listing.ts";
import { allocatedOf } from "./stat.ts";

const BATCH_ENTRIES = 2000;
const BATCH_BYTES = 65536;
/** The most bytes that one unit of a string becomes. */
const UNIT_BYTES = 3;

/** Writes a name and its NUL, and gives the place after them. */
function writeName(bytes: Uint8Array, from: number, name: string): number {
  let seen = 0;
  for (let i = 0; i < name.length; i++) {
    const unit = name.charCodeAt(i);
    bytes[from + i] = unit;
    seen |= unit;
  }
  let end = from + name.length;
  if (seen > 127) {
    const encoded = encode(name);
    bytes.set(encoded, from);
    end = from + encoded.length;
  }
  bytes[end] = 0;
  return end + 1;
}

/** The reader of every system. It lists one folder at a time. */
export class PortableTreeReader implements TreeReader {
  private readonly batch = {
    count: 0,
    bytes: new Uint8Array(BATCH_BYTES),
    starts: new Uint32Array(BATCH_ENTRIES + 1),
    kinds: new Uint8Array(BATCH_ENTRIES),
    used: new Float64Array(BATCH_ENTRIES),
    inodes: new Float64Array(BATCH_ENTRIES),
  };

  constructor(private readonly fs: FileSystem, private readonly paths: Paths) {}

  stat(path: string, follow: boolean): Promise<Stat> {
    return this.fs.stat(path, follow);
  }

  async *list(path: string, { size }: Stat, wanted: Wanted): AsyncGenerator<Batch, void> {
    const { batch } = this;
    const listed = await this.namesIn(path, size);
    for (let first = 0; first < listed.names.length; first += batch.count) {
      this.fill(listed, first);
      if (wanted.device !== null) this.measure(path, listed.names, first, wanted);
      for (let entry = 0; wanted.targets && entry < batch.count; entry++) {
        if (!(batch.kinds[entry] & LINK)) continue;
        if (await leadsToFolder(this, this.paths.join(path, listed.names[first + entry]))) batch.kinds[entry] |= FOLDER;
      }
      yield batch;
    }
  }

  private async namesIn(path: string, size: number): Promise<Names> {
    // Deno tells neither of hidden files nor of drives.
    if (Deno.build.os === "windows") {
      const listing = await this.fs.list(path);
      return { names: allNames(listing), kinds: listing.kinds };
    }
    return await attempt([path], () => readNames(path, size <= LARGE_BYTES));
  }

  /** Puts as many entries from `first` into the batch as it holds. */
  private fill(listed: Names, first: number): void {
    const { bytes, starts, kinds } = this.batch;
    const most = Math.min(BATCH_ENTRIES, listed.names.length - first);
    let count = 0;
    for (; count < most; count++) {
      const name = listed.names[first + count];
      if (starts[count] + UNIT_BYTES * name.length >= BATCH_BYTES) break;
      starts[count + 1] = writeName(bytes, starts[count], name);
      kinds[count] = listed.kinds[first + count];
    }
    this.batch.count = count;
  }

  /** Adds to the batch what only a stat tells. */
  private measure(folder: string, names: readonly string[], first: number, { device, failed }: Wanted): void {
    const { count, kinds, used, inodes } = this.batch;
    for (let entry = 0; entry < count; entry++) {
      used[entry] = inodes[entry] = 0;
      if (kinds[entry] & FOLDER) continue;
      const name = names[first + entry];
      let info: Deno.FileInfo;
      try {
        info = attemptNow(this.paths.join(folder, name), Deno.lstatSync);
      } catch (error) {
        failed(name, error);
        continue;
      }
      kinds[entry] |= info.isSymlink ? LINK : info.isDirectory ? FOLDER : info.isFile ? 0 : SPECIAL;
      if (info.dev !== device || info.isDirectory) continue;
      used[entry] = allocatedOf(info);
      inodes[entry] = info.ino ?? 0;
      if ((info.nlink ?? 1) > 1) kinds[entry] |= HARD_LINKED;
    }
  }
}
