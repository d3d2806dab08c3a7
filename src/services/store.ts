// Reads configs, and reads and writes what dlf stores.

import { readConfig } from "../files/configs.ts";
import { serial, writeText } from "../files/io.ts";
import { HeldClipboard } from "../persist/held_clipboard.ts";
import { addHistory, readHistory } from "../persist/store.ts";
import { addVisit, moveVisits } from "../persist/visits.ts";
import type { StoreServices } from "../state/store_services.ts";
import { plainText } from "../text/escape.ts";
import { formatTime } from "../text/time_layout.ts";
import type { Family, Stage } from "./family.ts";

function logger({ world: { backend, host }, flags }: Stage): (text: string) => Promise<void> {
  const inTurn = serial();
  let path = flags.log && host.paths.resolve(host.cwd, flags.log);
  return (text) =>
    inTurn(async () => {
      if (!path) return;
      try {
        await writeText(
          backend.fs,
          path,
          `${formatTime(Date.now(), "2006/01/02 15:04:05")} ${plainText(text)}\n`,
          "append",
        );
      } catch (error) {
        // The failure is itself a message, which must not be logged in turn.
        path = "";
        throw error;
      }
    });
}

/** The family `store`. */
export function open(stage: Stage): Family<StoreServices> {
  const { data, owe } = stage;
  const log = logger(stage);
  const shared = new HeldClipboard(data);
  return {
    readConfigs: (paths) => Promise.all(paths.map((path) => readConfig(data.fs, path))),
    read: (parts) => shared.read(parts),
    change: (change) => owe(shared.change(change)),
    readHistory: () => readHistory(data),
    addHistory: (line) => owe(addHistory(data, line)),
    async settle({ path, visit }) {
      if (visit) owe(addVisit(data, path, Math.floor(Date.now() / 1000)).catch(() => {}));
      await data.fs.chdir(path);
    },
    moveVisits: (moved) => owe(moveVisits(data, moved, Math.floor(Date.now() / 1000))),
    log: (text) => owe(log(text)),
  };
}
