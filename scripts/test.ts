// `deno task test`: the unit tests, then the end-to-end tests on each back end.
//
// Unless DLF_BIN names an executable, the end-to-end tests run the bundle from an empty folder with an empty cache.

import { bundle } from "./bundler/bundle.ts";
import { withScratch } from "./lib/tools.ts";
import { diskSuites } from "./suites/disks.ts";
import { suite, totals } from "./suites/suite.ts";
import { elsewhereSuites, wineSuites } from "./suites/windows.ts";

await withScratch(async (scratch) => {
  if (Deno.build.os !== "linux") return await elsewhereSuites(scratch);
  await suite("Unit tests", ["tests/unit"], `${scratch}/unit.xml`);
  const program = Deno.env.get("DLF_BIN") ?? `${scratch}/alone/dlf.js`;
  if (!Deno.env.has("DLF_BIN")) await bundle(program);
  for (const backend of ["libc", "portable"]) {
    const env = { DLF_BIN: program, DLF_BIN_CACHE: `${scratch}/cache`, DLF_BACKEND: backend };
    await suite(`End-to-end tests on the ${backend} back end`, ["tests/e2e"], `${scratch}/${backend}.xml`, env);
  }
  await diskSuites({ scratch, program });
  await wineSuites({ scratch, program });
});

console.log(
  `${totals.passed} passed, ${totals.failed} failed${totals.skipped > 0 ? `, ${totals.skipped} skipped` : ""}`,
);
Deno.exit(totals.failed > 0 ? 1 : 0);
