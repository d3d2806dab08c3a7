// Work on many entries of one folder, in a tight loop on this thread. An entry that fails is left to the ordinary
// calls, which tell why.

import { FOLDER, LINK, type Listing, type Stat, type StatField } from "../../state/listing.ts";
import { decode } from "../../text/bytes.ts";
import { ACCESS_ACL, type CopyStyle, DEFAULT_ACL, type Found, isPlain, type Stats } from "../file_system.ts";
import { ATTRIBUTES_MAX } from "./attributes.ts";
import { bound, checked, now, O_CLOEXEC, O_DIRECTORY, OPEN_FLAGS, RENAME_NOREPLACE } from "./calls.ts";
import { cString, scratch } from "./memory.ts";
import { AT_EMPTY_PATH, AT_ITSELF, fieldOf, statOf, STATX_ALL, statxBuffer, timespecs } from "./statx.ts";

function within<T>(folder: string, otherwise: T, work: (fd: number) => T): T {
  const fd = now("open", cString(folder), O_DIRECTORY | O_CLOEXEC, 0);
  if (fd < 0) return otherwise;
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
    [],
    (fd) =>
      names.map((name) =>
        statx(fd, cString(name, room), AT_ITSELF, STATX_ALL, words) === 0 ? statOf(words) : undefined
      ),
  );
}

/** As `FileSystem.renameAll`. */
export function renameAll(from: string, to: string, names: readonly string[], newNames: readonly string[]): number {
  const [rename, room, newRoom] = [bound("renameat2"), scratch(256), scratch(256)];
  return within(from, 0, (source) =>
    within(to, 0, (target) => {
      const failed = names.findIndex((name, i) =>
        rename(source, cString(name, room), target, cString(newNames[i], newRoom), RENAME_NOREPLACE) !== 0
      );
      return failed < 0 ? names.length : failed;
    }));
}

const SYNC_FILE_RANGE_WRITE = 2;

let nameList: Uint8Array | undefined;

/** The names of an open file's extended attributes, with NUL after each. */
function attributesOf(fd: number): string {
  nameList ??= new Uint8Array(ATTRIBUTES_MAX);
  const flistxattr = bound("flistxattr");
  if (flistxattr(fd, null, 0n) as number <= 0) return "";
  return decode(nameList.subarray(0, Math.max(0, Number(flistxattr(fd, nameList, nameList.length)))));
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
  /** The copies that are still open, to be synced together, each with its place in the batch. */
  private readonly unsynced: [place: number, fd: number][] = [];

  constructor(private readonly from: number, private readonly to: number, private readonly style: CopyStyle) {}

  copyAll(files: readonly Found[]): Stats {
    const copies: (Stat | undefined)[] = [];
    // Each copy would inherit an ACL that its original lacks.
    if (this.style.modes && attributesOf(this.to).includes(DEFAULT_ACL)) return copies;
    for (const file of files) {
      const name = cString(file.name, this.room);
      const source = this.openat(this.from, name, OPEN_FLAGS.source, 0) as number;
      const stat = source >= 0 && this.look(source);
      const suits = stat && isPlain(stat) && !this.hasAttributes(source);
      const made = suits ? this.create(source, stat, name, copies.length) : undefined;
      if (source >= 0) this.close(source);
      // What stopped this file, such as a full disk, would stop the next.
      if (made === null) break;
      copies.push(made);
    }
    for (const [place, fd] of this.unsynced) {
      const synced = now("fsync", fd) === 0;
      if (this.close(fd) === 0 && synced) continue;
      now("unlinkat", this.to, cString(files[place].name), 0);
      copies[place] = undefined;
    }
    return copies;
  }

  private hasAttributes(fd: number): boolean {
    const names = attributesOf(fd);
    return this.style.attributes ? names !== "" : names.includes(ACCESS_ACL);
  }

  private look(fd: number): Stat | null {
    return this.statx(fd, this.noName, AT_EMPTY_PATH, STATX_ALL, this.words) === 0 ? statOf(this.words) : null;
  }

  private fill(source: number, target: number, size: number): boolean {
    // Files in /proc state no size, and are left to a route that reads to the end.
    if (size === 0) return now("pread", source, scratch(1), 1, 0) === 0;
    if (this.copyRange(source, null, target, null, BigInt(size), 0) === size) return true;
    // Between two file systems the kernel may not copy.
    const bytes = scratch(size);
    return now("pread", source, bytes, size, 0) === size && now("pwrite", target, bytes, size, 0) === size;
  }

  /** Gives a copy what the style asks for, and gives its stat. */
  private finish(target: number, original: Stat): Stat | null {
    const { modes, times, owner } = this.style;
    if (times && now("futimens", target, timespecs(original)) !== 0) return null;
    const made = this.look(target);
    const needsOwner = owner && (made?.uid !== original.uid || made.gid !== original.gid);
    const needsMode = modes && made?.mode !== original.mode;
    if (needsOwner && now("fchown", target, original.uid | 0, original.gid | 0) !== 0) return null;
    if (needsMode && now("fchmod", target, original.mode & 0o777) !== 0) return null;
    return needsOwner || needsMode ? this.look(target) : made;
  }

  private create(source: number, original: Stat, name: Uint8Array, place: number): Stat | null {
    const target = this.openat(this.to, name, OPEN_FLAGS.create, original.mode & 0o777) as number;
    if (target < 0) return null;
    const made = this.fill(source, target, original.size) ? this.finish(target, original) : null;
    if (made && this.style.durable) {
      now("sync_file_range", target, 0, 0, SYNC_FILE_RANGE_WRITE);
      this.unsynced.push([place, target]);
      return made;
    }
    if (this.close(target) === 0 && made) return made;
    now("unlinkat", this.to, name, 0);
    return null;
  }
}

/** As `FileSystem.copyAll`. */
export function copyAll(from: string, to: string, files: readonly Found[], style: CopyStyle): Stats {
  return within(from, [], (source) => within(to, [], (target) => new Copier(source, target, style).copyAll(files)));
}
