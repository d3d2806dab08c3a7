// `deno task install`: puts the bundle and a `dlf` command into Deno's install root.

import { shimFiles } from "../src/services/shim.ts";
import { bundle } from "./bundler/bundle.ts";
import { runScript } from "./lib/tools.ts";

const windows = Deno.build.os === "windows";

await runScript(async () => {
  const root = Deno.env.get("DENO_INSTALL_ROOT") || `${Deno.env.get(windows ? "USERPROFILE" : "HOME")}/.deno`;
  await Deno.mkdir(/[\\/]bin$/.test(root) ? root : `${root}/bin`, { recursive: true });
  const bin = await Deno.realPath(/[\\/]bin$/.test(root) ? root : `${root}/bin`);
  const script = `${bin}/.dlf/dlf.js`;
  await bundle(script);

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
  const onPath = Deno.env.get("PATH")?.split(windows ? ";" : ":").includes(bin);
  console.log(`installed ${bin}/${name}${onPath ? "" : `\nadd ${bin} to PATH to run it by name`}`);
});
