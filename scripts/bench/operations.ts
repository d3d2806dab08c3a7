// The rows about file operations.

import { bigFile, dlf, isPortable, ready, type Row, row, type Setup, target } from "./common.ts";
import { inTurns, Run, sample } from "./subjects.ts";

const PEAK_MB = 200;
/** How long one file may take. */
const PATIENCE_MS = 0.6;
/** How long the sort may take for each file. It draws nothing, and commands are refused while it goes on. */
const SORT_MS = 0.01;

/** Times a shell command in an empty folder, on a terminal as dlf is. `$0` is the source. */
function shell(setup: Setup, command: string, source: string): number {
  using run = new Run(["sh", "-c", `echo ready; read line; ${command}; echo Copied`, source], target(setup), setup.env);
  run.until(["ready"]);
  run.drain(700);
  return run.press("\n", ["Copied"]);
}

function copying(setup: Setup): Row[] {
  const small = sample(setup.data, 10_000, new Uint8Array(4096).fill(120)).path;
  const { path: start } = sample(setup.data, 100);
  const big = bigFile(setup);
  const [bigLimit, limit] = isPortable(setup) ? [1.2, 2] : [1.15, 1.5];
  const many = "copy 10,000 files of 4 KiB";
  const cases = [
    ["copy one 2 GiB file", start, `toggle ${big}`, big, "cp", bigLimit],
    [many, start, `toggle ${small}`, small, "cp -r", limit],
    [`${many}, selected one by one`, small, "invert", small, "cp -r", limit],
    [`${many}, with their times`, start, `set preserve mode:timestamps; toggle ${small}`, small, "cp -r", limit],
  ] as const;
  const rows = cases.map(([work, folder, choose, source, peer, limit]) => {
    const [ours, theirs] = inTurns(source === big ? 3 : 5, () => {
      using run = ready(dlf(setup, folder), `:${choose}; copy; cd ${target(setup)}\r`);
      return run.press("p", ["Copied"]);
    }, () => shell(setup, `${peer} "$0" .`, source));
    return row(work, ours, peer, theirs, limit);
  });
  target(setup);
  return rows;
}

/** The time of some keys in a new instance, and its peak memory. */
interface Cost {
  readonly ms: number;
  readonly mb: number;
}

/** Ends the benchmark unless a folder holds so many entries, since the time of other work would mislead. */
function expectEntries(folder: string, count: number): void {
  const found = [...Deno.readDirSync(folder)].length;
  if (found !== count) throw new Error(`${folder} holds ${found} entries, not ${count}`);
}

/** Pastes a whole folder's files one by one, and has another instance undo that. */
export function thereAndBack(setup: Setup, count: number, verb: "copy" | "cut"): [paste: Cost, undo: Cost] {
  const { path } = sample(`${setup.data}/moved`, count, new Uint8Array(0));
  const { path: start } = sample(setup.data, 100);
  const into = target(setup);
  const cost = (run: Run, key: string, done: string, entries: number): Cost => {
    run.patience = count * PATIENCE_MS;
    const ms = run.press(key, [done]);
    run.drain(700);
    expectEntries(into, entries);
    return { ms, mb: run.status("VmHWM") / 1024 };
  };
  let paste: Cost;
  {
    using run = ready(dlf(setup, path));
    run.patience = count * PATIENCE_MS;
    run.drain(count * SORT_MS);
    run.press(`:invert; ${verb}; cd ${into}\r`, ["empty"]);
    run.drain(1500);
    paste = cost(run, "p", "successfully", count);
  }
  new Deno.Command("sync").outputSync();
  using run = ready(dlf(setup, start), ":copy\r");
  return [paste, cost(run, "U", "Undid", 0)];
}

function manySelected(setup: Setup): Row[] {
  return (["copy", "cut"] as const).flatMap((verb) => {
    const work = `${verb === "cut" ? "move" : verb} 100,000 selected files`;
    const [paste, undo] = thereAndBack(setup, 100_000, verb);
    return [
      row(`peak memory: ${work}`, paste.mb, "the limit", PEAK_MB, 1, "MB"),
      row(`peak memory: undo of ${work}`, undo.mb, "the limit", PEAK_MB, 1, "MB"),
      row(`undo of ${work}`, undo.ms, "the operation", paste.ms, 1.5),
    ];
  });
}

function million(setup: Setup): Row[] {
  return (["copy", "cut"] as const).flatMap((verb) => {
    const [few, many] = [100_000, 1_000_000].map((count) => thereAndBack(setup, count, verb));
    const work = `${verb === "cut" ? "move" : verb} 1,000,000 selected files`;
    // The file system itself gets slower in a larger folder.
    return [work, `undo of ${work}`].map((title, i) => row(title, many[i].ms, "10 times 100,000", 10 * few[i].ms, 1.5));
  });
}

/** The groups, by the name that selects them. */
export const OPERATIONS: Readonly<Record<string, (setup: Setup) => Row[]>> = { copying, many: manySelected, million };
