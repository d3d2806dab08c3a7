// Files are built under a hidden name and renamed when whole. Notes of those names let a later run clear up after a kill.

import { randomId, readAt, statIfAny, withFile } from "../files/io.ts";
import type { DataFolder } from "../persist/data_folder.ts";
import { ignoring } from "../platform/errors.ts";
import type { FileSystem, OpenFile } from "../platform/file_system.ts";
import { withLongPaths } from "../platform/long_paths.ts";
import { allNames, typeOf } from "../state/listing.ts";
import { decode, encode } from "../text/bytes.ts";
import type { Paths } from "../text/path.ts";

/** Removes a tree that dlf itself made, read-only folders included, without following links. */
export async function discard(files: FileSystem, paths: Paths, path: string): Promise<void> {
  const fs = withLongPaths(files);
  const stat = await statIfAny(fs, path);
  if (!stat) return;
  if (typeOf(stat) !== "folder") return await fs.unlink(path);
  if ((stat.mode & 0o700) !== 0o700) await fs.chmod(path, 0o700);
  for (const name of allNames(await fs.list(path))) await discard(fs, paths, paths.join(path, name));
  await fs.rmdir(path);
}

/** The hidden names of one operation. Its note stays locked for as long as the operation lives. */
export class Staging {
  private readonly id = randomId();
  private readonly used = new Set<string>();
  private note: OpenFile | null = null;

  constructor(private readonly data: DataFolder) {}

  /** A free name in a folder to build something under. The name before it there must have been used up. */
  async pathIn(folder: string): Promise<string> {
    const { fs, host: { paths } } = this.data;
    const path = paths.join(folder, `.dlf-${this.id}.part`);
    if (this.used.has(path)) await discard(fs, paths, path);
    else {
      this.used.add(path);
      // A data folder that is full or read-only must not stop the operation.
      await this.write(path).catch(() => {});
    }
    return path;
  }

  /** Gives up a hidden name that holds something of the person's, so that nothing removes it. */
  async abandon(path: string): Promise<void> {
    this.used.delete(path);
    await this.note?.truncate(0);
  }

  private async write(path: string): Promise<void> {
    if (!this.note) {
      this.note = await this.data.fs.open(
        this.data.host.paths.join(await this.data.own("pending"), this.id),
        "update",
        0o600,
      );
      await this.note.lock(true);
    }
    await this.note.write(encode(`${path}\0`));
  }

  /** Removes what is left under the hidden names. The note stays when that fails, for a later run. */
  async close(): Promise<void> {
    const { fs, host: { paths } } = this.data;
    try {
      for (const path of this.used) await discard(fs, paths, path);
      if (this.note) await fs.unlink(this.data.path("dlf", "pending", this.id)).catch(ignoring("ENOENT"));
    } finally {
      await this.note?.close();
    }
  }
}

/** Removes the leftovers of operations whose process is gone. */
export async function sweep(data: DataFolder): Promise<void> {
  const { fs, host: { paths } } = data;
  const listing = await fs.list(data.path("dlf", "pending")).catch(() => null);
  for (const id of listing ? allNames(listing) : []) {
    const note = data.path("dlf", "pending", id);
    await withFile(fs, note, "update", async (file) => {
      const { size, time } = await file.stat();
      // An empty note may be one whose writer is about to lock it.
      if (size === 0 && Date.now() - time < 60_000 || !await file.lock(false)) return;
      for (const path of decode(await readAt(file, 0, size)).split("\0")) {
        if (paths.isAbsolute(path) && paths.name(path) === `.dlf-${id}.part`) await discard(fs, paths, path);
      }
      await fs.unlink(note);
    }, 0o600).catch(() => {});
  }
}
