// Starts shell commands and other programs.

import type { Git } from "../files/git.ts";
import { serial, writeText } from "../files/io.ts";
import { locate } from "../files/programs.ts";
import { randomId } from "../files/staging.ts";
import type { DataFolder } from "../persist/data_folder.ts";
import { FileError } from "../platform/errors.ts";
import { within } from "../platform/runtime.ts";
import type { Child, Wiring } from "../platform/system.ts";
import type { Launch, ShellJob } from "../shell/job.ts";
import { type ShellLaunch, shellLaunch } from "../shell/launch.ts";
import { dialectOf } from "../shell/template.ts";
import type { Environment } from "../state/host.ts";
import type { Services } from "../state/services.ts";
import { concat, encode, streamDecoder } from "../text/bytes.ts";
import type { Stage } from "./services.ts";
import { ensureShims, withShims } from "./shim.ts";

type Request = Parameters<Services["shell"]>[0];

const WIRING: Readonly<Record<string, Wiring>> = { "$": "terminal", "!": "terminal", "%": "pipe", "&": "quiet" };
/** How long output is still read after a `%` command has ended, since what it left running may hold the pipe. */
const DRAIN_MS = 100;
const MAX_LINE = 4096;
const MAX_CAPTURE = 64 << 20;

/** A `%` command, and the last line of its output so far. */
interface Piped {
  readonly child: Child;
  held: string;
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

/** The children of a session. */
export class Shells {
  private readonly inTurn = serial();
  private readonly piped = new Map<number, Piped>();
  private shims: Promise<string | null> | undefined;

  constructor(private readonly stage: Stage, private readonly data: DataFolder) {}

  private async environment(quotes: boolean): Promise<Environment> {
    const { world } = this.stage;
    const { host, self } = world;
    const folder = await (this.shims ??= ensureShims(world));
    const script = folder ? host.paths.join(folder, host.os === "windows" ? "lf.cmd" : "lf") : "lf";
    const lf = self().length === 1 ? self()[0] : script;
    return { ...folder ? withShims(host, folder) : host.env, lf: quotes ? `"${lf}"` : lf };
  }

  private async launchOf(job: ShellJob, spillPath: string): Promise<ShellLaunch> {
    const { host, backend } = this.stage.world;
    const env = await this.environment(dialectOf(job.settings.shell) === "cmd");
    return shellLaunch(job, { os: host.os, env, spillPath, unicodeOnly: backend.name === "portable" });
  }

  private async spawn(launch: Launch, wiring: Wiring, before: () => void = () => {}): Promise<Child> {
    const { host, backend } = this.stage.world;
    await backend.fs.stat(launch.cwd, true);
    const located = await locate(backend.fs, host, launch);
    before();
    return await backend.spawn(located, wiring);
  }

  /** Starts a command, after those that came before it. `ended` fails when the command does. */
  start(job: Request, report: (line: string) => void): Promise<{ ended: Promise<void> }> {
    const { screen, world: { backend: { fs } } } = this.stage;
    const spillPath = this.data.path("dlf", `list-${randomId()}`);
    const foreground = WIRING[job.prefix] === "terminal";
    let spilled = false;
    const tidy = async (): Promise<void> => {
      if (foreground && !screen.taken) screen.take();
      if (foreground) this.stage.repaint();
      if (spilled) await fs.unlink(spillPath).catch(() => {});
    };
    return this.inTurn(async () => {
      try {
        const launch = await this.launchOf(job, spillPath);
        spilled = launch.spill !== null;
        if (spilled) await this.data.own().then(() => writeText(fs, spillPath, launch.spill!, "create"));
        const child = await this.spawn(launch, WIRING[job.prefix], () => foreground && screen.release());
        return { ended: this.follow(job, child, report).finally(tidy) };
      } catch (error) {
        await tidy();
        throw error instanceof FileError ? new Error(`running shell: ${error.message}`) : error;
      }
    });
  }

  private async follow({ id, prefix, waitmsg }: Request, child: Child, report: (line: string) => void): Promise<void> {
    if (prefix === "%") this.piped.set(id, { child, held: "" });
    const output = prefix === "%" ? followOutput(this.piped.get(id)!, report) : null;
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
    // As in lf, what a `%` command printed stays in view, and a `&` command may fail quietly.
    if (code !== 0 && WIRING[prefix] === "terminal") throw new Error(`running shell: exit status ${code}`);
  }

  /** Sends a line to a `%` command, or with null ends it. */
  async input(id: number, text: string | null): Promise<void> {
    const piped = await this.inTurn(() => Promise.resolve(this.piped.get(id)));
    if (!piped) return;
    piped.held = "";
    if (text !== null) return await piped.child.write(encode(`${text}\n`));
    this.piped.delete(id);
    piped.child.kill(false);
  }

  /** The argv of a command, as JSON. */
  async explain(job: ShellJob): Promise<string> {
    const { argv, raw } = await this.launchOf(job, this.data.path("dlf", "list"));
    return raw ? argv.join(" ") : `[${argv.map((word) => JSON.stringify(word)).join(", ")}]`;
  }

  /** Starts a program with the variables of a shell command, and captures its output. */
  async startProgram(argv: readonly string[], job: ShellJob): Promise<Child> {
    const { host } = this.stage.world;
    // A batch file is run by cmd, which would read a name in its arguments as code unless that is quoted for it.
    const batch = host.os === "windows" && /\.(cmd|bat)$/i.test(argv[0]);
    const settings = { ...job.settings, shell: [batch ? "cmd" : "sh"], shellopts: [], shellflag: "/c", shellrc: "" };
    const launch = await this.launchOf({
      ...job,
      settings,
      text: batch ? `"${argv[0]}"` : "",
      args: batch ? argv.slice(1) : [],
    }, "");
    return await this.spawn(batch ? launch : { ...launch, argv }, "capture");
  }

  /** The output of a program, or null when it is missing or fails. */
  async capture(argv: readonly string[], cwd: string, env: Environment = {}): Promise<Uint8Array | null> {
    const child = await this.spawn({ argv, cwd, env: { ...this.stage.world.host.env, ...env } }, "capture").catch(() =>
      null
    );
    const chunks: Uint8Array[] = [];
    for (let size = 0, chunk; size < MAX_CAPTURE && (chunk = await child?.read()); size += chunk.length) {
      chunks.push(chunk);
    }
    child?.stopReading();
    return await child?.status === 0 ? concat(chunks) : null;
  }

  /** Runs git in a folder. */
  gitIn(folder: string): Git {
    return (args, env) => this.capture(["git", ...args], folder, env);
  }
}
