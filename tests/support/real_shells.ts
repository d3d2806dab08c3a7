// Runs commands in the shells of this machine, whatever its system is, without a terminal.

import { locate } from "../../src/files/programs.ts";
import { OS, readMachine } from "../../src/platform/runtime.ts";
import { openBackend } from "../../src/platform/select/backend.ts";
import { Children } from "../../src/services/children.ts";
import { hostOf } from "../../src/state/host.ts";
import { concat, decode, encode } from "../../src/text/bytes.ts";
import { commandOf, QUIET_POWERSHELL } from "./shells.ts";

const backend = await openBackend(Deno.env.get("DLF_BACKEND"), false);
const machine = readMachine();

/** Whether this back end passes text that is not valid UTF-8. */
export const EXACT = backend.name === "libc";

/** Whether a program is on PATH. */
export async function hasProgram(program: string) {
  const launch = { argv: [program], env: machine.env, cwd: machine.cwd };
  const found = await locate(backend.fs, hostOf(machine), launch).then(() => true, () => false);
  if (!found && OS === "linux" && Deno.env.get("DLF_REQUIRE_TOOLS")) throw new Error(`${program} is not installed`);
  return found;
}

/** Prints its arguments as JSON, in ASCII, which every code page leaves alone. */
const ECHO = String.raw`const escape = (c) => "\\u" + c.charCodeAt(0).toString(16).padStart(4, "0");
console.log(JSON.stringify(Deno.args).replace(/[^ -~]/g, escape));`;

/** A throwaway folder for commands to run in. In them, `lf` is a program that prints its arguments as JSON. */
export class Workbench {
  readonly root = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "dlf-é" }));
  readonly host;
  readonly children;
  readonly echo = [Deno.execPath(), "run", "-q", "--no-config", this.path("echo.js")];

  constructor() {
    const home = { HOME: this.root, LF_DATA_HOME: this.path("data"), XDG_RUNTIME_DIR: this.path("run") };
    const env = { ...machine.env, ...QUIET_POWERSHELL, ...home, DENO_DIR: this.path("cache"), NO_COLOR: "1" };
    for (const name of ["XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME"]) env[name] = this.root;
    this.host = hostOf({ ...machine, env, home: this.root, cwd: this.root });
    this.children = new Children({ host: this.host, backend, entry: () => "", self: () => this.echo });
    this.write("echo.js", ECHO);
  }

  path(name: string) {
    return this.root + (OS === "windows" ? "\\" : "/") + name;
  }

  write(name: string, text: string) {
    Deno.writeFileSync(this.path(name), encode(text), { mode: 0o755 });
    return this.path(name);
  }

  async mkdir(name: string) {
    await backend.fs.mkdir(this.path(name), 0o700);
    return this.path(name);
  }

  /** The exit status and all the output of a command after `set shell SHELL`. */
  async run(shell: string, command) {
    const launch = await this.children.launchOf(commandOf(shell, { cwd: this.root, ...command }), this.path("spill"));
    if (launch.spill) this.write("spill", launch.spill);
    const child = await this.children.spawn(launch, "pipe");
    await child.endInput();
    const chunks = [];
    for (let chunk; (chunk = await child.read());) chunks.push(chunk);
    const out = decode(concat(chunks));
    // Git Bash complains of Wine at each start.
    const plain = OS === "windows" ? out.replaceAll("\r\n", "\n").replace(/^Cygwin WARNING:[^]*?\n\n/, "") : out;
    return { code: await child.status, out: plain };
  }

  /** What a command prints as JSON, or else its text. */
  async json(shell: string, command) {
    const { out } = await this.run(shell, command);
    return await Promise.try(() => JSON.parse(out)).catch(() => out);
  }

  [Symbol.dispose]() {
    Deno.removeSync(this.root, { recursive: true });
  }
}
