// What is shown about the rows on screen.

import { after } from "../platform/runtime.ts";
import type { FileSystem } from "../platform/system.ts";
import type { Host } from "../state/host.ts";
import { type Details, typeOf } from "../state/listing.ts";
import { messageOf } from "../text/format.ts";
import { countEntries } from "./folders.ts";
import { pooled, readText } from "./io.ts";

const PATIENCE_MS = 1000;

/** Reads details, and knows the accounts of the machine. */
export class DetailReader {
  private readonly tables = new Map<string, Promise<string[][]>>();
  /** Reads that have not ended. A hung one is not started again, which would use up the threads. */
  private readonly pending = new Map<string, Promise<Details>>();

  constructor(private readonly fs: FileSystem, private readonly host: Host) {}

  private table(path: string): Promise<string[][]> {
    if (!this.tables.has(path)) {
      const text = this.host.os === "windows" ? Promise.resolve("") : readText(this.fs, path).catch(() => "");
      this.tables.set(path, text.then((all) => (all ?? "").split("\n").map((line) => line.split(":"))));
    }
    return this.tables.get(path)!;
  }

  private async nameOf(path: string, id: number): Promise<string> {
    if (id < 0) return "";
    const wanted = String(id);
    const own = path === "/etc/passwd" && id === this.host.uid ? this.host.user : wanted;
    return (await this.table(path)).find((row) => row[2] === wanted)?.[0] ?? own;
  }

  /** The home folder of a user, or "". */
  async homeOf(user: string): Promise<string> {
    const { host, fs } = this;
    if (user === host.user) return host.home;
    const listed = (await this.table("/etc/passwd")).find((row) => row[0] === user)?.[5];
    if (listed || host.os === "linux") return listed ?? "";
    // macOS and Windows keep their accounts elsewhere, and the homes side by side.
    const beside = host.paths.join(host.paths.parent(host.home), user);
    return await fs.stat(beside, true).then(() => beside, () => "");
  }

  private async one(path: string, counts: boolean): Promise<Details> {
    const { fs } = this;
    let details: Details = { stat: null, target: null, error: "", user: "", group: "", count: null };
    try {
      details = { ...details, stat: await fs.stat(path, false) };
      if (typeOf(details.stat!) === "link") {
        details = { ...details, target: await fs.readLink(path) };
        details = { ...details, stat: await fs.stat(path, true) };
      }
    } catch (error) {
      const link = details.target === null ? "" : ` (a link to ${details.target})`;
      details = { ...details, error: messageOf(error) + link };
    }
    const { stat } = details;
    if (!stat) return details;
    const count = counts && typeOf(stat) === "folder" ? await countEntries(fs, path) : null;
    const [user, group] = await Promise.all([
      this.nameOf("/etc/passwd", stat.uid),
      this.nameOf("/etc/group", stat.gid),
    ]);
    return { ...details, count, user, group };
  }

  /** The details of names in a folder. An entry that does not answer, such as a hung mount, says so. */
  read(folder: string, names: readonly string[], counts: boolean): Promise<Details[]> {
    let late = false;
    const deadline = new Promise<null>((resolve) => after(PATIENCE_MS, () => (late = true, resolve(null))));
    return pooled(names, 4, async (name) => {
      const path = this.host.paths.join(folder, name);
      const hung = this.pending.get(path);
      const reading = hung ??
        (late && this.pending.size > 8 ? null : this.one(path, counts).finally(() => this.pending.delete(path)));
      if (reading) this.pending.set(path, reading);
      const patience = late ? new Promise<null>((resolve) => after(PATIENCE_MS, () => resolve(null))) : deadline;
      const details = reading && await Promise.race([reading, patience]);
      return details ??
        { stat: null, target: null, error: `${path}: not responding`, user: "", group: "", count: null };
    });
  }
}
