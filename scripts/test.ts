// `deno task test`: the unit tests, the end-to-end tests on each back end, and those on real disks and under Wine.
//
// Unless DLF_BIN names an executable, the end-to-end tests run the bundle from an empty folder with an empty cache.

import { bundle } from "./bundler/bundle.ts";
import { withScratch } from "./lib/tools.ts";
import { diskSuites } from "./suites/disks.ts";
import { suite, totals } from "./suites/suite.ts";
import { elsewhereSuites, wineSuites } from "./suites/windows.ts";

/** The comparisons with lf under random keys and under each option are about the pure core, and take long. */
const ONE_BACKEND = ["tests/e2e/versus_lf_test.ts", "tests/e2e/versus_lf_options_test.ts"];

await withScratch(async (scratch) => {
  if (Deno.build.os !== "linux") return await elsewhereSuites(scratch);
  await suite("Unit tests", ["tests/unit"], `${scratch}/unit.xml`);
  const program = Deno.env.get("DLF_BIN") ?? `${scratch}/alone/dlf.js`;
  if (!Deno.env.has("DLF_BIN")) await bundle(program);
  for (const backend of ["libc", "portable"]) {
    const env = { DLF_BIN: program, DLF_BIN_CACHE: `${scratch}/cache`, DLF_BACKEND: backend };
    const paths = backend === "libc" ? ["tests/e2e"] : ["tests/e2e", `--ignore=${ONE_BACKEND.join()}`];
    await suite(`End-to-end tests on the ${backend} back end`, paths, `${scratch}/${backend}.xml`, { env });
  }
  // Each of these runs one test at a time.
  const transcript: string[] = [];
  await Promise.all([diskSuites({ scratch, program }, transcript), wineSuites({ scratch, program })]);
  console.log(transcript.join("\n"));
});

if (totals.skipped > 0) console.log(`${totals.skipped} skipped`);
console.log(`${totals.passed} passed, ${totals.failed} failed`);
Deno.exit(totals.failed > 0 ? 1 : 0);
