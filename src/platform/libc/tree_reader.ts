// Reads trees through `getdents64` and `statx`, with no string or object for an entry.

import { FOLDER, LINK, nameAt, type Stat, typeOf } from "../../state/listing.ts";
import { posixPaths } from "../../text/path.ts";
import { fromErrno } from "../errors.ts";
import { UNKNOWN } from "../file_system.ts";
import { type Batch, HARD_LINKED, type RegularFile, SPECIAL, type TreeReader, type Wanted } from "../tree_reader.ts";
import { AT_FDCWD, bound, checked, now, O_CLOEXEC, O_DIRECTORY, OPEN_FLAGS } from "./calls.ts";
import { cString } from "./memory.ts";
import { allocatedOf, AT_EMPTY_PATH, AT_ITSELF, AT_NO_AUTOMOUNT, modeOf, statOf, STATX_ALL } from "./statx.ts";

const CHUNK_BYTES = 65536;
const SMALLEST_RECORD = 24;
const [ENAMETOOLONG, ELOOP] = [36, 40];
/** So many characters are shorter than PATH_MAX in any script. */
const SAFE_LENGTH = 1300;
const NOT_HELD = { folder: "", fd: -1 };

/** The flags for a `d_type`, which is also the top of a mode. */
function kindOfType(type: number): number {
  return type === 8 ? 0 : type === 4 ? FOLDER : type === 10 ? LINK : type === 0 ? UNKNOWN : SPECIAL;
}

/**
 * The reader of Linux. It lists one folder at a time. Each call is first made directly, which is the quicker way but
 * loses the error, and is made again through `now` when it fails.
 */
export class LibcTreeReader implements TreeReader {
  private readonly statx = bound("statx");
  private readonly openat = bound("openat");
  private readonly getdents = bound("getdents64");
  private readonly read = bound("read");
  private readonly close = bound("close");
  private readonly words = new Uint32Array(new ArrayBuffer(256));
  private readonly room = new Uint8Array(4096);
  private held = NOT_HELD;
  private readonly noName = cString("");
  private readonly chunk = new Uint8Array(CHUNK_BYTES);
  private readonly batch = {
    count: 0,
    bytes: new Uint8Array(CHUNK_BYTES),
    starts: new Uint32Array(Math.ceil(CHUNK_BYTES / SMALLEST_RECORD) + 1),
    kinds: new Uint8Array(Math.ceil(CHUNK_BYTES / SMALLEST_RECORD)),
    used: new Float64Array(Math.ceil(CHUNK_BYTES / SMALLEST_RECORD)),
    inodes: new Float64Array(Math.ceil(CHUNK_BYTES / SMALLEST_RECORD)),
  };

  /** Makes a call about a path. One that is longer than the system takes is approached in stages. */
  private at(base: number, path: string, call: (folder: number, name: Uint8Array) => number): number {
    const result = call(base, cString(path, this.room));
    const cut = result === -ENAMETOOLONG ? path.lastIndexOf("/", SAFE_LENGTH) : 0;
    if (cut <= 0) return result;
    const stage = now("openat", base, cString(path.slice(0, cut)), O_DIRECTORY | O_CLOEXEC, 0);
    if (stage < 0) return stage;
    const further = this.at(stage, path.slice(cut + 1), call);
    now("close", stage);
    return further;
  }

  private openPath(path: string, flags: number): number {
    const fd = this.openat(AT_FDCWD, cString(path, this.room), flags, 0) as number;
    return fd >= 0 ? fd : this.at(AT_FDCWD, path, (folder, name) => now("openat", folder, name, flags, 0));
  }

  stat(path: string, follow: boolean): Stat {
    const flags = follow ? AT_NO_AUTOMOUNT : AT_ITSELF;
    if (this.statx(AT_FDCWD, cString(path, this.room), flags, STATX_ALL, this.words) !== 0) {
      checked(
        this.at(AT_FDCWD, path, (folder, name) => now("statx", folder, name, flags, STATX_ALL, this.words)),
        path,
      );
    }
    return statOf(this.words);
  }

  *list(path: string, wanted: Wanted): Generator<Batch, void> {
    const fd = checked(this.openPath(path, O_DIRECTORY | O_CLOEXEC), path);
    try {
      for (let length; (length = this.readChunk(fd, path)) > 0;) {
        this.unpack(length);
        this.complete(fd, path, wanted);
        yield this.batch;
      }
    } finally {
      this.close(fd);
    }
  }

  private readChunk(fd: number, path: string): number {
    const length = Number(this.getdents(fd, this.chunk, CHUNK_BYTES));
    return length >= 0 ? length : checked(now("getdents64", fd, this.chunk, CHUNK_BYTES), path);
  }

