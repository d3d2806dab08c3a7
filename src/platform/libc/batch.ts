// Work on many entries of one folder, in a tight loop on this thread. An entry that fails is left to the ordinary
// calls, which tell why.

import { FOLDER, LINK, type Listing, type Stat, type StatField } from "../../state/listing.ts";
import { SMALL_FILE, type Stats } from "../file_system.ts";
import { bound, checked, now, O_CLOEXEC, O_DIRECTORY, OPEN_FLAGS } from "./calls.ts";
import { cString, scratch } from "./memory.ts";
import { allocatedOf, AT_EMPTY_PATH, AT_ITSELF, fieldOf, modeOf, statOf, STATX_ALL, statxBuffer } from "./statx.ts";

function within(folder: string, work: (fd: number) => Stats): Stats {
  const fd = now("open", cString(folder), O_DIRECTORY | O_CLOEXEC, 0);
  if (fd < 0) return [];
  try {
    return work(fd);
  } finally {
    now("close", fd);
  }
}

/** As `FileSystem.column`. */
export function column(path: string, listing: Listing, from: number, to: number, field: StatField): Float64Array {
  const { bytes, starts, kinds } = listing;
  const fd = checked(now("open", cString(path), O_DIRECTORY | O_CLOEXEC, 0), path);
  const statx = bound("statx");
  const values = new Float64Array(to - from);
  const words = statxBuffer();
  const name = new Uint8Array(4096);
  for (let entry = from; entry < to; entry++) {
    if (kinds[entry] & (FOLDER | LINK)) continue;
    for (let at = starts[entry], i = 0; (name[i++] = bytes[at++]) !== 0;);
    if (statx(fd, name, AT_ITSELF, STATX_ALL, words) === 0) values[entry - from] = fieldOf(words, field);
  }
  now("close", fd);
  return values;
}

/** As `FileSystem.statAll`. */
export function statAll(folder: string, names: readonly string[]): Stats {
  const [statx, words, room] = [bound("statx"), statxBuffer(), scratch(256)];
  return within(
    folder,
    (fd) =>
      names.map((name) =>
        statx(fd, cString(name, room), AT_ITSELF, STATX_ALL, words) === 0 ? statOf(words) : undefined
      ),
  );
}

/** Copies small files from one open folder to another. */
class Copier {
  private readonly openat = bound("openat");
  private readonly statx = bound("statx");
  private readonly copyRange = bound("copy_file_range");
  private readonly close = bound("close");
  private readonly words = statxBuffer();
  private readonly room = scratch(256);
  private readonly noName = cString("");

  constructor(private readonly from: number, private readonly to: number, private readonly modes: boolean) {}

  copyAll(names: readonly string[]): Stats {
    const copies: (Stat | undefined)[] = [];
    for (const text of names) {
      const name = cString(text, this.room);
      const source = this.openat(this.from, name, OPEN_FLAGS.source, 0) as number;
      const made = source >= 0 && this.look(source) && isPlain(this.words) ? this.create(source, name) : undefined;
      if (source >= 0) this.close(source);
      // What stopped this file, such as a full disk, would stop the next.
      if (made === null) break;
      copies.push(made);
    }
    return copies;
  }

  /** Puts an open file's stat into `words`. */
  private look(fd: number): boolean {
    return this.statx(fd, this.noName, AT_EMPTY_PATH, STATX_ALL, this.words) === 0;
  }

  private create(source: number, name: Uint8Array): Stat | null {
    const mode = modeOf(this.words);
    const size = fieldOf(this.words, "size");
    const target = this.openat(this.to, name, OPEN_FLAGS.create, this.modes ? mode & 0o777 | 0o200 : 0o666) as number;
    if (target < 0) return null;
    const filled = Number(this.copyRange(source, null, target, null, size, 0)) === size || pour(source, target, size);
    const whole = filled && this.look(target) &&
      (!this.modes || modeOf(this.words) === mode || now("fchmod", target, mode & 0o777) === 0 && this.look(target));
    if (this.close(target) === 0 && whole) return statOf(this.words);
    now("unlinkat", this.to, name, 0);
    return null;
  }
}

/** Whether it is a regular file without special mode bits, with some data, and without holes. */
function isPlain(words: Uint32Array): boolean {
  const size = fieldOf(words, "size");
  return modeOf(words) >> 9 === 0o100 && size > 0 && size <= Math.min(SMALL_FILE, allocatedOf(words));
}

/** For two file systems between which the kernel does not copy. */
function pour(source: number, target: number, size: number): boolean {
  const bytes = scratch(size);
  return now("pread", source, bytes, size, 0) === size && now("pwrite", target, bytes, size, 0) === size;
}

/** As `FileSystem.copyAll`. */
export function copyAll(from: string, to: string, names: readonly string[], modes: boolean): Stats {
  return within(from, (source) => within(to, (target) => new Copier(source, target, modes).copyAll(names)));
}
