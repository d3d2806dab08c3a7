import assert from "node:assert/strict";
import { compile, compileArguments } from "../../scripts/lib/compile.ts";
import { bundle } from "../../scripts/bundler/bundle.ts";
import { deno, ROOT } from "../../scripts/lib/tools.ts";
import { launch } from "../support/app.ts";
import { installed, sandbox } from "../support/sandbox.ts";

Deno.test("what is compiled is one whole module, without test code", async () => {
  await using box = await sandbox();
  await bundle(box.path("dlf.js"));
  const graph = async (path) => JSON.parse((await deno(["info", "--json", path])).output).modules;
  assert.deepEqual((await graph(box.path("dlf.js"))).map(({ specifier, error }) => [specifier, error]), [[
    `file://${box.path("dlf.js")}`,
    undefined,
  ]]);
  const sources = await graph("main.ts");
  assert.ok(sources.some(({ specifier }) => specifier.endsWith("/workers/thread.ts")));
  assert.deepEqual(
    sources.filter(({ specifier, error }) =>
      error || /xterm|fast-check/.test(specifier) || specifier.includes(`${ROOT}/tests/`)
    ),
    [],
  );
});

Deno.test("a Linux binary keeps no code cache in the shared temporary folder", () => {
  const targets = [undefined, "aarch64-unknown-linux-gnu", "aarch64-apple-darwin", "x86_64-pc-windows-msvc"];
  const uncached = targets.map((target) => compileArguments("in", "out", target).includes("--no-code-cache"));
  assert.deepEqual(uncached, [true, true, false, false]);
});

Deno.test("the GitHub workflow passes actionlint", { ignore: !installed("actionlint") }, async () => {
  await using box = await sandbox();
  assert.deepEqual(await box.run(["actionlint", `${ROOT}/.github/workflows/build.yml`]), { code: 0, out: "", err: "" });
});

Deno.test("a compile that fails leaves no file", async () => {
  await using box = await sandbox();
  await assert.rejects(compile(box.path("missing.js"), box.path("dlf")), /made no binary/);
  assert.deepEqual(await box.names(), []);
});

Deno.test("start begins in the caller's folder, and an installed dlf outlives its clone, also linked as lf", async () => {
  await using box = await sandbox({ "here/needle": "" });
  await box.sh(`mkdir ../clone; cd '${ROOT}'; cp -r deno.json deno.lock main.ts src docs scripts '${box.root}/clone'`);
  const cache = {
    DENO_DIR: JSON.parse((await deno(["info", "--json"])).output).denoDir,
    DENO_INSTALL_ROOT: box.path("root"),
  };
  const task = [Deno.execPath(), "task", "--config", box.path("../clone/deno.json")];
  {
    await using app = await launch(box, { argv: [...task, "start", "-single", "here"], env: cache });
    await app.at("/work/here/needle");
  }
  assert.match((await box.run([...task, "install"], cache)).out, /installed/);
  await box.sh("rm -r ../clone; ln -s root/bin/dlf lf");
  await using app = await launch(box, { argv: [box.path("lf"), "here"] });
  await app.keys('&lf -remote "send $id echo from $(lf -version)"\r').sees("from dlf 0");
  const script = `mkdir -p gone/too; cd gone/too; rm -r "$0/gone"; exec "$0/lf" -single "$0/here"`;
  await using stranded = await launch(box, { argv: ["sh", "-c", script, box.work] });
  await stranded.at("/work/here/needle");
});
