// The rows of the benchmark.

import { ARCHIVES_GROUPS } from "./archives.ts";
import {
  bigFile,
  dlf,
  exists,
  isPortable,
  keyTimes,
  lf,
  nnn,
  ready,
  type Row,
  row,
  script,
  type Setup,
  target,
} from "./common.ts";
import { OPERATIONS } from "./operations.ts";
import { inTurns, LEAST, MOST, quantile, Run, sample, TOP } from "./subjects.ts";
import { WALKS_GROUPS } from "./walks.ts";

function firstFrame(start: () => Run, top: readonly string[] = TOP): () => number {
  return () => {
    using run = start();
    return run.until(top);
  };
}

const emptyScript = (setup: Setup): () => number =>
  firstFrame(() => new Run(script(setup, "empty.js"), setup.home, setup.env), ["ready"]);

/** Lets Deno write its code cache, which a run that is ended at its first frame would not. */
export function warmUp(setup: Setup): void {
  for (const name of ["dlf.js", "empty.js", "first.js"].filter((file) => exists(`${setup.home}/${file}`))) {
    using run = new Run(script(setup, name), sample(setup.data, 100).path, setup.env);
    run.drain(1000);
  }
}

function longConfig({ home }: Setup): string {
  const lines = Array.from({ length: 100 }, (_, i) => [
    `# section ${i}`,
    `set scrolloff ${i % 10}`,
    `set user_value${i} "text ${i}"`,
    `map x${i}a :set sortby natural; set info size`,
    `map x${i}b cd ~/folder${i}`,
    `map <a-${i % 10}>${i} $less "$f"`,
    `cmd task${i} \${{`,
    `    for name in $fx; do echo "\${name}" >> ~/list${i}; done`,
    "}}",
    "",
  ]);
  Deno.writeTextFileSync(`${home}/long.lfrc`, lines.flat().join("\n") + "\n");
  return `${home}/long.lfrc`;
}

function start(setup: Setup): Row[] {
  const { path } = sample(setup.data, 100);
  const config = longConfig(setup);
  const hasFirst = exists(`${setup.home}/first.js`);
  const [empty, plain, configured, inLf, inNnn, first] = inTurns(
    41,
    emptyScript(setup),
    firstFrame(() => dlf(setup, path)),
    firstFrame(() => dlf(setup, path, "-config", config)),
    firstFrame(() => lf(setup, path)),
    firstFrame(() => nnn(setup, path)),
    ...hasFirst ? [firstFrame(() => new Run(script(setup, "first.js"), path, setup.env))] : [],
  );
  return [
    row("first frame, 100 files", plain, "lf", inLf, Infinity),
    row("the same", plain, "nnn", inNnn, Infinity),
    row("the same", plain, "empty Deno script", empty, Infinity),
    ...hasFirst ? [row("the same", plain, "dlf at commit a0d2537", first, 1.15)] : [],
    row("the same with a 1,000-line lfrc", configured, "dlf without one", plain, Infinity),
  ];
}

function large(setup: Setup): Row[] {
  const [small, big] = [100_000, 1_000_000].map((count) => sample(setup.data, count).path);
  const [ours, theirs] = inTurns(9, firstFrame(() => dlf(setup, small)), firstFrame(() => nnn(setup, small)));
  const [oursBig, theirsBig] = inTurns(3, firstFrame(() => dlf(setup, big)), firstFrame(() => nnn(setup, big)));
  return [
    row("first frame, 100,000 files", ours, "nnn", theirs, isPortable(setup) ? 1.5 : 0.5),
    row("first frame, 1,000,000 files", oursBig, "nnn", theirsBig, isPortable(setup) ? Infinity : 0.3),
  ];
}

function memory(setup: Setup): Row[] {
  return [100_000, 1_000_000].map((count) => {
    const { path } = sample(setup.data, count);
    const [ours, theirs] = [dlf, lf].map((program) => {
      using run = program(setup, path);
      run.patience = 300_000;
      run.until(TOP);
      run.drain(1000);
      return run.status("VmHWM") / 1024;
    });
    return row(`peak memory, ${count.toLocaleString("en")} files`, ours, "lf", theirs, 1, "MB");
  });
}

function walking(setup: Setup): Row[] {
  const root = `${setup.data}/walk`;
  for (let i = 1; i <= 10_000; i++) {
    Deno.mkdirSync(`${root}/d${i}`, { recursive: true });
    Deno.writeTextFileSync(`${root}/d${i}/file`, `text ${i}.\n`.repeat(50));
  }
  using run = dlf(setup, root, "-command", "set promptfmt");
  run.drain(500);
  for (let i = 1; i <= 10_000; i++) {
    run.press("l", [`text ${i}.`]);
    run.press("hj", ["file"]);
    run.drain(1);
  }
  return [row("peak memory after a walk of 10,000 folders", run.status("VmHWM") / 1024, "the limit", 120, 1, "MB")];
}

