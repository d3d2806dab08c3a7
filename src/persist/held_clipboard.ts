// The clipboard as this instance holds it in memory: when it cannot be stored, and when it is slow to read again.

import { hasCode } from "../platform/errors.ts";
import { tidyHeap } from "../platform/heap.ts";
import type { Clipboard, StoreChange, Stored } from "../state/store_services.ts";
import { messageOf } from "../text/thrown.ts";
import type { DataFolder } from "./data_folder.ts";
import { type Part, readStored, sameClipboard, store } from "./store.ts";

/** From this many paths on, a stored clipboard is read again only when its files have changed. */
const LARGE = 5000;

/** Reads and writes what is shared, with the clipboard from memory for as long as nobody stores another. */
export class HeldClipboard {
  private held: { readonly clipboard: Clipboard; readonly stamp: string } | null = null;

  constructor(private readonly data: DataFolder) {}

  /** What any change to the clipboard's files would alter. */
  private async stamp(): Promise<string> {
    const stats = ["files", "files0"].map((name) => this.data.fs.stat(this.data.path(name), true).catch(() => null));
    return (await Promise.all(stats)).map((stat) => stat && `${stat.inode} ${stat.size} ${stat.ctime}`).join();
  }

  private async current(): Promise<Clipboard | undefined> {
    const { held } = this;
    if (held && held.stamp !== await this.stamp() && this.held === held) this.held = null;
    return this.held?.clipboard;
  }

  async read(parts: readonly Part[]): Promise<Stored> {
    const clipboard = parts.includes("clipboard") ? await this.current() : undefined;
    if (!clipboard) return await readStored(this.data, parts);
    return { ...await readStored(this.data, parts.filter((part) => part !== "clipboard")), clipboard };
  }

  async change(change: StoreChange): Promise<Stored> {
    if (change.kind !== "clipboard") return await store(this.data, change);
    const { clipboard, ifStill } = change;
    const current = await this.current();
    if (current && ifStill && !sameClipboard(current, ifStill)) return { clipboard: current, problems: [] };
    try {
      const stored = await store(this.data, current ? { kind: "clipboard", clipboard } : change, !current);
      const isLarge = stored.clipboard!.paths.size >= LARGE;
      this.held = isLarge ? { clipboard: stored.clipboard!, stamp: await this.stamp() } : null;
      // The paths were gathered from a selection, and the paste that follows needs the room.
      if (isLarge) await tidyHeap();
      return stored;
    } catch (error) {
      if (!hasCode(error, "ENOSPC", "EDQUOT", "EROFS", "EACCES", "EPERM", "EFBIG")) throw error;
      this.held = { clipboard, stamp: await this.stamp() };
      const problem = `the clipboard is in memory, for this dlf alone: ${messageOf(error)}`;
      return { clipboard, problems: clipboard.paths.size > 0 ? [problem] : [] };
    }
  }
}