  /** Takes `linux_dirent64` records apart: the length is at byte 16, the type at 18 and the name from 19. */
  private unpack(length: number): void {
    const { chunk, batch: { bytes, starts, kinds } } = this;
    let count = 0;
    let to = 0;
    for (let record = 0; record < length; record += chunk[record + 16] | chunk[record + 17] << 8) {
      let at = record + 19;
      if (chunk[at] === 46 && (chunk[at + 1] === 0 || chunk[at + 1] === 46 && chunk[at + 2] === 0)) continue;
      while ((bytes[to++] = chunk[at++]) !== 0);
      kinds[count] = kindOfType(chunk[record + 18]);
      starts[++count] = to;
    }
    this.batch.count = count;
  }

  /** Puts the stat of an entry into `words`, and leaves its name in `room`. */
  private look(fd: number, entry: number, flags: number): number {
    const { room, batch: { bytes, starts } } = this;
    for (let at = starts[entry], i = 0; (room[i++] = bytes[at++]) !== 0;);
    return this.statx(fd, room, flags, STATX_ALL, this.words) as number;
  }

  /** Notes the size of the entry whose stat is in `words`, and gives the flag for hard links if it has them. */
  private measure(entry: number, device: number | null): number {
    const { words, batch } = this;
    if (words[34] * 2 ** 20 + words[35] !== device) return 0;
    batch.used[entry] = allocatedOf(words);
    // A number holds 53 bits, so the top of the inode is folded in.
    batch.inodes[entry] = ((words[9] ^ words[9] >>> 21 << 10) & 0x1fffff) * 2 ** 32 + words[8];
    return words[4] > 1 ? HARD_LINKED : 0;
  }

  /** Adds to the batch what only a stat tells. */
  private complete(fd: number, path: string, { targets, device, failed }: Wanted): void {
    const { batch, room, words } = this;
    const { count, kinds, used, inodes } = batch;
    for (let entry = 0; entry < count; entry++) {
      let kind = kinds[entry];
      used[entry] = inodes[entry] = 0;
      if (kind === UNKNOWN || device !== null && kind !== FOLDER) {
        const result = this.look(fd, entry, AT_ITSELF) && now("statx", fd, room, AT_ITSELF, STATX_ALL, words);
        if (result < 0) {
          kinds[entry] = kind & ~UNKNOWN;
          failed(nameAt(batch, entry), fromErrno(-result, posixPaths.join(path, nameAt(batch, entry))));
          continue;
        }
        kind = kindOfType(modeOf(words) >> 12);
        if (kind !== FOLDER) kind |= this.measure(entry, device);
      }
      const resolves = targets && kind & LINK && this.look(fd, entry, AT_NO_AUTOMOUNT) === 0;
      kinds[entry] = resolves && kindOfType(modeOf(words) >> 12) === FOLDER ? kind | FOLDER : kind;
    }
  }

  /** Opens a file from its folder, which spares the system the way there for all but the first. */
  private openFile(path: string): number {
    const cut = path.lastIndexOf("/") + 1;
    const folder = path.slice(0, cut);
    if (folder !== this.held.folder) {
      this.release();
      this.held = { folder, fd: this.openPath(folder, O_DIRECTORY | O_CLOEXEC) };
    }
    const fd = this.openat(this.held.fd, cString(path.slice(cut), this.room), OPEN_FLAGS.source, 0) as number;
    return fd >= 0 ? fd : this.openPath(path, OPEN_FLAGS.source);
  }

  release(): void {
    if (this.held.fd >= 0) this.close(this.held.fd);
    this.held = NOT_HELD;
  }

  open(path: string): RegularFile | null {
    const fd = this.openFile(path);
    if (fd === -ELOOP) return null;
    const { noName, words } = this;
    const looked = this.statx(checked(fd, path), noName, AT_EMPTY_PATH, STATX_ALL, words) as number &&
      now("statx", fd, noName, AT_EMPTY_PATH, STATX_ALL, words);
    const stat = statOf(words);
    if (looked === 0 && typeOf(stat) === "file") {
      return { stat, read: (buffer) => this.readFrom(fd, buffer, path), close: () => this.close(fd) };
    }
    this.close(fd);
    checked(looked, path);
    return null;
  }

  private readFrom(fd: number, buffer: Uint8Array, path: string): number {
    const length = Number(this.read(fd, buffer, buffer.length));
    return length >= 0 ? length : checked(now("read", fd, buffer, buffer.length), path);
  }
}
