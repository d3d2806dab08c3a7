// What the groups of the benchmark share.

import { Run, TOP } from "./subjects.ts";

/** Where the benchmark runs. */
export interface Setup {
  /** Holds the sample folders. */
  readonly data: string;
  /** Holds the bundle, the empty script and the configs. */
  readonly home: string;
  readonly env: Readonly<Record<string, string>>;
}

/** One line of the table. `limit` is the ratio that must not be passed. */
export interface Row {
  readonly work: string;
  readonly ours: number;
  readonly peer: string;
  readonly theirs: number;
  readonly unit: string;
  readonly limit: number;
}

export function row(work: string, ours: number, peer: string, theirs: number, limit: number, unit: string = "ms"): Row {
  return { work, ours, peer, theirs, limit, unit };
}

export const script = ({ home }: Setup, name: string): string[] => [Deno.execPath(), "run", "-A", `${home}/${name}`];

export const dlf = (setup: Setup, cwd: string, ...args: string[]): Run =>
  new Run([...script(setup, "dlf.js"), ...args], cwd, setup.env);

/** Whether the portable back end is being timed. */
export const isPortable = ({ env }: Setup): boolean => env.DLF_BACKEND === "portable";

/** A peer, which is found on the benchmark's own PATH. */
function peer({ env }: Setup, cwd: string, program: string, args: readonly string[]): Run {
  const path = env.PATH.split(":").map((folder) => `${folder}/${program}`).find(exists) ?? program;
  return new Run([path, ...args], cwd, env);
}

/** Whether there is a file at a path. */
export function exists(path: string): boolean {
  try {
    return Deno.statSync(path).isFile;
  } catch {
    return false;
  }
}

export const nnn = (setup: Setup, cwd: string, ...args: string[]): Run => peer(setup, cwd, "nnn", args);

export const lf = (setup: Setup, cwd: string, ...args: string[]): Run => peer(setup, cwd, "lf", ["-single", ...args]);

/** dlf's cursor on a name. A thread's start has the whole screen drawn again, so the name alone would prove nothing. */
const underCursor = (name: string): string => `7m ${name}`;

/** The times from a key to the frame that shows the cursor's new row, which `shown` gives for that row's name. */
export function keyTimes(
  run: Run,
  count: number,
  goOn: () => boolean = () => true,
  shown: (name: string) => string = underCursor,
): number[] {
  const times: number[] = [];
  for (let i = 0; i < count || i % 2; i++) {
    times.push(run.press(i % 2 ? "k" : "j", [shown(TOP[1 - i % 2])]));
    run.drain(4);
    if (!goOn()) count = 0;
  }
  return times;
}

export function ready(run: Run, keys: string = ""): Run {
  run.until(TOP);
  run.pty.write(keys);
  run.drain(700);
  return run;
}

export function bigFile({ data }: Setup): string {
  const path = `${data}/big/large`;
  try {
    Deno.statSync(path);
  } catch {
    Deno.mkdirSync(`${data}/big`, { recursive: true });
    using file = Deno.createSync(`${path}.part`);
    const block = new Uint8Array(1 << 20).map((_, i) => i * 7 + (i >> 9));
    for (let i = 0; i < 2048; i++) file.writeSync(block);
    file.syncSync();
    Deno.renameSync(`${path}.part`, path);
  }
  return path;
}

/** An empty folder to paste into, with nothing left to write back from the run before. */
export function target({ data }: Setup): string {
  const path = `${data}/target`;
  new Deno.Command("rm", { args: ["-rf", path] }).outputSync();
  Deno.mkdirSync(path);
  new Deno.Command("sync").outputSync();
  return path;
}
