// Starts other programs, in the surroundings that dlf gives them.

import { locate } from "../files/programs.ts";
import type { Child, Wiring } from "../platform/system.ts";
import type { Launch, ShellCommand } from "../shell/command.ts";
import { ALL_ARGUMENTS, variableCall } from "../shell/defaults.ts";
import { type ShellLaunch, shellLaunch } from "../shell/launch.ts";
import { spelledOut, unquotedPaths, windowsWords } from "../shell/program_variables.ts";
import { quoteFor, quoteWindows } from "../shell/quoting.ts";
import { dialectOf } from "../shell/template.ts";
import type { Environment } from "../state/host.ts";
import { concat } from "../text/bytes.ts";
import { isBatchFile } from "../text/path.ts";
import { ensureShims, withShims } from "./shim.ts";
import type { World } from "./world.ts";

const MAX_CAPTURE = 64 << 20;

/** The command for a plain shell, whatever the options say. */
function under(shell: string, command: ShellCommand): ShellCommand {
  return { ...command, settings: { ...command.settings, shell: [shell], shellopts: [], shellflag: "/c", shellrc: "" } };
}

/** A batch file is run by cmd, which would read a name in its arguments as code unless that is quoted for it. */
function batchCommand([program, ...args]: readonly string[], command: ShellCommand): ShellCommand {
  return under("cmd", { ...command, text: quoteWindows(program), args });
}

/** The starter of a session's children. */
export class Children {
  private shims: Promise<string | null> | undefined;

  constructor(private readonly world: World) {}

  private async environment(quotes: boolean): Promise<Environment> {
    const { world } = this;
    const { host, self } = world;
    const folder = await (this.shims ??= ensureShims(world));
    const script = folder ? host.paths.join(folder, host.os === "windows" ? "lf.exe" : "lf") : "lf";
    const lf = self().length === 1 ? self()[0] : script;
    return { ...folder ? withShims(host, folder) : host.env, lf: quotes ? `"${lf}"` : lf };
  }

  /** The whole path of a program as a command would find it, or null. */
  async find(program: string, cwd: string): Promise<string | null> {
    const { host, backend } = this.world;
    const launch = { argv: [program], env: await this.environment(false), cwd };
    return await locate(backend.fs, host, launch).then(({ argv }) => argv[0], () => null);
  }

  /** The command, rewritten where it only runs `$EDITOR` or the like, so that any value of that works. */
  private async withProgramRead(written: ShellCommand): Promise<ShellCommand> {
    const { os, paths } = this.world.host;
    const dialect = dialectOf(written.settings.shell);
    const call = variableCall(written.text, dialect);
    const given = call && written.variables[call.variable]?.trim();
    if (!call || !given) return written;
    const command = { ...written, program: written.program ?? given };
    // Git Bash does not find more.com, Windows' pager, by its short name.
    const isMore = os === "windows" && dialect === "posix" && given === "more";
    const value = isMore && await this.find(given, command.cwd) || given;
    const candidates = unquotedPaths(value).filter(paths.isAbsolute);
    const found = await Promise.all(candidates.map((path) => this.find(path, command.cwd)));
    const path = candidates.find((_, i) => found[i]) ?? "";
    if (os === "windows" && dialect !== "cmd" && call.subject !== "") {
      const [program, ...flags] = windowsWords(value, path);
      const whole = await this.find(program, command.cwd) ?? "";
      const file = call.subject === "f" ? command.file : command.variables[call.subject];
      const files = call.subject === ALL_ARGUMENTS ? command.args : file === undefined ? null : [file];
      if (files && isBatchFile(whole)) return batchCommand([whole, ...flags, ...files], command);
    }
    if (dialect !== "pwsh" || call.subject !== ALL_ARGUMENTS) {
      return { ...command, text: spelledOut(call, value, path, dialect, os) ?? command.text };
    }
    // PowerShell would take the items of `$args` for patterns.
    const operand = command.args.map((arg) => ` ${quoteFor(dialect, arg)}`).join("");
    const text = spelledOut({ ...call, operand }, value, path, dialect, os) ?? `& $env:${call.variable}${operand}`;
    return { ...command, text, args: [], selected: [], visual: [] };
  }

  /** The process that runs a shell command. */
  async launchOf(written: ShellCommand, spillPath: string): Promise<ShellLaunch> {
    const { host, backend } = this.world;
    const command = await this.withProgramRead(written);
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
    if (this.world.host.os === "windows" && isBatchFile(argv[0])) {
      return await this.spawn(await this.launchOf(batchCommand(argv, command), ""), "capture");
    }
    const launch = await this.launchOf(under("sh", { ...command, text: "", args: [] }), "");
    return await this.spawn({ ...launch, argv }, "capture");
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
