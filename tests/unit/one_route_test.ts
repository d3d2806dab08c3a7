// Each thing happens by one route, and once.

import assert from "node:assert/strict";
import { libcBackend } from "../../src/platform/libc/backend.ts";
import { concat, decode } from "../../src/text/bytes.ts";
import { ROOT } from "../support/project.ts";
import { installed, sandbox } from "../support/sandbox.ts";

/** What a child prints, and whether `Deno.Command` started it. */
async function started(launch) {
  const { Command } = Deno;
  let byCommand = false;
  const replace = (value) => Object.defineProperty(Deno, "Command", { value, configurable: true });
  replace(function (...args) {
    byCommand = true;
    return new Command(...args);
  });
  const child = await libcBackend(false).spawn(launch, "capture").finally(() => replace(Command));
  const chunks = [];
  for (let chunk; (chunk = await child.read());) chunks.push(chunk);
  await child.status;
  return [decode(concat(chunks)), byCommand];
}

Deno.test("Deno.Command starts every child that it can carry, and the others get their bytes", async () => {
  await using box = await sandbox({ "é\n": null, "caf\udce9": null });
  for (
    const [arg, value, folder] of ["aaa", "baa", "aba", "aab"].map((odd) =>
      [...odd].map((letter) => letter === "a" ? "é\n" : "caf\udce9")
    )
  ) {
    const argv = ["/bin/sh", "-c", 'printf "%s|" "$0" "$V" "${PWD##*/}"', arg];
    const expected = `${arg}|${value}|${folder}|`;
    assert.deepEqual(await started({ argv, env: { V: value }, cwd: box.path(folder) }), [
      expected,
      expected.isWellFormed(),
    ]);
  }
});

Deno.test("a child in the background leads a group in dlf's session, and a daemon leads a session", async () => {
  await using box = await sandbox();
  const sessionOf = (stat) => stat.split(") ")[1].split(" ")[3];
  const own = sessionOf(Deno.readTextFileSync("/proc/self/stat"));
  for (const wiring of ["quiet", "pipe", "daemon"]) {
    const child = await libcBackend(false).spawn({
      argv: ["/bin/sh", "-c", "cat /proc/$$/stat > stat"],
      env: box.env,
      cwd: box.work,
    }, wiring);
    await child.status;
    child.stopReading();
    const stat = await box.read("stat");
    const [pid] = stat.split(" ");
    assert.deepEqual([stat.split(") ")[1].split(" ")[2], sessionOf(stat)], [pid, wiring === "daemon" ? pid : own]);
  }
});

Deno.test("a call that fails is made once, off the main thread", { ignore: !installed("strace") }, async () => {
  await using box = await sandbox({
    "f": "",
    "calls.ts": `
      import { libcBackend } from "${ROOT}/src/platform/libc/backend.ts";
      const { fs } = libcBackend(false);
      const full = await fs.open("/dev/full", "append");
      const calls = [fs.rename("once-a", "b"), fs.unlink("f/once-b"), full.write(new TextEncoder().encode("once-c"))];
      console.log(Deno.pid + " " + await Promise.all(calls.map((call) => call.catch((error) => error.code))));`,
  });
  const deno = [Deno.execPath(), "run", "-A", "--no-check", "--config", `${ROOT}/deno.json`, "calls.ts"];
  const cache = { DENO_DIR: Deno.env.get("DENO_DIR") ?? `${Deno.env.get("HOME")}/.cache/deno` };
  const { out } = await box.run(
    ["strace", "-f", "-o", "trace", "-e", "trace=renameat2,unlink,unlinkat,write", ...deno],
    cache,
  );
  const [pid, codes] = out.trim().split(" ");
  assert.equal(codes, "ENOENT,ENOTDIR,ENOSPC");
  const calls = (await box.read("trace")).split("\n").filter((line) => line.includes("once-"));
  assert.deepEqual(calls.map((line) => /once-./.exec(line)[0]).sort(), ["once-a", "once-b", "once-c"]);
  assert.deepEqual(calls.filter((line) => line.startsWith(`${pid} `)), []);
});
