// The temporary copies of archives' entries, which programs and previews get in their place.

import { statIfAny } from "../files/io.ts";
import { discard, Staging } from "../operations/staging.ts";
import { lookup } from "../state/host.ts";
import type { Stage } from "./family.ts";
import type { CopyOrder } from "./workers/archives.ts";
import type { Handle } from "./workers/pool.ts";

/** So many copies for previews are kept. The others stay until dlf ends, since a program may still have them open. */
const KEPT_PREVIEWS = 4;

interface Batch {
  readonly folder: string;
  readonly paths: readonly string[];
}

/** The copies of a session. They are in one private folder, which the next start removes if dlf is killed. */
export class Copies {
  private readonly staging: Staging;
  private root: Promise<string> | undefined;
  private serial = 0;
  private readonly kept = new Map<string, Batch>();
  private readonly previewed = new Map<string, Batch>();
  private readonly running = new Set<Handle<string[]>>();
  private lastPreview: Handle<string[]> | undefined;

  constructor(private readonly stage: Stage) {
    this.staging = new Staging(stage.data);
  }

  private async makeRoot(): Promise<string> {
    const { fs, host } = this.stage.data;
    const named = host.os === "windows" ? lookup(host, "TEMP") ?? host.dataFolder : lookup(host, "TMPDIR") || "/tmp";
    const root = await this.staging.pathIn(host.paths.resolve(host.cwd, named));
    await fs.mkdir(root, 0o700);
    return root;
  }

  private remove(folder: string): Promise<void> {
    const { fs, host } = this.stage.data;
    // What stays goes with the whole folder at the end.
    return discard(fs, host.paths, folder).catch(() => {});
  }

  /** The copies that were made under a key, if they are all still there. */
  async find(key: string, preview: boolean): Promise<readonly string[] | null> {
    const batch = this.kept.get(key) ?? (preview ? this.previewed.get(key) : undefined);
    for (const path of batch?.paths ?? []) if (!await statIfAny(this.stage.data.fs, path)) return null;
    return batch?.paths ?? null;
  }

  /** Makes copies. Those for a preview end the making of the ones before. */
  async make(key: string, order: Omit<CopyOrder, "folder">): Promise<readonly string[]> {
    const root = await (this.root ??= this.makeRoot()).catch((error) => {
      this.root = undefined;
      throw error;
    });
    const folder = this.stage.data.host.paths.join(root, String(++this.serial));
    const handle = this.stage.workers.start("archives", "copy", { ...order, folder });
    this.running.add(handle);
    if (order.preview) {
      this.lastPreview?.cancel();
      this.lastPreview = handle;
    }
    const paths = await handle.result.finally(() => this.running.delete(handle)).catch(async (error) => {
      await this.remove(folder);
      throw error;
    });
    (order.preview ? this.previewed : this.kept).set(key, { folder, paths });
    for (const [oldKey, old] of [...this.previewed].slice(0, -KEPT_PREVIEWS)) {
      this.previewed.delete(oldKey);
      this.stage.owe(this.remove(old.folder));
    }
    return paths;
  }

  /** Removes all copies. */
  async close(): Promise<void> {
    for (const handle of this.running) handle.cancel();
    await Promise.allSettled([this.root, ...[...this.running].map((handle) => handle.result)]);
    await this.staging.close();
  }
}
