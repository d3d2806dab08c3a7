// Runs shell commands.

import { randomId, serial, writeText } from "../files/io.ts";
import { programsLike } from "../files/programs.ts";
import { FileError } from "../platform/errors.ts";
import { within } from "../platform/runtime.ts";
import type { Child, Wiring } from "../platform/system.ts";
import { consoleBytes, readConsoleLine } from "../platform/windows/console.ts";
import { cmdProgram } from "../shell/cmd.ts";
import type { ShellCommand } from "../shell/command.ts";
import { variableCall } from "../shell/defaults.ts";
import { dialectOf } from "../shell/template.ts";
import type { ShellRun, ShellServices } from "../state/shell_services.ts";
import { encode, streamDecoder } from "../text/bytes.ts";
import { ROOT } from "../text/path.ts";
import type { Family, Stage } from "./family.ts";

const WIRING: Readonly<Record<string, Wiring>> = { "$": "terminal", "!": "terminal", "%": "pipe", "&": "quiet" };
/** How long output is still read after a `%` command has ended, since what it left running may hold the pipe. */
const DRAIN_MS = 100;
const MAX_LINE = 4096;
const CMD_NOT_FOUND = 9009;
const NOT_STARTED = [126, 127, CMD_NOT_FOUND];
const MISSING = "no such program";

/** The value of `EDITOR` or the like, when a command only runs that. */
function programInVariable({ text, settings, variables }: ShellCommand): string | undefined {
  const call = variableCall(text, dialectOf(settings.shell));
  return call ? variables[call.variable] : undefined;
}

/** A command's text on one line. */
function summary(text: string): string {
  return text.trim().replace(/\s*\n\s*/g, "; ").slice(0, 200);
}

/** A `%` command, and the last line of its output so far. */
interface Piped {
  readonly child: Child;
  held: string;
  /** Whether it reads lines in the code page of Windows' console. */
  readonly inCodePage: boolean;
}

/** Reports the last line of a child's output whenever there is more. */
async function followOutput(piped: Piped, report: (line: string) => void): Promise<void> {
  const decode = streamDecoder();
  for (let chunk; (chunk = await piped.child.read());) {
    const [, line, end] = /(?<=([^\r\n]*)([\r\n]*))$/.exec((piped.held + decode(chunk)).slice(-MAX_LINE))!;
    piped.held = line + end.slice(0, 1);
    report(line);
  }
}

/** The shell commands of a session. */
class Shells {
  private readonly inTurn = serial();
  private readonly piped = new Map<number, Piped>();

  constructor(private readonly stage: Stage) {}

  private get windows(): boolean {
    return this.stage.world.host.os === "windows";
  }

  /** Starts a command, after those that came before it. `ended` fails when the command does. */
  start(command: ShellRun, report: (line: string) => void): Promise<{ ended: Promise<void> }> {
    const { screen, world: { backend: { fs } } } = this.stage;
    const spillPath = this.stage.data.path("dlf", `list-${randomId()}`);
    const foreground = WIRING[command.prefix] === "terminal";
    let spilled = false;
    const tidy = async (): Promise<void> => {
      if (foreground && !screen.taken) screen.take();
      if (foreground) this.stage.repaint();
      if (spilled) await fs.unlink(spillPath).catch(() => {});
    };
    return this.inTurn(async () => {
      try {
        // A default command names its files in full, and so can run in the folder that dlf started in.
        if (this.windows && command.cwd === ROOT && !(command.program ?? programInVariable(command))) {
          throw new Error("the list of drives is no folder to run a command in; enter a drive first");
        }
        if (foreground) await this.stage.serve("previews.leave", "");
        const launch = await this.stage.children.launchOf(command, spillPath);
        spilled = launch.spill !== null;
        if (spilled) await this.stage.data.own().then(() => writeText(fs, spillPath, launch.spill!, "create"));
        const child = await this.stage.children.spawn(launch, WIRING[command.prefix], () => {
          if (foreground) screen.release();
        });
        return { ended: this.follow(command, child, report).finally(tidy) };
      } catch (error) {
        await tidy();
        throw error instanceof FileError ? new Error(`running shell: ${error.message}`) : error;
      }
    });
  }

  private async follow(command: ShellRun, child: Child, report: (line: string) => void): Promise<void> {
    const { id, prefix, waitmsg } = command;
    const inCodePage = this.windows && ["cmd", "pwsh"].includes(dialectOf(command.settings.shell));
    if (prefix === "%") this.piped.set(id, { child, held: "", inCodePage });
    const show = (line: string): void => report(this.windows ? readConsoleLine(line) : line);
    const output = prefix === "%" ? followOutput(this.piped.get(id)!, show) : null;
    const code = await child.status;
    const interrupted = prefix === "%" && !this.piped.delete(id);
    if (output) await within(DRAIN_MS, output).then(() => child.stopReading());
    if (prefix === "!") {
      const key = this.stage.screen.anyKey();
      this.stage.screen.write(waitmsg);
      await key;
      this.stage.screen.write("\r\n");
    }
    if (interrupted) throw new Error("process interrupt");
    if (code === 0) return;
    const program = command.program ?? (NOT_STARTED.includes(code) ? programInVariable(command) : undefined);
    // As in lf, what a `%` command printed stays in view, and a `&` command that did start may fail quietly.
    const cause = prefix === "&" || program !== undefined ? await this.whyNotStarted(command, code) : null;
    if (program !== undefined) throw new Error(`${program}: ${cause ?? `exit status ${code}`}`);
    if (cause) throw new Error(`running shell: ${cause} (exit status ${code}): ${summary(command.text)}`);
    if (WIRING[prefix] === "terminal") throw new Error(`running shell: exit status ${code}`);
  }

  /** Why a command that failed could not start its program, or null when it seems to have started. */
  private async whyNotStarted({ text, program, cwd, settings }: ShellRun, code: number): Promise<string | null> {
    if (code === 126) return "not a program that can be run";
    if (code === 127 || code === CMD_NOT_FOUND) return MISSING;
    // cmd may give the status of any other failure.
    const name = code === 1 && dialectOf(settings.shell) === "cmd" && cmdProgram(program ?? text);
    return name && !await this.stage.children.find(name, cwd) ? MISSING : null;
  }

  /** Sends a line to a `%` command, or with null ends it. */
  async input(id: number, text: string | null): Promise<void> {
    const piped = await this.inTurn(() => Promise.resolve(this.piped.get(id)));
    if (!piped) return;
    piped.held = "";
    if (text !== null) {
      return await piped.child.write(piped.inCodePage ? consoleBytes(`${text}\r\n`) : encode(`${text}\n`));
    }
    this.piped.delete(id);
    piped.child.kill(false);
  }

  /** The argv of a command, as JSON. */
  async explain(command: ShellCommand): Promise<string> {
    const { argv, raw } = await this.stage.children.launchOf(command, this.stage.data.path("dlf", "list"));
    return raw ? argv.join(" ") : `[${argv.map((word) => JSON.stringify(word)).join(", ")}]`;
  }
}

/** The family `shell`. */
export function open(stage: Stage): Family<ShellServices> {
  const { world: { backend, host }, serve, owe } = stage;
  const shells = new Shells(stage);
  return {
    async run(command, report) {
      serve("remote.revive", null);
      const { ended } = await owe(shells.start(command, report));
      await ended;
    },
    explain: (command) => shells.explain(command),
    input: ({ id, text }) => shells.input(id, text),
    programs: (prefix) => programsLike(backend.fs, host, prefix),
  };
}
