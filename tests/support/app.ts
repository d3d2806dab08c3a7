// The real program on a real pty, with its screen read through a terminal emulator.

import xterm from "@xterm/headless";
import { decode } from "../../src/text/bytes.ts";
import { Pty } from "./pty.ts";
import { type Sandbox, until } from "./sandbox.ts";
import { bundleArguments, emptyRecycleBin, Frames, GIT_BASH, offDrive, onDrive, UNDER_WINE, WINE } from "./wine.ts";

const ROOT = new URL("../..", import.meta.url).pathname;
const BIN = Deno.env.get("DLF_BIN");
const DENO_DIR = Deno.env.get("DLF_BIN_CACHE") ?? Deno.env.get("DENO_DIR") ?? `${Deno.env.get("HOME")}/.cache/deno`;

/** The argv of the program under test: DLF_BIN, which may be the bundle, or else the source. */
export const DLF = UNDER_WINE
  ? [...WINE, "deno.exe", ...bundleArguments(BIN!)]
  : BIN && !BIN.endsWith(".js")
  ? [BIN]
  : [
    "env",
    `DENO_DIR=${DENO_DIR}`,
    Deno.execPath(),
    "run",
    "-A",
    ...BIN ? [BIN] : ["--config", `${ROOT}deno.json`, `${ROOT}main.ts`],
  ];

export const DLF_LINE = DLF.map((word) => `'${word}'`).join(" ");
export const PORTABLE = Deno.env.get("DLF_BACKEND") === "portable" || UNDER_WINE;

export interface Options {
  lfrc?: string;
  args?: string[];
  env?: Record<string, string>;
  cwd?: string;
  width?: number;
  height?: number;
  /** Whether it joins a server. */
  server?: boolean;
  /** A whole other command line. */
  argv?: string[];
}

const prepared = new WeakSet<Sandbox>();

/** Prepares a sandbox for Windows Deno. Its shell is Git Bash, which the commands in the tests are written for. */
function wineEnvironment(box: Sandbox, frames: Frames) {
  if (!prepared.has(box)) emptyRecycleBin();
  prepared.add(box);
  Deno.mkdirSync(`${box.home}/.system/lf`, { recursive: true });
  Deno.writeTextFileSync(`${box.home}/.system/lf/lfrc`, "set shell bash\n");
  return { DLF_TEST_FRAMES: onDrive(frames.path), WINEPATH: GIT_BASH };
}

export class App {
  readonly pty: Pty;
  readonly terminal;
  /** All that the program has written. */
  output = "";
  /** Under Wine: what children write, which does not come the way of the frames. */
  readonly console;
  private readonly frames;
  private running = true;
  private readonly pump: Promise<void>;
  private marks = 0;

  constructor(readonly box: Sandbox, options: Options = {}) {
    const { width = 100, height = 24 } = options;
    if (options.lfrc !== undefined) {
      Deno.mkdirSync(`${box.home}/.config/lf`, { recursive: true });
      Deno.writeTextFileSync(`${box.home}/.config/lf/lfrc`, options.lfrc);
    }
    const argv = options.argv ?? [...DLF, ...options.server ? [] : ["-single"], ...options.args ?? []];
    this.frames = UNDER_WINE ? new Frames(box.root) : null;
    const env = { ...box.env, ...this.frames && wineEnvironment(box, this.frames), ...options.env };
    this.pty = new Pty({ argv, env, cwd: box.path(options.cwd ?? "."), width, height });
    this.terminal = new xterm.Terminal({ cols: width, rows: height, allowProposedApi: true });
    this.console = UNDER_WINE ? new xterm.Terminal({ cols: width, rows: height, allowProposedApi: true }) : null;
    // Wine's console would pass a reply on as keys.
    if (!UNDER_WINE) this.terminal.onData((reply) => this.pty.write(reply));
    this.pump = (async () => {
      while (this.running) {
        await this.feed(this.console ?? this.terminal, await this.pty.read(20));
        await this.feed(this.terminal, this.frames?.read());
      }
    })();
  }

  private async feed(terminal, bytes?: Uint8Array | null) {
    if (!bytes) return;
    await new Promise<void>((resolve) => terminal.write(bytes, resolve));
    this.output += decode(bytes);
  }

  get lines() {
    const { active } = (this.onAlternateScreen ? this.terminal : this.console ?? this.terminal).buffer;
    const lines = Array.from(
      { length: this.terminal.rows },
      (_, y) => active.getLine(active.baseY + y)!.translateToString(true).trimEnd(),
    );
    return UNDER_WINE ? lines.map(offDrive) : lines;
  }

  get screen() {
    return this.lines.join("\n");
  }

  get status() {
    return this.lines.at(-1)!;
  }

  get onAlternateScreen() {
    return this.terminal.buffer.active.type === "alternate";
  }

  /** Waits until a text below the top line begins in one of the terminal's colours. */
  colored(text: string, color: number) {
    return this.until(`${text} in colour ${color}`, () => {
      const y = this.lines.findIndex((line, row) => row > 0 && line.includes(text));
      return y > 0 &&
        this.terminal.buffer.active.getLine(y)!.getCell(this.lines[y].indexOf(text))!.getFgColor() === color;
    });
  }

  keys(text: string) {
    this.pty.write(text);
    return this;
  }

  /** Waits until a condition holds, and shows the screen when it never does. */
  until<T>(what: string, condition: () => T | Promise<T>) {
    return until(() => `${what}; the screen is:\n${this.screen}`, condition);
  }

  async sees(...texts: (string | RegExp)[]) {
    await this.until(
      texts.join(", "),
      () => texts.every((text) => typeof text === "string" ? this.screen.includes(text) : text.test(this.screen)),
    );
    return this;
  }

  /** Waits until the top line ends in this path. */
  async at(path: string) {
    await this.until(
      `the cursor on ${path}`,
      () => this.lines.slice(0, 2).some((line) => line.startsWith("ann@") && line.endsWith(path)),
    );
    return this;
  }

  /** Types a `:` command. */
  run(command: string) {
    return this.keys(`:${command}\r`);
  }

  /** Waits until every key so far has been acted on. */
  async settled() {
    return await this.run(`echo mark${++this.marks}.`).until(
      "a mark",
      () => this.status.startsWith(`mark${this.marks}.`),
    ).then(() => this);
  }

  /** Waits until a file has this text. */
  async wrote(name: string, text: string) {
    let found;
    await until(
      () => `${name} to be ${JSON.stringify(text)}, not ${JSON.stringify(found!)}:\n${this.screen}`,
      async () => (found = await this.box.read(name)) === text,
    );
  }

  resize(width: number, height: number) {
    this.terminal.resize(Math.max(2, width), height);
    this.pty.resize(width, height);
  }

  async exit() {
    await this.until("the program to end", () => this.pty.status !== null);
    return this.pty.status;
  }

  async [Symbol.asyncDispose]() {
    this.running = false;
    await this.pump;
    this.pty.close();
    this.terminal.dispose();
    this.console?.dispose();
    this.frames?.close();
  }
}

/** Starts dlf and waits for its first frame. */
export async function launch(box: Sandbox, options: Options = {}) {
  const app = new App(box, options);
  await app.until(
    "the first frame",
    () => app.onAlternateScreen && app.status !== "" && !app.status.startsWith("loading"),
  );
  return app;
}
