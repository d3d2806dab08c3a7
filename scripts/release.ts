// `deno task release`: writes every file of a release to dist/release, or none of them.

import { manPage } from "./lib/man.ts";
import { compile } from "./lib/compile.ts";
import { bundle } from "./bundler/bundle.ts";
import { ROOT, runScript, withScratch } from "./lib/tools.ts";

const TARGETS = {
  "dlf-linux-x64": "x86_64-unknown-linux-gnu",
  "dlf-linux-arm64": "aarch64-unknown-linux-gnu",
  "dlf-macos-x64": "x86_64-apple-darwin",
  "dlf-macos-arm64": "aarch64-apple-darwin",
  "dlf-windows-x64.exe": "x86_64-pc-windows-msvc",
};

await runScript(async () => {
  await Deno.mkdir(`${ROOT}/dist`, { recursive: true });
  await withScratch(async (scratch) => {
    const folder = `${scratch}/release`;
    await bundle(`${folder}/dlf.js`);
    await Deno.writeTextFile(`${folder}/dlf.1`, manPage());
    for (const [name, target] of Object.entries(TARGETS)) {
      await compile(`${folder}/dlf.js`, `${folder}/${name}`, target);
    }
    let sums = "";
    for (const name of [...Object.keys(TARGETS), "dlf.js", "dlf.1"]) {
      const hash = await crypto.subtle.digest("SHA-256", await Deno.readFile(`${folder}/${name}`));
      sums += `${new Uint8Array(hash).toHex()}  ${name}\n`;
    }
    await Deno.writeTextFile(`${folder}/SHA256SUMS`, sums);
    await Deno.remove(`${ROOT}/dist/release`, { recursive: true }).catch(() => {});
    await Deno.rename(folder, `${ROOT}/dist/release`);
  }, `${ROOT}/dist`);
  console.log("wrote dist/release");
});
