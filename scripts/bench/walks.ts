// The rows about content search, disk usage and the flat view.

import { decode } from "../../src/text/bytes.ts";
import { dlf, exists, keyTimes, ready, type Row, row, type Setup } from "./common.ts";
import { inTurns, quantile, Run, sample, TOP } from "./subjects.ts";

/** What the top line ends in when a walk is through. */
const COMPLETE = ", complete";
const LITERAL = "kmem_cache_zalloc";
const FD = ["fdfind", "fd"];

function shell(script: string, cwd: string): boolean {
  return new Deno.Command("sh", { args: ["-ec", script], cwd }).outputSync().success;
}

/** The source of Linux: in the data folder, or unpacked there from Debian's package. */
export function sourceTree({ data }: Setup): string {
  Deno.mkdirSync(data, { recursive: true });
  const unpacked = (): string | undefined =>
    [...Deno.readDirSync(data)].find(({ name }) => name.startsWith("linux-source-"))?.name;
  if (!unpacked()) {
    shell("mkdir -p part; tar -C part -xf /usr/src/linux-source-*.tar.xz; mv part/* .; rmdir part", data);
  }
  if (!unpacked()) throw new Error("the benchmark needs a source tree; on Debian: apt-get install linux-source");
  return `${data}/${unpacked()}`;
}

/** A tree of `count` empty files, 20 in a folder and three folders deep, with `TOP` first in its flat list. */
function madeTree({ data }: Setup, count: number): string {
  const root = `${data}/tree${count}`;
  if (exists(`${root}/${TOP[0]}`)) return root;
  for (let i = 0; i < count - TOP.length; i++) {
    const folder = `${root}.part/module${Math.floor(i / 20_000)}/part-${Math.floor(i / 500) % 40}/unit_${
      Math.floor(i / 20) % 25
    }`;
    if (i % 20 === 0) Deno.mkdirSync(folder, { recursive: true });
    Deno.writeFileSync(`${folder}/source${i * 7919 % 100_003}.c`, new Uint8Array());
  }
  for (const name of TOP) Deno.writeFileSync(`${root}.part/${name}`, new Uint8Array());
  Deno.renameSync(`${root}.part`, root);
  return root;
}

/** The time that a peer takes to its end, with its output going to a pipe. */
function peer({ env }: Setup, cwd: string, command: string): () => number {
  return () => {
    const start = performance.now();
    const { success } = new Deno.Command("sh", { args: ["-c", `exec ${command}`], cwd, env, stdin: "null" })
      .outputSync();
    if (!success) throw new Error(`${command} failed; on Debian: apt-get install ripgrep fd-find`);
    return performance.now() - start;
  };
}

/** A dlf that has just started in a folder, and has been given the keys that come before a walk's last. */
function waitingIn(setup: Setup, folder: string, keys: string): Run {
  const run = dlf(setup, folder);
  run.patience = 60_000;
  run.until(["bench@"]);
  run.drain(300);
  run.pty.write(keys);
  run.drain(500);
  return run;
}

function timed(setup: Setup, folder: string, keys: string, text: string = COMPLETE): () => number {
  return () => {
    using run = waitingIn(setup, folder, keys.slice(0, -1));
    return run.press(keys.slice(-1), [text]);
  };
}

function contentSearch(setup: Setup): Row[] {
  const tree = sourceTree(setup);
  const [ours, grep, rg] = inTurns(
    7,
    timed(setup, tree, `S${LITERAL}\r`),
    peer(setup, tree, `grep -rlI ${LITERAL} .`),
    peer(setup, tree, `rg -l ${LITERAL} .`),
  );
  const work = "search-content, a literal, Linux's source";
  return [row(work, ours, "grep -rlI", grep, 1), row("the same", ours, "rg -l", rg, 2)];
}

function diskUsage(setup: Setup): Row[] {
  const tree = sourceTree(setup);
  const [ours, du] = inTurns(11, timed(setup, tree, "gu"), peer(setup, tree, "du -s ."));
  return [row("disk-usage, Linux's source", ours, "du -s", du, 1.3)];
}

function flatView(setup: Setup): Row[] {
  const tree = madeTree(setup, 200_000);
  const fd = FD.find((name) => shell(`command -v ${name}`, tree)) ?? FD[0];
  const [ours, first, theirs] = inTurns(
    7,
    timed(setup, tree, "zF"),
    timed(setup, tree, "zF", TOP[2]),
    peer(setup, tree, `${fd} --type file`),
  );
  return [row("flatten 200,000 files", ours, "fd", theirs, 2), row("its first rows", first, "budget", 100, 1)];
}

function flatMemory(setup: Setup): Row[] {
  using run = waitingIn(setup, madeTree(setup, 1_000_000), "z");
  run.press("F", [COMPLETE]);
  run.drain(1000);
  return [row("peak memory, flat view of 1,000,000 files", run.status("VmHWM") / 1024, "budget", 300, 1, "MB")];
}

/** The times of keys until a walk is complete, over as many walks as give 600 of them. */
function keysDuring(begin: () => Run): number {
  const times: number[] = [];
  while (times.length < 600) {
    using run = begin();
    // The title may change in the very frame that a key waits for, so all output is looked at.
    const read = run.pty.readSync.bind(run.pty);
    let complete = false;
    run.pty.readSync = (ms) => {
      const chunk = read(ms);
      complete ||= chunk !== null && decode(chunk).includes("complete");
      return chunk;
    };
    times.push(...keyTimes(run, 600, () => !complete));
  }
  return quantile(times, 0.99);
}

/** Keys are timed in the flat view itself. The rows of the others are not known, so there it is in the other pane. */
function walkKeys(setup: Setup): Row[] {
  const { path } = sample(setup.data, 100);
  const [source, huge] = [sourceTree(setup), madeTree(setup, 1_000_000)];
  const begin = (run: Run, keys: string, text: string): Run => {
    run.press(keys, [text]);
    run.drain(20);
    return run;
  };
  // The bottom line is drawn last, so no part of the frame before is taken for the answer to a key.
  const beside = (tree: string, before: string, key: string) => (): Run =>
    begin(ready(dlf(setup, path), `:split ${tree}\r${before}`), `${key}\t:echo begun\r`, "begun");
  const flat = (): Run => begin(waitingIn(setup, huge, "z"), "F", TOP[2]);
  const idle = keysDuring(beside(source, "", ""));
  const cases = {
    "search-content": beside(source, `S${LITERAL}`, "\r"),
    "disk-usage": beside(huge, "g", "u"),
    flatten: flat,
  };
  return Object.entries(cases).map(([name, start]) =>
    row(`key to paint during ${name}, 99th percentile`, keysDuring(start), "dlf when idle", idle, 3)
  );
}

/** The groups, by the name that selects them. */
export const WALKS_GROUPS: Readonly<Record<string, (setup: Setup) => Row[]>> = {
  grep: contentSearch,
  usage: diskUsage,
  flat: flatView,
  "flat-memory": flatMemory,
  "walk-keys": walkKeys,
};
