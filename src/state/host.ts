import { type Os, type Paths, pathsOf, posixPaths, ROOT } from "../text/path.ts";

/** Environment variables. */
export type Environment = Readonly<Record<string, string>>;

/** What the machine says about itself. */
export interface Machine {
  readonly os: Os;
  readonly env: Environment;
  readonly uid: number;
  readonly pid: number;
  readonly user: string;
  readonly home: string;
  readonly hostname: string;
  readonly cwd: string;
}

/** Where the server is. */
export interface ServerPlace {
  /** The folder of the server's socket; "" on Windows, where `socket` is a named pipe. */
  readonly runtimeFolder: string;
  readonly socket: string;
}

/** The server's place in a runtime folder, which is an absolute path. */
function placeIn(folder: string): ServerPlace {
  const runtimeFolder = posixPaths.resolve(ROOT, folder);
  return { runtimeFolder, socket: posixPaths.join(runtimeFolder, "lf.sock") };
}

/** The machine, and what follows from it by lf's rules. It never changes while dlf runs. */
export interface Host extends Machine, ServerPlace {
  readonly paths: Paths;
  /** The folders that hold `lfrc`, `colors` and `icons`: the system's, then the person's. */
  readonly configFolders: readonly [string, string];
  readonly dataFolder: string;
}

/** The value of a variable. Windows ignores the case of its name. */
export function lookup(machine: Pick<Machine, "os" | "env">, name: string): string | undefined {
  const { env } = machine;
  if (Object.hasOwn(env, name)) return env[name];
  if (machine.os !== "windows") return undefined;
  return Object.entries(env).find(([key]) => key.toUpperCase() === name.toUpperCase())?.[1];
}

/** Applies lf's rules for where things are. */
export function hostOf(machine: Machine): Host {
  const paths = pathsOf(machine.os);
  const windows = machine.os === "windows";
  const first = (names: string, fallback: string): string =>
    paths.resolve(machine.cwd, names.split(" ").map((name) => lookup(machine, name)).find(Boolean) ?? fallback);
  const home = paths.resolve(machine.cwd, machine.home);
  const folders = windows
    ? [
      first("ProgramData", "C:\\ProgramData"),
      first("LF_CONFIG_HOME XDG_CONFIG_HOME APPDATA", `${home}\\AppData\\Roaming`),
      first("LF_DATA_HOME XDG_DATA_HOME LOCALAPPDATA", `${home}\\AppData\\Local`),
    ]
    : [
      "/etc",
      first("LF_CONFIG_HOME XDG_CONFIG_HOME", `${home}/.config`),
      first("LF_DATA_HOME XDG_DATA_HOME", `${home}/.local/share`),
    ];
  const [system, config, dataFolder] = folders.map((folder) => paths.join(folder, "lf"));
  const { runtimeFolder, socket } = windows
    ? { runtimeFolder: "", socket: `\\\\.\\pipe\\lf.${machine.user.replaceAll("\\", ".")}` }
    : placeIn(first("XDG_RUNTIME_DIR", `${first("TMPDIR", "/tmp")}/lf-${machine.uid}`));
  return { ...machine, home, paths, configFolders: [system, config], dataFolder, runtimeFolder, socket };
}
