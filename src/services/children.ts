// Starts other programs, in the surroundings that dlf gives them.

import { locate } from "../files/programs.ts";
import type { Child, Wiring } from "../platform/system.ts";
import type { Launch, ShellCommand } from "../shell/command.ts";
import { type ShellLaunch, shellLaunch } from "../shell/launch.ts";
import { dialectOf } from "../shell/template.ts";
import type { Environment } from "../state/host.ts";
import { concat } from "../text/bytes.ts";
import { ensureShims, withShims } from "./shim.ts";
import type { World } from "./world.ts";

const MAX_CAPTURE = 64 << 20;

/** The starter of a session's children. */
export class Children {
  private shims: Promise<string | null> | undefined;

  constructor(private readonly world: World) {}

  private async environment(quotes: boolean): Promise<Environment> {
    const { world } = this;
    const { host, self } = world;
    const folder = await (this.shims ??= ensureShims(world));
    const script = folder ? host.paths.join(folder, host.os === "windows" ? "lf.cmd" : "lf") : "lf";
    const lf = self().length === 1 ? self()[0] : script;
    return { ...folder ? withShims(host, folder) : host.env, lf: quotes ? `"${lf}"` : lf };
  }

  /** The process that runs a shell command. */
  async launchOf(command: ShellCommand, spillPath: string): Promise<ShellLaunch> {
    const { host, backend } = this.world;
    const env = await this.environment(dialectOf(command.settings.shell) === "cmd");
    return shellLaunch(command, { os: host.os, env, spillPath, unicodeOnly: backend.name === "portable" });
  }

  /** Finds a program and starts it. `before` runs when nothing but the start itself can fail. */
  async spawn(launch: Launch, wiring: Wiring, before: () => void = () => {}): Promise<Child> {
    const { host, backend } = this.world;
    await backend.fs.stat(launch.cwd, true);
    const located = await locate(backend.fs, host, launch);
    before();
    return await backend.spawn(located, wiring);
  }

  /** Starts a program with the variables of a shell command, and captures its output. */
  async startProgram(argv: readonly string[], command: ShellCommand): Promise<Child> {
    const { host } = this.world;
    // A batch file is run by cmd, which would read a name in its arguments as code unless that is quoted for it.
    const batch = host.os === "windows" && /\.(cmd|bat)$/i.test(argv[0]);
    const settings = {
      ...command.settings,
      shell: [batch ? "cmd" : "sh"],
      shellopts: [],
      shellflag: "/c",
      shellrc: "",
    };
    const launch = await this.launchOf({
      ...command,
      settings,
      text: batch ? `"${argv[0]}"` : "",
      args: batch ? argv.slice(1) : [],
    }, "");
    return await this.spawn(batch ? launch : { ...launch, argv }, "capture");
  }

  /** The output of a program, or null when it is missing or fails. */
  async capture(argv: readonly string[], cwd: string, env: Environment = {}): Promise<Uint8Array | null> {
    const child = await this.spawn({ argv, cwd, env: { ...this.world.host.env, ...env } }, "capture").catch(() => null);
    const chunks: Uint8Array[] = [];
    for (let size = 0, chunk; size < MAX_CAPTURE && (chunk = await child?.read()); size += chunk.length) {
      chunks.push(chunk);
    }
    child?.stopReading();
    return await child?.status === 0 ? concat(chunks) : null;
  }
}
