// `deno task test`: the unit tests, then the end-to-end tests on each back end.
//
// Unless DLF_BIN names an executable, the end-to-end tests run the bundle from an empty folder with an empty cache.

import { bundle } from "./bundler/bundle.ts";
import { ROOT, withScratch } from "./lib/tools.ts";

/** The tests that need neither glibc nor a pty, and so run on every system. */
const ANYWHERE = ["text", "parser", "sort", "terminal", "shell", "backends", "windows"].map((name) =>
  `tests/unit/${name}_test.ts`
);

const totals = { passed: 0, failed: 0, skipped: 0 };

async function suite(
  title: string,
  paths: readonly string[],
  report: string,
  env: Record<string, string> = {},
): Promise<void> {
  console.log(`\n${title}`);
  const args = ["test", "-A", "--no-check", "--parallel", `--junit-path=${report}`, ...paths, ...Deno.args];
  const { success } = await new Deno.Command(Deno.execPath(), { args, cwd: ROOT, env }).spawn().status;
  const cases = (await Deno.readTextFile(report).catch(() => "")).split("<testcase ").slice(1);
  const failed = cases.filter((entry) => /<(failure|error)\b/.test(entry)).length;
  const skipped = cases.filter((entry) => entry.includes("<skipped")).length;
  totals.passed += cases.length - failed - skipped;
  // A file that fails to load has no test to its name.
  totals.failed += Math.max(failed, Number(!success));
  totals.skipped += skipped;
}

await withScratch(async (scratch) => {
  if (Deno.build.os !== "linux") {
    return await suite("Unit tests that run on every system", ANYWHERE, `${scratch}/unit.xml`);
  }
  await suite("Unit tests", ["tests/unit"], `${scratch}/unit.xml`);
  const program = Deno.env.get("DLF_BIN") ?? `${scratch}/alone/dlf.js`;
  if (!Deno.env.has("DLF_BIN")) await bundle(program);
  for (const backend of ["libc", "portable"]) {
    const env = { DLF_BIN: program, DLF_BIN_CACHE: `${scratch}/cache`, DLF_BACKEND: backend };
    await suite(`End-to-end tests on the ${backend} back end`, ["tests/e2e"], `${scratch}/${backend}.xml`, env);
  }
});

console.log(
  `${totals.passed} passed, ${totals.failed} failed${totals.skipped > 0 ? `, ${totals.skipped} skipped` : ""}`,
);
Deno.exit(totals.failed > 0 ? 1 : 0);
