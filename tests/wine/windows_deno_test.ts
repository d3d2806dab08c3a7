// Has Windows Deno run the tests that Windows itself runs, and the installer.

import assert from "node:assert/strict";
import { deno, ROOT } from "../../scripts/lib/tools.ts";
import { ANYWHERE } from "../../scripts/suites/windows.ts";
import { sleep } from "../../src/platform/runtime.ts";
import { App } from "../support/app.ts";
import { sandbox } from "../support/sandbox.ts";
import { GIT_BASH, onDrive, WINE } from "../support/wine.ts";

// It gets the packages that this Deno has fetched.
const { npmCache } = JSON.parse((await deno(["info", "--json"])).output);
await new Deno.Command("cp", { args: ["-rn", npmCache, Deno.env.get("DLF_BIN_CACHE")] }).output();
const registry = Object.fromEntries(
  Object.entries(Deno.env.toObject()).filter(([name]) => /^npm_config_registry$/i.test(name)),
);

const LONGEST_MS = 300_000;

/** Runs Deno in the project's folder, on a terminal since PowerShell needs one under Wine, and gives its output. */
async function windowsDeno(box, args, env = {}) {
  await box.write({ "../go.cmd": `@deno ${args.join(" ")} >${onDrive(box.path("../log"))} 2>&1\r\n` });
  const argv = [...WINE, "cmd", "/c", onDrive(box.path("../go.cmd"))];
  await using app = new App(box, { argv, cwd: ROOT, env: { ...registry, NO_COLOR: "1", WINEPATH: GIT_BASH, ...env } });
  for (const deadline = Date.now() + LONGEST_MS; app.pty.status === null && Date.now() < deadline;) await sleep(50);
  const output = await box.read("../log");
  assert.equal(app.pty.status, 0, output);
  return output;
}

for (const path of ["tests/windows", ...ANYWHERE]) {
  // Wine makes no symbolic links.
  Deno.test(`${path} passes on Windows Deno`, { ignore: path.includes("backends") }, async () => {
    await using box = await sandbox();
    const output = await windowsDeno(box, ["test", "-A", "--no-check", "--cached-only", path]);
    assert.match(output, /^ok \| [1-9]\d* passed .*\| 0 failed/m);
  });
}

Deno.test("the installed command works below a folder whose name is not ASCII", async () => {
  await using box = await sandbox({ "../José 日本/bin/dlf.cmd": "old" });
  const root = box.path("../José 日本");
  // The bundle is made here, since Windows Deno would have to download its own esbuild.
  await box.write({
    [`${root}/bin/.dlf/dlf.js`]: Deno.readFileSync(Deno.env.get("DLF_BIN")),
    "../install.js": `import { writeCommand } from ${JSON.stringify(`file:///Z:${ROOT}/scripts/lib/install.ts`)};
      const bin = ${JSON.stringify(onDrive(`${root}/bin`))};
      await writeCommand(bin, bin + "/.dlf/dlf.js");`,
  });
  await windowsDeno(box, ["run", "-A", "--cached-only", "--config", "deno.json", onDrive(box.path("../install.js"))]);
  assert.deepEqual(await box.names(`${root}/bin`), [".dlf", "dlf.exe"]);
  const argv = [...WINE, `${root}/bin/dlf.exe`];
  assert.match((await box.run([...argv, "-check", "-config", "R&mark 100%OS%/none"])).err, /R&mark 100%OS%\\none/);
  assert.match((await box.run([...argv, "-version"])).out, /^dlf \d/);
});
