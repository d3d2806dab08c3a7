// `deno task bundle`: writes dist/dlf.js.

import { bundle } from "./bundler/bundle.ts";
import { ROOT, runScript } from "./lib/tools.ts";

await runScript(async () => {
  await bundle(`${ROOT}/dist/dlf.js`);
  console.log("wrote dist/dlf.js");
});
