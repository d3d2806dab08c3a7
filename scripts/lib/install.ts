import { shimFiles } from "../../src/services/shim.ts";

/** Writes the command that runs a bundle into the folder `bin`, and gives its path. */
export async function writeCommand(bin: string, script: string): Promise<string> {
  const windows = Deno.build.os === "windows";
  // A Deno that npx fetched lives in a cache that may be cleared, so the command gets a copy of its own.
  let runtime = Deno.execPath();
  if (runtime.includes("node_modules")) {
    const copy = `${bin}/.dlf/deno${windows ? ".exe" : ""}`;
    await Deno.copyFile(runtime, `${copy}.part`);
    await Deno.rename(`${copy}.part`, runtime = copy);
  }
  const argv = [runtime, "run", "-qA", "--no-config", script];
  const name = windows ? "dlf.exe" : "dlf";
  const contents = (await shimFiles(argv, windows))[name];
  // Windows does not let a running program be written, and this one seldom changes.
  const before = await Deno.readFile(`${bin}/${name}`).catch(() => null);
  if (before?.toHex() !== contents.toHex()) await Deno.writeFile(`${bin}/${name}`, contents, { mode: 0o755 });
  // Earlier releases wrote these.
  for (const old of windows ? ["dlf", "dlf.cmd"] : []) await Deno.remove(`${bin}/${old}`).catch(() => {});
  return `${bin}/${name}`;
}
