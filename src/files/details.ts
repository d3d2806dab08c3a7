// What is shown about the rows on screen.

import type { FileSystem } from "../platform/file_system.ts";
import { accountRow, after } from "../platform/runtime.ts";
import type { Host } from "../state/host.ts";
import { type Details, type Stat, typeOf } from "../state/listing.ts";
import { messageOf } from "../text/thrown.ts";
import { countEntries } from "./columns.ts";
import { pooled } from "./io.ts";

const PATIENCE_MS = 1000;

/** Reads details, and knows the accounts of the machine. */
export class DetailReader {
  private readonly names: Record<string, Record<number, string>> = { passwd: {}, group: {} };
  /** Reads that have not ended. A hung one is not started again, which would use up the threads. */
  private readonly pending = new Map<string, Promise<Details>>();

  constructor(private readonly fs: FileSystem, private readonly host: Host) {}

  private nameOf(file: "passwd" | "group", id: number): string {
    if (id < 0) return "";
    const fallback = file === "passwd" && id === this.host.uid ? this.host.user : String(id);
    return this.names[file][id] ??= accountRow(file, 2, String(id))[0] ?? fallback;
  }

  /** The home folder of a user, or "". */
  async homeOf(user: string): Promise<string> {
    const { host, fs } = this;
    if (user === host.user) return host.home;
    const listed = accountRow("passwd", 0, user)[5];
    if (listed || host.os === "linux") return listed ?? "";
    // macOS and Windows keep their accounts elsewhere, and the homes side by side.
    const beside = host.paths.join(host.paths.parent(host.home), user);
    return await fs.stat(beside, true).then(() => beside, () => "");
  }

  private of(stat: Stat | null, target: string | null, error: string, count: number | null): Details {
    const [user, group] = stat ? [this.nameOf("passwd", stat.uid), this.nameOf("group", stat.gid)] : ["", ""];
    return { stat, target, error, user, group, count };
  }

  private async one(path: string, counts: boolean): Promise<Details> {
    const { fs } = this;
    let stat: Stat | null = null;
    let target: string | null = null;
    try {
      stat = await fs.stat(path, false);
      if (typeOf(stat) === "link") {
        target = await fs.readLink(path);
        stat = await fs.stat(path, true);
      }
    } catch (error) {
      return this.of(stat, target, messageOf(error) + (target === null ? "" : ` (a link to ${target})`), null);
    }
    return this.of(stat, target, "", counts && typeOf(stat) === "folder" ? await countEntries(fs, path) : null);
  }

  /** The details of files. An entry that does not answer, such as a hung mount, says so. */
  async read(paths: readonly string[], counts: boolean): Promise<Details[]> {
    const { parent, name } = this.host.paths;
    const together = this.fs.statAll && paths.length > 0 && paths.every((path) => parent(path) === parent(paths[0]));
    const stats = together ? await this.fs.statAll!(parent(paths[0]), paths.map(name)) : [];
    const known = stats.map((stat) => {
      const type = stat && typeOf(stat);
      return !stat || type === "link" || counts && type === "folder" ? null : this.of(stat, null, "", null);
    });
    const unknown = paths.filter((_, i) => !known[i]);
    const fetched = unknown.length > 0 ? await this.oneByOne(unknown, counts) : [];
    let next = 0;
    return paths.map((_, i) => known[i] ?? fetched[next++]);
  }

  private oneByOne(paths: readonly string[], counts: boolean): Promise<Details[]> {
    let late = false;
    const deadline = Promise.withResolvers<null>();
    after(PATIENCE_MS, () => {
      late = true;
      deadline.resolve(null);
    });
    return pooled(paths, 4, async (path) => {
      const hung = this.pending.get(path);
      const reading = hung ??
        (late && this.pending.size > 8 ? null : this.one(path, counts).finally(() => this.pending.delete(path)));
      if (reading) this.pending.set(path, reading);
      const patience = late
        ? new Promise<null>((resolve) => after(PATIENCE_MS, () => resolve(null)))
        : deadline.promise;
      const details = reading && await Promise.race([reading, patience]);
      return details ?? this.of(null, null, `${path}: not responding`, null);
    });
  }
}
