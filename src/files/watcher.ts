// Follows the folders on screen.

import type { FileSystem } from "../platform/file_system.ts";
import { after } from "../platform/runtime.ts";
import { serial } from "./io.ts";

/** Changes that come in a burst are reported once. */
const DELAY_MS = 100;

/** Makes a function that replaces the watched folders. */
export function watcher(fs: FileSystem): (paths: readonly string[], report: (path: string) => void) => Promise<void> {
  const inTurn = serial();
  const due = new Set<string>();
  let stop = (): void => {};
  return (paths, report) => {
    const changed = (path: string): void => {
      if (due.has(path)) return;
      due.add(path);
      after(DELAY_MS, () => {
        due.delete(path);
        report(path);
      });
    };
    return inTurn(async () => {
      stop();
      stop = paths.length === 0 ? () => {} : await fs.watch(paths, changed);
    });
  };
}
