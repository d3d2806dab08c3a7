// Reading a folder through `getdents64`.

import { FOLDER, LINK, type Listing } from "../../state/listing.ts";
import { type AtOnce, UNKNOWN } from "../file_system.ts";
import { type Caller, checked, O_CLOEXEC, O_DIRECTORY } from "./calls.ts";
import { cString } from "./memory.ts";

const ENOENT = 2;

/** A listing that grows as `getdents64` delivers. */
class Columns {
  count = 0;
  bytes = new Uint8Array(4096);
  starts = new Uint32Array(257);
  kinds = new Uint8Array(256);

  private reserve(length: number): void {
    const grown = <T extends Uint8Array | Uint32Array>(old: T, made: T): T => {
      made.set(old);
      return made;
    };
    const entries = this.count + Math.ceil(length / 24);
    if (entries > this.kinds.length) {
      this.kinds = grown(this.kinds, new Uint8Array(2 * entries));
      this.starts = grown(this.starts, new Uint32Array(2 * entries + 1));
    }
    const bytes = this.starts[this.count] + length;
    if (bytes > this.bytes.length) this.bytes = grown(this.bytes, new Uint8Array(2 * bytes));
  }

  /** Adds `linux_dirent64` records: the length is at byte 16, the type at 18 and the name from 19. */
  add(chunk: Uint8Array, length: number): void {
    this.reserve(length);
    const { bytes, starts, kinds } = this;
    let { count } = this;
    let to = starts[count];
    for (let record = 0; record < length; record += chunk[record + 16] | chunk[record + 17] << 8) {
      let at = record + 19;
      if (chunk[at] === 46 && (chunk[at + 1] === 0 || chunk[at + 1] === 46 && chunk[at + 2] === 0)) continue;
      while ((bytes[to++] = chunk[at++]) !== 0);
      const type = chunk[record + 18];
      kinds[count] = type === 4 ? FOLDER : type === 10 ? LINK : type === 0 ? UNKNOWN : 0;
      starts[++count] = to;
    }
    this.count = count;
  }

  listing(): Listing {
    const { count, bytes, starts, kinds } = this;
    return {
      count,
      bytes: bytes.subarray(0, starts[count]),
      starts: starts.subarray(0, count + 1),
      kinds: kinds.subarray(0, count),
    };
  }
}

/**
 * How much `getdents64` has delivered. A folder that is removed while it is open just ends, as it does for `readdir`.
 * The error would say that the path is gone, though another folder may have taken its place.
 */
function delivered(result: number, path: string): number {
  return result === -ENOENT ? 0 : checked(result, path);
}

/** As `FileSystem.list`. */
export async function list(call: Caller, path: string, atOnce?: AtOnce): Promise<Listing> {
  const fd = checked(await call("open", cString(path), O_DIRECTORY | O_CLOEXEC, 0), path);
  try {
    const columns = new Columns();
    let [chunk, spare] = [new Uint8Array(Math.min(1 << 27, 2 * (atOnce?.bytes ?? 4096))), new Uint8Array(1024)];
    const first = call("getdents64", fd, chunk, chunk.length);
    atOnce?.meanwhile();
    for (let length = delivered(await first, path); length > 0;) {
      // The kernel fills one buffer while the other is read.
      if (length > chunk.length / 2 && spare.length < 131072) {
        spare = new Uint8Array(Math.min(131072, 4 * chunk.length));
      }
      const next = call("getdents64", fd, spare, spare.length);
      columns.add(chunk, length);
      length = delivered(await next, path);
      [chunk, spare] = [spare, chunk];
    }
    return columns.listing();
  } finally {
    call("close", fd);
  }
}
