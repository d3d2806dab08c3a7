// `dlf -check` and `dlf -doctor`.

import { Checker } from "../core/check.ts";
import { configFiles, parseThemeFile, themeFiles } from "../actions/config.ts";
import { readConfig } from "../files/configs.ts";
import { locate } from "../files/programs.ts";
import { type Diagnostic, located } from "../lang/ast.ts";
import { print, RUNTIME } from "../platform/runtime.ts";
import { unlessUntrusted } from "../platform/sockets.ts";
import { endpointOf, exchange } from "../remote/wire.ts";
import { shellLaunch } from "../shell/launch.ts";
import { dialectOf } from "../shell/template.ts";
import type { Options } from "../state/options.ts";
import { detectGraphics } from "../terminal/detection.ts";
import { Screen } from "../terminal/screen.ts";
import { plainText } from "../text/escape.ts";
import { plural } from "../text/format.ts";
import { messageOf } from "../text/thrown.ts";
import { VERSION } from "./version.ts";
import { Children } from "../services/children.ts";
import { openWorld, type World } from "../services/world.ts";

interface Examined {
  readonly options: Options;
  readonly found: readonly string[];
  readonly problems: readonly Diagnostic[];
}

async function examine({ host, backend: { fs } }: World, chosen: string | undefined): Promise<Examined> {
  const checker = new Checker(host, (path) => readConfig(fs, path));
  const files = configFiles(host, chosen);
  const found: string[] = [];
  for (const path of files) if (await checker.file(path)) found.push(path);
  if (chosen && found[0] !== files[0]) throw new Error(`${files[0]}: no such file or directory`);
  const problems = checker.finish();
  for (const path of chosen ? [] : themeFiles(host)) {
    const file = await readConfig(fs, path);
    if (!file) continue;
    found.push(path);
    problems.push(
      ..."error" in file
        ? [{ at: { file: path, line: 1, column: 1 }, message: file.error }]
        : parseThemeFile(file.text, path).errors,
    );
  }
  return { options: checker.options, found, problems };
}

/** Prints the problems in the config, and gives the exit code. */
export async function check(entry: () => string, chosen: string | undefined): Promise<number> {
  const { problems } = await examine(await openWorld(entry), chosen);
  for (const { at, message, warning } of problems) {
    print(`${plainText(located(at, warning ? `warning: ${message}` : message))}\n`);
  }
  return problems.some(({ warning }) => !warning) ? 1 : 0;
}

async function describeTerminal(world: World): Promise<string> {
  const { host, backend } = world;
  const screen = new Screen(backend.openTty(), true, () => {});
  screen.take();
  const capture = (argv: readonly string[]): Promise<Uint8Array | null> => new Children(world).capture(argv, host.cwd);
  const { protocol, trueColor } = await detectGraphics(screen, host.env, "auto", capture).finally(() =>
    screen.release()
  );
  const size = screen.tty.size();
  const colors = host.env.NO_COLOR ? "off (NO_COLOR)" : trueColor ? "24-bit" : "256";
  return `${host.env.TERM ?? "unknown"}, ${size.width}x${size.height}, colours: ${colors}, pictures: ${protocol}`;
}

async function describeShell({ host, backend }: World, settings: Options): Promise<string> {
  const command = {
    prefix: "$",
    text: "COMMAND",
    args: ["ARG"],
    cwd: host.cwd,
    settings,
    variables: {},
    file: "",
    selected: [],
    visual: [],
  } as const;
  const launch = shellLaunch(command, { os: host.os, env: host.env, spillPath: "" });
  return `${JSON.stringify((await locate(backend.fs, host, launch)).argv)} (${dialectOf(settings.shell)})`;
}

async function describeServer({ host }: World): Promise<string> {
  const clients = await exchange(endpointOf(host, false), "list").catch(unlessUntrusted);
  return `${host.socket} (${clients === null ? "not running" : plural(clients.split("\n").length - 1, "client")})`;
}

/** Prints what dlf finds on this machine, and gives the exit code. */
export async function doctor(entry: () => string, chosen: string | undefined): Promise<number> {
  const world = await openWorld(entry);
  const { host, backend } = world;
  const { options, found, problems } = await examine(world, chosen);
  const errors = problems.filter(({ warning }) => !warning).length;
  const rows = {
    "version": `dlf ${VERSION} (${RUNTIME})`,
    "back end": backend.name,
    "config": found.length > 0
      ? found.join(", ")
      : `none; it would be ${host.paths.join(host.configFolders[1], "lfrc")}`,
    "problems": `${plural(errors, "error")}, ${plural(problems.length - errors, "warning")}${
      problems.length > 0 ? "; see dlf -check" : ""
    }`,
    "data": host.dataFolder,
    "server": await describeServer(world).catch(messageOf),
    "shell": await describeShell(world, options).catch(messageOf),
    "terminal": await describeTerminal(world).catch(messageOf),
  };
  print(Object.entries(rows).map(([name, value]) => `${name.padEnd(9)} ${plainText(value)}\n`).join(""));
  return 0;
}
