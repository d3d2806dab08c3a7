// Runs test files, and counts their results.

import { ROOT } from "../lib/tools.ts";

/** The counts of every suite so far. */
export const totals = { passed: 0, failed: 0, skipped: 0 };

/** What a group of suites has at hand. */
export interface Bed {
  /** A folder that is removed at the end. */
  readonly scratch: string;
  /** The bundle, or the executable that DLF_BIN names. */
  readonly program: string;
}

/** How a suite is run. */
export interface Manner {
  readonly env?: Record<string, string>;
  /** The command that starts `deno test`. */
  readonly wrapper?: readonly string[];
  /** Takes the output, for a suite that runs beside another. */
  readonly transcript?: string[];
}

/** Runs `deno test` on some paths. */
export async function suite(title: string, paths: readonly string[], report: string, how: Manner = {}): Promise<void> {
  const { env, wrapper = [], transcript } = how;
  const args = ["test", "-A", "--no-check", "--parallel", `--junit-path=${report}`, ...paths, ...Deno.args];
  const [program, ...rest] = [...wrapper, Deno.execPath(), ...args];
  const output = transcript ? "piped" : "inherit";
  if (!transcript) console.log(`\n${title}`);
  const result = await new Deno.Command(program, { args: rest, cwd: ROOT, env, stdout: output, stderr: output })
    .output();
  transcript?.push(`\n${title}`, ...[result.stdout, result.stderr].map((bytes) => new TextDecoder().decode(bytes)));

  const cases = (await Deno.readTextFile(report).catch(() => "")).split("<testcase ").slice(1);
  const failed = cases.filter((entry) => /<(failure|error)\b/.test(entry)).length;
  const skipped = cases.filter((entry) => entry.includes("<skipped")).length;
  totals.passed += cases.length - failed - skipped;
  // A file that fails to load has no test to its name.
  totals.failed += Math.max(failed, Number(!result.success));
  totals.skipped += skipped;
}
