// The rows about file operations.

import { bigFile, dlf, ready, type Row, row, type Setup, target } from "./common.ts";
import { inTurns, Run, sample } from "./subjects.ts";

function copying(setup: Setup): Row[] {
  const small = sample(setup.data, 10_000, new Uint8Array(4096).fill(120)).path;
  const { path: start } = sample(setup.data, 100);
  const cases = [["copy one 2 GiB file", bigFile(setup), "cp", 1.15], [
    "copy 10,000 files of 4 KiB",
    small,
    "cp -r",
    1.5,
  ]] as const;
  const rows = cases.map(([work, source, peer, limit]) => {
    const [ours, theirs] = inTurns(5, () => {
      using run = ready(dlf(setup, start), `:toggle ${source}; copy; cd ${target(setup)}\r`);
      return run.press("p", ["Copied"]);
    }, () => {
      using run = new Run(
        ["sh", "-c", `echo ready; read line; ${peer} "$0" .; echo Copied`, source],
        target(setup),
        setup.env,
      );
      run.until(["ready"]);
      run.drain(700);
      return run.press("\n", ["Copied"]);
    });
    return row(work, ours, peer, theirs, limit);
  });
  target(setup);
  return rows;
}

/** The groups, by the name that selects them. */
export const OPERATIONS: Readonly<Record<string, (setup: Setup) => Row[]>> = { copying };
