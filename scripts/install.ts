// `deno task install`: puts the bundle and a `dlf` command into Deno's install root.

import { bundle } from "./bundler/bundle.ts";
import { writeCommand } from "./lib/install.ts";
import { runScript } from "./lib/tools.ts";

const windows = Deno.build.os === "windows";

await runScript(async () => {
  const root = Deno.env.get("DENO_INSTALL_ROOT") || `${Deno.env.get(windows ? "USERPROFILE" : "HOME")}/.deno`;
  await Deno.mkdir(/[\\/]bin$/.test(root) ? root : `${root}/bin`, { recursive: true });
  const bin = await Deno.realPath(/[\\/]bin$/.test(root) ? root : `${root}/bin`);
  const script = `${bin}/.dlf/dlf.js`;
  await bundle(script);
  const command = await writeCommand(bin, script);
  const onPath = Deno.env.get("PATH")?.split(windows ? ";" : ":").includes(bin);
  console.log(`installed ${command}${onPath ? "" : `\nadd ${bin} to PATH to run it by name`}`);
});