function sorting(setup: Setup): Row[] {
  const { path } = sample(setup.data, 100_000);
  return ["size", "time"].map((key) => {
    // nnn puts the largest and the newest first, and lf's order has them last.
    const [ours, theirs] = inTurns(
      9,
      firstFrame(() => dlf(setup, path, "-command", `set sortby ${key}`), LEAST),
      firstFrame(() => nnn(setup, path, "-T", key[0]), MOST),
    );
    return row(`first frame by ${key}, 100,000 files`, ours, "nnn", theirs, isPortable(setup) ? 2.5 : Infinity);
  });
}

function keys(setup: Setup): Row[] {
  const [few, many] = [100, 100_000].map((count) => sample(setup.data, count).path);
  using ours = ready(dlf(setup, many), "v");
  using theirs = ready(nnn(setup, many), "a");
  using small = ready(dlf(setup, few), "v");
  // Nothing else draws here, so the second name shows that either key has been answered.
  const median = (run: Run) => (): number => quantile(keyTimes(run, 60, () => true, () => TOP[1]), 0.5);
  const [large, peer, own] = inTurns(5, ...[ours, theirs, small].map(median));
  return [
    row("key to paint, 100,000 files, all selected", large, "nnn", peer, 5),
    row("the same", large, "dlf at 100 files", own, 1.5),
  ];
}

function busyKeys(setup: Setup): Row[] {
  const { path } = sample(setup.data, 100);
  const huge = sample(setup.data, 1_000_000).path;
  const slow = `${setup.home}/slow-previewer`;
  Deno.writeTextFileSync(slow, "#!/bin/sh\nsleep 5\n", { mode: 0o755 });
  using run = ready(dlf(setup, path));
  const command = (text: string): void => {
    run.pty.write(`:${text}\r`);
    run.drain(15);
  };
  const collect = (begin: () => () => boolean): number => {
    const times: number[] = [];
    while (times.length < 600) {
      const goOn = begin();
      times.push(...keyTimes(run, 600, goOn));
      run.drain(1000);
    }
    return quantile(times, 0.99);
  };
  keyTimes(run, 200);
  const idle = collect(() => () => true);
  const copying = collect(() => {
    const into = target(setup);
    command(`toggle ${bigFile(setup)}; copy`);
    run.drain(300);
    command(`cd ${into}; paste; cd ${path}`);
    return () => [...Deno.readDirSync(into)].every(({ name }) => name.startsWith("."));
  });
  const loading = collect(() => {
    // The load goes on after the folder is left. It takes about as long as opening the folder does.
    command(`reload; cd ${huge}`);
    command(`cd ${path}`);
    const end = performance.now() + 600;
    return () => performance.now() < end;
  });
  command(`set previewer ${slow}`);
  const previewing = collect(() => () => true);
  target(setup);
  return Object.entries({ "a 2 GiB copy": copying, "a folder load": loading, "a slow preview": previewing })
    .map(([during, time]) => row(`key to paint during ${during}, 99th percentile`, time, "dlf when idle", idle, 3));
}

function filtering(setup: Setup): Row[] {
  const { path } = sample(setup.data, 100_000);
  const args = ["-command", "set incfilter", "-command", "map F filter", "-command", "set nopreview"];
  // The key turns `s` into `se`, which brings another name to the cursor's row. That name ends the timing.
  const measure = (run: Run) => (): number => {
    run.pty.write("Fs");
    run.drain(500);
    const time = run.press("e", ["second"]);
    run.pty.write("\x15\rgg");
    run.drain(500);
    return time;
  };
  using ours = ready(dlf(setup, path, ...args));
  using theirs = ready(lf(setup, path, ...args));
  const [own, peer] = inTurns(5, measure(ours), measure(theirs));
  return [row("filter, per typed key, 100,000 files", own, "lf", peer, 1)];
}

function remote(setup: Setup): Row[] {
  using run = ready(dlf(setup, sample(setup.data, 100).path));
  const ask = (): Run => dlf(setup, setup.home, "-remote", `query ${run.pty.pid} f`);
  const [ours, empty] = inTurns(41, firstFrame(ask, [TOP[0]]), emptyScript(setup));
  return [row("`-remote` query round trip", ours, "empty Deno script", empty, Infinity)];
}

function idling(setup: Setup): Row[] {
  using run = ready(dlf(setup, sample(setup.data, 100).path));
  run.drain(4000);
  const before = run.status("voluntary_ctxt_switches");
  const output = run.drain(10_000).length;
  const wakes = run.status("voluntary_ctxt_switches") - before;
  using empty = new Run([...script(setup, "empty.js"), "stay"], setup.home, setup.env);
  empty.drain(4700);
  const start = empty.status("voluntary_ctxt_switches");
  empty.drain(10_000);
  return [
    row("idle for ten seconds: output", output, "nothing", 0, 1, "bytes"),
    row(
      "idle for ten seconds: main thread wakes",
      wakes,
      "empty Deno script",
      empty.status("voluntary_ctxt_switches") - start,
      1,
      "",
    ),
  ];
}

/** The groups of rows, by the name that selects them. */
export const GROUPS: Readonly<Record<string, (setup: Setup) => Row[]>> = {
  start,
  large,
  memory,
  walking,
  sorting,
  keys,
  busy: busyKeys,
  filtering,
  ...OPERATIONS,
  ...WALKS_GROUPS,
  ...ARCHIVES_GROUPS,
  remote,
  idling,
};
