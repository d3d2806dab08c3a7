// The services that the first frame can do without. Each loads what it needs on its first use.

import { readConfig } from "../files/configs.ts";
import type { Helpers } from "../files/folders.ts";
import { serial, writeText } from "../files/io.ts";
import { programsLike } from "../files/programs.ts";
import { DataFolder } from "../persist/data_folder.ts";
import { addHistory, readHistory, readStored, store } from "../persist/store.ts";
import { addVisit } from "../persist/visits.ts";
import { after, stopProcess, within } from "../platform/runtime.ts";
import { encode } from "../text/bytes.ts";
import { plainText } from "../text/escape.ts";
import { messageOf } from "../text/thrown.ts";
import { formatTime } from "../text/time_layout.ts";
import { finish } from "./finish.ts";
import { Link } from "./link.ts";
import { Previews } from "./previews.ts";
import type { Handlers } from "./runner.ts";
import type { FirstServices, Stage } from "./services.ts";
import { Workers } from "./workers.ts";

/** The rest of the services, and those that reading a folder borrows. */
export type LaterServices = Omit<Handlers, keyof FirstServices> & Helpers;

/** A value that is made when it is first asked for. `made` gives it only if it was. */
interface Lazy<T> {
  (): Promise<T>;
  made?: Promise<T>;
}

function lazy<T>(make: () => Promise<T>): Lazy<T> {
  const get: Lazy<T> = () => get.made ??= make();
  return get;
}

/** Changes that come in a burst are reported once. */
const WATCH_DELAY_MS = 100;

function watcher({ world }: Stage): LaterServices["watch"] {
  const inTurn = serial();
  const due = new Set<string>();
  let stop = (): void => {};
  return (paths, report) =>
    inTurn(async () => {
      stop();
      stop = paths.length === 0 ? () => {} : await world.backend.fs.watch(paths, (path) => {
        if (!due.has(path)) after(WATCH_DELAY_MS, () => (due.delete(path), report(path)));
        due.add(path);
      });
    });
}

function logger({ world: { backend, host }, invocation }: Stage): (text: string) => Promise<void> {
  const inTurn = serial();
  let path = invocation.flags.log && host.paths.resolve(host.cwd, invocation.flags.log);
  return (text) =>
    inTurn(async () => {
      if (!path) return;
      const line = `${formatTime(Date.now(), "2006/01/02 15:04:05")} ${plainText(text)}\n`;
      // The failure is itself a message, which must not be logged in turn.
      await writeText(backend.fs, path, line, "append").catch((error) => (path = "", Promise.reject(error)));
    });
}

/** Makes the services. */
export function laterServices(stage: Stage): LaterServices {
  const { world, screen } = stage;
  const { host, backend: { fs } } = world;
  const data = new DataFolder(fs, host);
  const workers = new Workers(world);
  const link = new Link(world);
  const shells = lazy(async () => new (await import("./shells.ts")).Shells(stage, data));
  const tasks = lazy(async () => new (await import("./tasks.ts")).Tasks(data, workers, shells));
  const edits = (): Promise<typeof import("../files/name_list.ts")> => import("../files/name_list.ts");
  const previews = new Previews(stage, workers, shells);
  const log = logger(stage);
  /** What has to end before dlf may exit. */
  const owed = new Set<Promise<unknown>>();
  const owe = <T>(work: Promise<T>): Promise<T> => {
    const settled: Promise<unknown> = work.catch(() => {}).then(() => owed.delete(settled));
    owed.add(settled);
    return work;
  };
  let ticker: ReturnType<typeof setInterval> | undefined;
  let search: ReturnType<typeof workers.start<"fuzzy">> | undefined;

  return {
    column: (request) => workers.start("column", request).result,
    wholeFolder: (request) => workers.start("folder", request).result,
    warm: () => workers.warm(),
    async settle({ path, visit }) {
      if (visit) owe(addVisit(data, path, Math.floor(Date.now() / 1000)).catch(() => {}));
      await fs.chdir(path);
    },
    async sweep() {
      const { count } = await fs.list(data.path("dlf", "pending"));
      if (count > 0) await workers.start("sweep", null).result;
    },
    async compileRuler(path) {
      const file = await readConfig(fs, path) ?? { error: `${path}: no such file or directory` };
      if ("error" in file) throw new Error(`rulerfile: ${file.error}`);
      const { compileRuler } = await import("../view/ruler.ts");
      return await Promise.try(compileRuler, file.text).catch((error) =>
        Promise.reject(new Error(`${path}: ${messageOf(error)}`))
      );
    },
    programs: (prefix) => programsLike(fs, host, prefix),
    freeSpace: (path) => fs.freeSpace(path),
    folderSize: async (path) => await (await tasks()).folderSize(path),
    gitStatus: async (path) => await (await import("../files/git.ts")).gitStatus((await shells()).gitIn(path)),
    watch: watcher(stage),
    period(seconds, report) {
      clearInterval(ticker);
      if (seconds > 0) ticker = setInterval(() => report(null), 1000 * seconds);
    },

    preview: (request, report) => previews.show(request, report),
    preload: (requests, report) => previews.preload(requests, (path, preview) => report({ path, preview })),
    leavePreview: (next) => previews.leave(next),

    async shell(job, report) {
      if (job.prefix === "$" || job.prefix === "!") await previews.leave("");
      link.revive();
      await (await owe(shells().then((ready) => ready.start(job, report)))).ended;
    },
    explain: async (job) => await (await shells()).explain(job),
    pipeInput: async ({ id, text }) => await (await shells()).input(id, text),

    readStored: (parts) => readStored(data, parts),
    async store(change) {
      const stored = await owe(store(data, change));
      // A paste is likely to follow, and its worker takes a moment to start.
      if (stored.clipboard?.paths.size) {
        after(1, () => workers.ready || workers.start("prepare", null).result.catch(() => {}));
      }
      return stored;
    },
    readHistory: () => readHistory(data),
    addHistory: (line) => owe(addHistory(data, line)),

    task: async (request, report) => await (await tasks()).run(request, report),
    answer: async ({ id, ...answer }) => (await tasks()).answer(id, answer),
    listTrash: async () => await (await tasks()).listTrash(),
    beginEdit: async ({ folder, paths }) => await (await edits()).beginEdit(data, folder, paths),
    readEdit: async ({ folder, paths, file }) => await (await edits()).readEdit(data, folder, paths, file),
    dropEdit: (file) => owe(fs.unlink(file)),

    fuzzy: (request, report) => (search = workers.start("fuzzy", request, report)).result,
    fuzzyQuery: (query) => query ? search!.ask(query) : (search?.cancel(), null),

    connect: (_, report) => link.join((text, query) => report({ text, query })),
    broadcast: (text) => owe(link.broadcast(text)),
    reply: ({ id, records, error }) => link.reply(id, records, error),

    ttyWrite: (text) => screen.write(text),
    copyText: (text) => screen.write(`\x1b]52;c;${encode(text).toBase64()}\x07`),
    repaint: () => stage.repaint(),
    async suspend() {
      await previews.leave("");
      screen.release();
      await Promise.try(stopProcess).finally(() => (screen.take(), stage.repaint()));
    },
    log: (text) => owe(log(text)),
    async exit(request) {
      await within(4000, Promise.allSettled([tasks.made?.then((all) => all.cancelAll()), previews.close(), ...owed]));
      await link.leave(request.autoquit);
      await finish(stage, request);
    },
  };
}
