// `deno task compile`: writes a standalone dist/dlf for this machine.

import { compile } from "./lib/compile.ts";
import { bundle } from "./bundler/bundle.ts";
import { ROOT, runScript } from "./lib/tools.ts";

await runScript(async () => {
  const name = Deno.build.os === "windows" ? "dlf.exe" : "dlf";
  await bundle(`${ROOT}/dist/dlf.js`);
  await compile(`${ROOT}/dist/dlf.js`, `${ROOT}/dist/${name}`);
  console.log(`wrote dist/${name}`);
});
