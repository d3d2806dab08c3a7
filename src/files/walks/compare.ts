// Compares entries of two folders by what they hold, as `diff -r --no-dereference` does.

import { ignoring } from "../../platform/errors.ts";
import type { FileSystem, OpenFile } from "../../platform/file_system.ts";
import { allNames, type Stat, typeOf } from "../../state/listing.ts";
import type { Paths } from "../../text/path.ts";
import { messageOf } from "../../text/thrown.ts";
import { withFile } from "../io.ts";

const CHUNK_BYTES = 1 << 18;

/** Fills a buffer, unless the file ends first, and gives how much it holds. */
async function fill(file: OpenFile, buffer: Uint8Array): Promise<number> {
  let length = 0;
  for (let read = 1; length < buffer.length && read > 0; length += read) {
    read = await file.read(buffer.subarray(length));
  }
  return length;
}

/** One comparison. What cannot be read counts as different, since nothing shows it to be the same. */
export class Comparison {
  readonly problems: string[] = [];
  private readonly words = [new Int32Array(CHUNK_BYTES / 4), new Int32Array(CHUNK_BYTES / 4)];
  private readonly bytes = this.words.map(({ buffer }) => new Uint8Array(buffer));

  constructor(
    private readonly fs: FileSystem,
    private readonly paths: Paths,
    private readonly cancelled: () => boolean,
  ) {}

  /** Whether `other` lacks a name of `folder`, or holds something else under it. */
  async differs(folder: string, other: string, name: string): Promise<boolean> {
    const { fs, paths } = this;
    const [ours, theirs] = [paths.join(folder, name), paths.join(other, name)];
    try {
      const own = await fs.stat(ours, false);
      const counterpart = await fs.stat(theirs, false).catch(ignoring("ENOENT", "ENOTDIR"));
      return !counterpart || !await this.same(ours, theirs, own, counterpart);
    } catch (error) {
      this.problems.push(messageOf(error));
      return true;
    }
  }

  private async same(ours: string, theirs: string, own: Stat, counterpart: Stat): Promise<boolean> {
    const { fs } = this;
    const type = typeOf(own);
    if (type !== typeOf(counterpart) || this.cancelled()) return false;
    if (ours === theirs) return true;
    if (type === "link") return await fs.readLink(ours) === await fs.readLink(theirs);
    if (type === "folder") return await this.sameFolders(ours, theirs);
    // FIFOs, sockets and devices have no contents to compare.
    if (type !== "file") return false;
    // The files of /proc give their size as 0.
    if (own.size !== counterpart.size && own.size > 0 && counterpart.size > 0) return false;
    return await withFile(fs, ours, "source", (a) => withFile(fs, theirs, "source", (b) => this.sameBytes(a, b)));
  }

  private async sameFolders(ours: string, theirs: string): Promise<boolean> {
    const names = allNames(await this.fs.list(ours));
    if (names.length !== (await this.fs.list(theirs)).count) return false;
    for (const name of names) if (await this.differs(ours, theirs, name)) return false;
    return true;
  }

  private async sameBytes(ours: OpenFile, theirs: OpenFile): Promise<boolean> {
    const [a, b] = this.words;
    while (!this.cancelled()) {
      const length = await fill(ours, this.bytes[0]);
      if (length !== await fill(theirs, this.bytes[1])) return false;
      for (const bytes of this.bytes) bytes.fill(0, length, length + 3);
      for (let at = (length + 3 >> 2) - 1; at >= 0; at--) if (a[at] !== b[at]) return false;
      if (length < CHUNK_BYTES) return true;
    }
    return false;
  }
}
