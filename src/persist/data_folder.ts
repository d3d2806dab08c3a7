import { makeFolders, serial, withFile } from "../files/io.ts";
import type { FileSystem } from "../platform/file_system.ts";
import type { Host } from "../state/host.ts";

/** lf's data folder, with dlf's own files in `dlf/` below it. */
export class DataFolder {
  private readonly queues = new Map<string, ReturnType<typeof serial>>();

  constructor(readonly fs: FileSystem, readonly host: Host) {}

  /** The path of a file in the data folder. */
  path(...names: string[]): string {
    return names.reduce(this.host.paths.join, this.host.dataFolder);
  }

  /** Makes a folder below `dlf/`, for the owner alone, and gives its path. */
  async own(...names: string[]): Promise<string> {
    const path = this.path("dlf", ...names);
    await makeFolders(this.fs, this.host.paths, path, 0o700);
    return path;
  }

  /** Runs `work` while no other instance holds the lock of this name. */
  locked<T>(name: string, work: () => Promise<T>): Promise<T> {
    if (!this.queues.has(name)) this.queues.set(name, serial());
    return this.queues.get(name)!(async () =>
      await withFile(this.fs, this.host.paths.join(await this.own(), `${name}.lock`), "update", async (file) => {
        await file.lock(true);
        return await work();
      }, 0o600)
    );
  }
}
