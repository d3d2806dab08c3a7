// Makes a standalone binary from the bundle.

import { deno } from "./tools.ts";

/** The arguments of `deno compile`. The bundle starts its workers from itself, so nothing else has to be included. */
export function compileArguments(bundlePath: string, output: string, target?: string): string[] {
  // A binary keeps its code cache in the temporary folder without checking whose it is, and on Linux all share that.
  const sharesTemporaryFolder = (target ?? Deno.build.target).includes("linux");
  return [
    "compile",
    "-A",
    "--no-check",
    "--no-config",
    ...sharesTemporaryFolder ? ["--no-code-cache"] : [],
    ...target ? ["--target", target] : [],
    "--output",
    output,
    bundlePath,
  ];
}

/** Compiles for this machine or for `target`. When that fails, no file is left. */
export async function compile(bundlePath: string, output: string, target?: string): Promise<void> {
  const staged = output.replace(/(\.exe)?$/, "-part$1");
  try {
    const { ok, output: log } = await deno(compileArguments(bundlePath, staged, target));
    if (!ok) {
      const cause = /denort|Download|request/i.test(log)
        ? "its runtime, denort, could not be downloaded. Build where Deno's downloads can be reached, or use `deno task install`"
        : log.trim();
      throw new Error(`deno compile made no binary: ${cause}`);
    }
    if (!target || target === Deno.build.target) {
      const { success, stdout } = await new Deno.Command(staged, { args: ["-version"] }).output();
      if (!success || !new TextDecoder().decode(stdout).startsWith("dlf ")) {
        throw new Error("the compiled binary does not run, so it is not kept");
      }
    }
    await Deno.rename(staged, output);
  } finally {
    await Deno.remove(staged).catch(() => {});
  }
}
