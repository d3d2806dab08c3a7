// Carries out the effects. What the first frame needs is here; the rest is in `later_services.ts`.

import { readConfig } from "../files/configs.ts";
import { DetailReader } from "../files/details.ts";
import { type FolderReader, listFolder, readFolder } from "../files/folders.ts";
import { statIfAny } from "../files/io.ts";
import { FileError } from "../platform/errors.ts";
import { typeOf } from "../state/listing.ts";
import type { Screen } from "../terminal/screen.ts";
import { caseless } from "../text/path.ts";
import type { Invocation } from "./flags.ts";
import type { LaterServices } from "./later_services.ts";
import type { Handlers } from "./runner.ts";
import type { World } from "./world.ts";

/** What the services share with the session. */
export interface Stage {
  readonly world: World;
  readonly screen: Screen;
  readonly invocation: Invocation;
  readonly firstFrame: Promise<void>;
  /** Whether a folder has been on screen yet. */
  framed: boolean;
  /** Looks at the terminal's size and draws everything again. */
  repaint(): void;
}

/** The services that are there from the start. */
export type FirstServices = Pick<
  Handlers,
  "folder" | "list" | "details" | "homeOf" | "inspect" | "enter" | "readConfigs" | "firstFrame"
>;

async function enter({ backend: { fs }, host }: World, path: string): Promise<string> {
  if (typeOf(await fs.stat(path, true)) !== "folder") throw new FileError("ENOTDIR", path);
  if (host.os !== "windows") {
    await fs.stat(`${path}/.`, true).catch((error) => Promise.reject(new FileError(error.code, path)));
  }
  if (host.os === "linux") return path;
  const real = await fs.realPath(path).catch(() => path);
  return caseless(real) === caseless(path) ? real : path;
}

/** A handler for every effect. */
export function servicesOf(stage: Stage): Handlers {
  const { world } = stage;
  const { backend, host } = world;
  let loading: Promise<LaterServices> | undefined;
  let loaded: LaterServices | undefined;
  const later = (): Promise<LaterServices> =>
    loading ??= import("./later_services.ts").then((module) => loaded = module.laterServices(stage));
  const details = new DetailReader(backend.fs, host, backend.shortcuts);
  const reader: FolderReader = {
    backend,
    paths: host.paths,
    helpers: later,
    framed: () => stage.framed,
  };
  const config = (path: string): ReturnType<typeof readConfig> | null => {
    const place = !stage.framed && backend.shortcuts?.locate(path);
    return place === "absent" ? null : readConfig(place === "near" ? backend.shortcuts!.inPlace : backend.fs, path);
  };
  const first: FirstServices = {
    folder: (request) => readFolder(reader, request),
    list: (path) => listFolder(reader, path),
    details: ({ path, names, counts }) => details.read(path, names, counts, !stage.framed),
    homeOf: (user) => details.homeOf(user),
    inspect: ({ path, follow }) => statIfAny(backend.fs, path, follow),
    enter: (path) => enter(world, path),
    readConfigs: (paths) => Promise.all(paths.map(config)),
    firstFrame: () => stage.firstFrame,
  };
  return new Proxy(first, {
    get: (own, kind: keyof FirstServices & keyof LaterServices) =>
      own[kind] ?? loaded?.[kind] ?? (async (...args: unknown[]) => {
        // Counting the first visit is no reason to load anything before the first frame.
        if (kind === "settle") await stage.firstFrame;
        return ((await later())[kind] as (...args: unknown[]) => unknown)(...args);
      }),
  }) as Handlers;
}
