// Follows the folders on screen.
//
// A watch is dropped at its first event, and made again just before the change is reported. So a flood of events costs
// no more than one, and a folder that was removed and made again is watched anew.

import type { FileSystem } from "../platform/file_system.ts";
import { after } from "../platform/runtime.ts";
import type { Sighting } from "../state/folder_services.ts";
import type { Stat } from "../state/listing.ts";
import type { Paths } from "../text/path.ts";
import { messageOf } from "../text/thrown.ts";

/** How long a folder is on screen before it is watched, and how long a burst of changes has to end. */
const DELAY_MS = 100;
/** In a folder that keeps changing, the delay doubles up to this. */
const CALM_MS = 1000;
/** Such a folder also rests about ten times as long as it takes to read, which its own size tells. */
const BYTES_PER_MS = 3000;

/** Timers, and the time in milliseconds. */
export interface Clock {
  after(ms: number, listener: () => void): void;
  now(): number;
}

interface Watch {
  /** Ends the system's watch; null while there is none. */
  stop: (() => void) | null;
  /** Whether it is about to be made again. */
  due: boolean;
  /** The folder when it was last watched, or null when it was not there. */
  stat: Stat | null;
  since: number;
  delay: number;
}

function identityOf(stat: Stat | null): string {
  return stat ? `${stat.device} ${stat.inode} ${stat.btime}` : "";
}

/** Watches a changing set of folders. It sets no timer while nothing changes. */
export class Watcher {
  private readonly watches = new Map<string, Watch>();
  /** Stats that have not ended. One on a hung mount is not started again, which would use up the threads. */
  private readonly pending = new Map<string, Promise<Stat | null>>();
  private report: (sighting: Sighting) => void = () => {};
  private turn = 0;
  private complained = false;

  constructor(
    private readonly fs: FileSystem,
    private readonly paths: Paths,
    private readonly clock: Clock = { after, now: () => performance.now() },
  ) {}

  /** Replaces the watched folders, once they have stayed the same for a moment. */
  follow(wanted: readonly string[], report: (sighting: Sighting) => void): void {
    this.report = report;
    const turn = ++this.turn;
    this.clock.after(DELAY_MS, () => {
      if (turn === this.turn) this.settle(wanted);
    });
  }

  private async settle(wanted: readonly string[]): Promise<void> {
    const dropped = [...this.watches].filter(([path]) => !wanted.includes(path));
    for (const [path] of dropped) this.watches.delete(path);
    const begun = wanted.filter((path) => !this.watches.has(path)).map((path) => {
      const watch: Watch = { stop: null, due: true, stat: null, since: 0, delay: 0 };
      this.watches.set(path, watch);
      return this.renew(path, watch, false);
    });
    // The old watches end after the new have begun, since ending the very last one is slow.
    await Promise.race([Promise.all(begun), new Promise<void>((resolve) => this.clock.after(CALM_MS, resolve))]);
    for (const [, watch] of dropped) watch.stop?.();
  }

  private statOf(path: string): Promise<Stat | null> {
    const stat = this.pending.get(path) ??
      this.fs.stat(path, true).catch(() => null).finally(() => this.pending.delete(path));
    this.pending.set(path, stat);
    return stat;
  }

  /** Makes the system's watch, and then reports. */
  private async renew(path: string, watch: Watch, changed: boolean): Promise<void> {
    const isWanted = (): boolean => this.watches.get(path) === watch;
    if (!isWanted()) return;
    watch.stat = await this.statOf(path);
    if (!isWanted()) return;
    const stop = await this.fs.watch([path], () => this.notice(path, watch)).catch((error) => {
      if (!this.complained) this.report({ path, changed: false, problem: messageOf(error) });
      this.complained = true;
      return null;
    });
    if (!isWanted()) return stop?.();
    Object.assign(watch, { stop, due: false, since: this.clock.now() });
    this.report({ path, changed });
    if (changed) await this.checkChildren(path);
  }

  private notice(path: string, watch: Watch): void {
    if (watch.due) return;
    watch.stop?.();
    const keepsChanging = watch.delay > 0 && this.clock.now() - watch.since < CALM_MS / 2;
    const rest = (watch.stat?.size ?? 0) / BYTES_PER_MS;
    const delay = keepsChanging ? Math.ceil(Math.max(Math.min(2 * watch.delay, CALM_MS), rest)) : DELAY_MS;
    Object.assign(watch, { stop: null, due: true, delay });
    this.clock.after(delay, () => this.renew(path, watch, true));
  }

  /** Notices the watched folders in `parent` that were removed, made or replaced, of which their own watch may not tell. */
  private async checkChildren(parent: string): Promise<void> {
    for (const [path, watch] of [...this.watches]) {
      if (path === parent || this.paths.parent(path) !== parent) continue;
      const stat = await this.statOf(path);
      if (identityOf(stat) !== identityOf(watch.stat)) this.notice(path, watch);
    }
  }
}
