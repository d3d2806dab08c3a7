// `dlf -server`.

import { writeText } from "../files/io.ts";
import { DataFolder } from "../persist/data_folder.ts";
import { readStored, store } from "../persist/store.ts";
import { fitsLine } from "../persist/twin_files.ts";
import { ignoring } from "../platform/errors.ts";
import { onSignal, printError, sleep } from "../platform/runtime.ts";
import { unlessUntrusted } from "../platform/sockets.ts";
import { type ClipboardAccess, Server } from "../remote/server.ts";
import { AUTOSTARTED, endpointOf } from "../remote/wire.ts";
import { openWorld } from "../services/world.ts";

const LOCK_MS = 3000;
const UNUSED_MS = 3000;

function clipboardOf(data: DataFolder): ClipboardAccess {
  return {
    async load() {
      const { mode, paths } = (await readStored(data, ["clipboard"])).clipboard!;
      return [mode, ...[...paths].filter(fitsLine)];
    },
    async save([mode, ...paths]) {
      if (mode !== "copy" && mode !== "move") throw new Error("save: the first line must be copy or move");
      if (!paths.every(data.host.paths.isAbsolute)) throw new Error("save: each path must be absolute");
      await store(data, { kind: "clipboard", clipboard: { mode, paths: new Set(paths) } });
    },
  };
}

/** Serves until told to quit, and gives the exit code. */
export async function serve(entry: () => string, logPath: string): Promise<number> {
  const { host, backend: { fs } } = await openWorld(entry);
  const { transport, address } = endpointOf(host, true);
  const refuseSecond = async (): Promise<void> => {
    const connection = await transport.connect(address).catch(unlessUntrusted);
    connection?.close();
    if (connection) throw new Error(`a server is already listening at ${address}`);
  };
  // Only the holder of this lock may take a socket for stale and remove it. A named pipe leaves nothing behind.
  const lock = host.runtimeFolder ? await fs.open(`${address}.lock`, "update", 0o600) : null;
  for (const deadline = Date.now() + LOCK_MS; lock && !await lock.lock(false); await sleep(20)) {
    await refuseSecond();
    if (Date.now() > deadline) throw new Error(`another server holds ${address}.lock`);
  }
  await refuseSecond();
  if (lock) await fs.unlink(address).catch(ignoring("ENOENT"));

  const stopped = Promise.withResolvers<void>();
  const log = (line: string): void => {
    if (!logPath) return printError(`${line}\n`);
    writeText(fs, host.paths.resolve(host.cwd, logPath), `${line}\n`, "append").catch(() => printError(`${line}\n`));
  };
  const server = new Server(clipboardOf(new DataFolder(fs, host)), log, stopped.resolve);
  const close = await transport.listen(address, (connection) => server.serve(connection));
  for (const signal of ["SIGTERM", "SIGINT", "SIGHUP"] as const) onSignal(signal, stopped.resolve);
  if (host.env[AUTOSTARTED]) {
    // It also ends when its socket is taken away, as at the end of a login, since nobody could reach it again.
    if (lock) {
      await fs.watch([host.runtimeFolder], () => fs.stat(address, false).catch(() => stopped.resolve())).catch(
        () => {},
      );
    }
    sleep(UNUSED_MS).then(() => {
      if (!server.used) stopped.resolve();
    });
  }
  await stopped.promise;
  close();
  if (lock) await fs.unlink(address).catch(() => {});
  await lock?.close();
  return 0;
}
