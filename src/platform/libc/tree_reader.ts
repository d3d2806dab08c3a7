// Reads trees through `getdents64` and `statx`, with no string or object for an entry.

import { FOLDER, LINK, nameAt, type Stat } from "../../state/listing.ts";
import { posixPaths } from "../../text/path.ts";
import { fromErrno } from "../errors.ts";
import { UNKNOWN } from "../file_system.ts";
import { type Batch, HARD_LINKED, SPECIAL, type TreeReader, type Wanted } from "../tree_reader.ts";
import { bound, checked, lastError, now, O_CLOEXEC, O_DIRECTORY } from "./calls.ts";
import { openAt, reach } from "./reach.ts";
import { allocatedOf, AT_ITSELF, AT_NO_AUTOMOUNT, modeOf, statOf, STATX_ALL } from "./statx.ts";

const CHUNK_BYTES = 65536;
const SMALLEST_RECORD = 24;
const EINTR = 4;

/** The flags for a `d_type`, which is also the top of a mode. */
function kindOfType(type: number): number {
  return type === 8 ? 0 : type === 4 ? FOLDER : type === 10 ? LINK : type === 0 ? UNKNOWN : SPECIAL;
}

/** The reader of Linux. It lists one folder at a time. */
export class LibcTreeReader implements TreeReader {
  private readonly statx = bound("statx");
  private readonly words = new Uint32Array(new ArrayBuffer(256));
  private readonly room = new Uint8Array(4096);
  private readonly chunk = new Uint8Array(CHUNK_BYTES);
  private readonly batch = {
    count: 0,
    bytes: new Uint8Array(CHUNK_BYTES),
    starts: new Uint32Array(Math.ceil(CHUNK_BYTES / SMALLEST_RECORD) + 1),
    kinds: new Uint8Array(Math.ceil(CHUNK_BYTES / SMALLEST_RECORD)),
    used: new Float64Array(Math.ceil(CHUNK_BYTES / SMALLEST_RECORD)),
    inodes: new Float64Array(Math.ceil(CHUNK_BYTES / SMALLEST_RECORD)),
  };

  stat(path: string, follow: boolean): Stat {
    const flags = follow ? AT_NO_AUTOMOUNT : AT_ITSELF;
    checked(reach(path, (folder, name) => now("statx", folder, name, flags, STATX_ALL, this.words)), path);
    return statOf(this.words);
  }

  *list(path: string, _stat: Stat, wanted: Wanted): Generator<Batch, void> {
    const fd = checked(openAt(path, O_DIRECTORY | O_CLOEXEC), path);
    try {
      for (let length; (length = checked(now("getdents64", fd, this.chunk, CHUNK_BYTES), path)) > 0;) {
        this.unpack(length);
        this.complete(fd, path, wanted);
        yield this.batch;
      }
    } finally {
      now("close", fd);
    }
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

  /** Puts the stat of an entry into `words`. Gives the error's number, or 0. */
  private look(fd: number, entry: number, flags: number): number {
    const { room, batch: { bytes, starts } } = this;
    for (let at = starts[entry], i = 0; (room[i++] = bytes[at++]) !== 0;);
    while (this.statx(fd, room, flags, STATX_ALL, this.words) !== 0) if (lastError() !== EINTR) return lastError();
    return 0;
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
    const { batch, words } = this;
    const { count, kinds, used, inodes } = batch;
    for (let entry = 0; entry < count; entry++) {
      let kind = kinds[entry];
      used[entry] = inodes[entry] = 0;
      if (kind === UNKNOWN || device !== null && kind !== FOLDER) {
        const errno = this.look(fd, entry, AT_ITSELF);
        if (errno !== 0) {
          kinds[entry] = kind & ~UNKNOWN;
          failed(nameAt(batch, entry), fromErrno(errno, posixPaths.join(path, nameAt(batch, entry))));
          continue;
        }
        kind = kindOfType(modeOf(words) >> 12);
        if (kind !== FOLDER) kind |= this.measure(entry, device);
      }
      const resolves = targets && kind & LINK && this.look(fd, entry, AT_NO_AUTOMOUNT) === 0;
      kinds[entry] = resolves && kindOfType(modeOf(words) >> 12) === FOLDER ? kind | FOLDER : kind;
    }
  }
}
