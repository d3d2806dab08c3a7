import { bundle } from "../bundler/bundle.ts";
import { ROOT } from "../lib/tools.ts";
import { type Bed, suite, totals } from "./suite.ts";

const PORTABLE_UNITS =
  "text wrap parser sort first_rows terminal shell backends windows powershell program_variables recipes";

/** The tests that need neither glibc nor a pty, and so run on every system. */
export const ANYWHERE: readonly string[] = PORTABLE_UNITS.split(" ").map((name) => `tests/unit/${name}_test.ts`);

/** The suites of a system that is not Linux. */
export async function elsewhereSuites(scratch: string): Promise<void> {
  await suite("Unit tests that run on every system", ANYWHERE, `${scratch}/unit.xml`);
  if (Deno.build.os === "windows") await suite("Tests of Windows", ["tests/windows"], `${scratch}/windows.xml`);
  else await suite("Tests of the POSIX shells", ["tests/unit/real_shells_test.ts"], `${scratch}/shells.xml`);
}

/** Why the suites cannot run here, or "". */
async function obstacle(wine: string): Promise<string> {
  if (Deno.uid() !== 0 || Deno.build.arch !== "x86_64") return "they need root on x64";
  if (await Deno.stat(`${wine}/ready`).catch(() => null)) return "";
  if (Deno.env.get("DLF_REQUIRE_TOOLS")) throw new Error(`Wine is not installed in ${wine}`);
  return "Wine is not installed; in bash, `. .ci/tools.sh` installs it";
}

/** The suites that run on Windows Deno under Wine. */
export async function wineSuites(bed: Bed): Promise<void> {
  const wine = Deno.env.get("DLF_WINE") ?? `${Deno.env.get("DLF_TOOLS") ?? `${ROOT}/.ci/tools`}/wine`;
  const reason = await obstacle(wine);
  if (reason) {
    console.log(`\nThe tests under Wine are skipped: ${reason}`);
    totals.skipped++;
    return;
  }
  // An executable for Linux is of no use there.
  const program = bed.program.endsWith(".js") ? bed.program : `${bed.scratch}/wine/dlf.js`;
  if (program !== bed.program) await bundle(program);
  // Every instance shares one named pipe, so one test runs at a time.
  const env = { DLF_WINE: wine, DLF_BIN: program, DLF_BACKEND: "portable", DENO_JOBS: "1" };
  const paths = ["--preload", "./tests/wine/preload.ts", "tests/wine", "tests/e2e"];
  const wrapper = ["sh", `${ROOT}/tests/wine/enter.sh`];
  await suite("Tests on Windows Deno under Wine", paths, `${bed.scratch}/wine.xml`, { env, wrapper });
}
