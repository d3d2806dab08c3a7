// Reads folders and what is in them.

import { DetailReader } from "../files/details.ts";
import type { FolderReader, Helpers } from "../files/folder_reader.ts";
import { listFolder, readFolder } from "../files/folders.ts";
import { type Git, gitFolder, gitStatus } from "../files/git.ts";
import { serial, statIfAny } from "../files/io.ts";
import { archivesOf, readPaths } from "../files/path_lists.ts";
import { Watcher } from "../files/watcher.ts";
import { FileError } from "../platform/errors.ts";
import type { FolderServices } from "../state/folder_services.ts";
import { typeOf } from "../state/listing.ts";
import { caseless } from "../text/path.ts";
import type { Family, Stage } from "./family.ts";
import { readSource } from "./sources.ts";
import type { World } from "./world.ts";

async function enter({ backend: { fs }, host }: World, path: string): Promise<string> {
  if (typeOf(await fs.stat(path, true)) !== "folder") throw new FileError("ENOTDIR", path);
  if (host.os !== "windows") {
    await fs.stat(`${path}/.`, true).catch((error) => Promise.reject(new FileError(error.code, path)));
  }
  if (host.os === "linux") return path;
  const real = await fs.realPath(path).catch(() => path);
  return caseless(real) === caseless(path) ? real : path;
}

/** The family `folders`. */
export function open(stage: Stage): Family<FolderServices> {
  const { world, workers, children } = stage;
  const { backend, host } = world;
  const details = new DetailReader(backend.fs, host);
  const helpers: Helpers = {
    column: (request) => workers.start("folders", "column", request).result,
    wholeFolder: (request, hurries) => workers.start("folders", "read", { request, hurries }).result,
    warm: () => workers.warm(),
  };
  const reader = (answersKeys: boolean): FolderReader => ({
    backend,
    paths: host.paths,
    helpers,
    answersKeys,
    hurries: !answersKeys,
  });
  const gitIn = (path: string): Git => (args, env) => children.capture(["git", ...args], path, env);
  const watcher = new Watcher(backend.fs, host.paths);
  const measuring = serial();
  let ticker: ReturnType<typeof setInterval> | undefined;
  return {
    read(request, report) {
      const own = reader(!request.first);
      return request.source ? readSource(stage, own, request, request.source) : readFolder(own, request, report);
    },
    details: ({ paths, counts }) => details.read(paths, counts),
    list: (path) => listFolder(reader(true), path),
    inspect: ({ path, follow }) => statIfAny(backend.fs, path, follow),
    enter: (path) => enter(world, path),
    readPaths: (file) => readPaths(backend.fs, file),
    archivesOf: (folders) => archivesOf(backend.fs, host.paths, folders),
    homeOf: (user) => details.homeOf(user),
    freeSpace: (path) => backend.fs.freeSpace(path),
    size: (path) => measuring(() => workers.start("folders", "size", path).result),
    gitStatus: (path) => gitStatus(gitIn(path)),
    gitFolder: (path) => gitFolder(gitIn(path)).then((folder) => folder && host.paths.resolve(path, folder)),
    watch: (paths, report) => watcher.follow(paths, report),
    period(seconds, report) {
      clearInterval(ticker);
      if (seconds > 0) ticker = setInterval(() => report(null), 1000 * seconds);
    },
  };
}
