import assert from "node:assert/strict";
import { decode } from "../../src/text/bytes.ts";
import { DLF, launch } from "../support/app.ts";
import { named } from "../support/driver.ts";
import { sandbox, until } from "../support/sandbox.ts";
import { UNDER_WINE } from "../support/wine.ts";

const remote = (box, ...args) => box.run([...DLF, "-remote", ...args]);
const joined = (box, ...apps) =>
  until("the instances to join", async () => {
    const { out } = await remote(box, "list");
    // Wine numbers its processes in its own way.
    if (UNDER_WINE) return out.split("\n").length === apps.length + 1;
    return out === apps.map(({ pty }) => pty.pid).sort((a, b) => a - b).map((id) => `${id}\n`).join("");
  });
const servers = (box) =>
  box.processes().filter((pid) => decode(Deno.readFileSync(`/proc/${pid}/cmdline`)).includes("\0-server\0"));

Deno.test("lf in a command is dlf, its sends apply in order, and a query answers under $", async () => {
  await using box = await sandbox(named("a b d/e"));
  const lfrc = `$lf -remote "send $id set user_early yes"
    map X \${{
      lf -remote "send $id cd d"; $lf -remote "send $id toggle"
      lf -remote "query $id fs" > ../out; echo $lf_user_early >> ../out
    }}`;
  await using app = await launch(box, { lfrc, server: true });
  await app.keys("X").wrote("../out", `${box.path("d/e")}\nyes\n`);
});

Deno.test("every kind of query answers, and any name is safe both ways", async () => {
  const name = "a\n'b\" $x\r";
  await using box = await sandbox({ [name]: "", "0": "" });
  await using app = await launch(box, { server: true });
  await joined(box, app);
  const id = app.pty.pid;
  await remote(box, `send ${id} select`, "--", name);
  await remote(box, `send ${id} :tag; copy; toggle; push mk:up<enter>j`);
  const path = box.path(name);
  const records = {
    f: [path],
    fs: [path],
    fx: [path],
    files: [box.path("0"), path],
    clipboard: ["copy", path],
    tags: [`${path}:*`],
    marks: [`k:${box.work}`],
  };
  for (const [kind, expected] of Object.entries(records)) {
    assert.deepEqual((await remote(box, `query ${id} ${kind}`, "-0")).out.split("\0"), [...expected, ""], kind);
  }
  const tables = {
    maps: /^nv\s+gg\s+top$/m,
    nmaps: /^n\s+V\s+visual$/m,
    vmaps: /^v\s+o\s/m,
    cmaps: /^c\s+<tab>\s/m,
    cmds: /^open\s+&/m,
    jumps: /^> 0\s+\//m,
    history: /^1\s+:up$/m,
  };
  for (const [kind, line] of Object.entries(tables)) assert.match((await remote(box, `query ${id} ${kind}`)).out, line);
  for (
    const [text, cause] of [[`query ${id} f`, /use -0/], [`query ${id} what`, /unknown kind/], [
      "send 1 up",
      /no such client/,
    ], ["dance", /unexpected command/]]
  ) {
    const { code, out, err } = await remote(box, text);
    assert.deepEqual([code, out, cause.test(err)], [1, "", true], err);
  }
});

Deno.test("one instance copies and another pastes, and a script's change is noticed", async () => {
  await using box = await sandbox({ "a/x\ny": "1", "b": null, "c": "2" });
  await using one = await launch(box, { cwd: "a", server: true });
  await using two = await launch(box, { cwd: "b", server: true });
  await joined(box, one, two);
  one.keys("y");
  await two.sees(/ 1 +0\/0/);
  await two.keys("p").wrote("b/x\ny", "1");
  await box.write({ [`${box.data}/files`]: `move\n${box.path("c")}\n` });
  await two.keys("p").wrote("b/c", "2");
  assert.equal(servers(box).length, 1);
});

Deno.test("it recovers from a killed server and a stale socket, and the last to quit ends the server", async () => {
  await using box = await sandbox();
  await using app = await launch(box, { server: true });
  await joined(box, app);
  const [first] = servers(box);
  Deno.kill(first, "SIGKILL");
  await until("a new server", () => servers(box).some((pid) => pid !== first));
  await joined(box, app);
  await remote(box, "quit");
  await joined(box, app);
  await app.keys("q").exit();
  await until("the server to end", () => box.processes().length === 0);
  const { code, err } = await remote(box, "list");
  assert.deepEqual([code, /no server is listening/.test(err)], [1, true]);
});

Deno.test("without autoquit the server stays, until quit!", async () => {
  await using box = await sandbox();
  await using app = await launch(box, { server: true, lfrc: "set noautoquit" });
  await joined(box, app);
  await app.keys("q").exit();
  assert.deepEqual(await remote(box, "list"), { code: 0, out: "", err: "" });
  await remote(box, "quit!");
  await until("the server to end", () => box.processes().length === 0);
});

Deno.test("a runtime folder that is open to others, a link, or someone else's is refused", async () => {
  await using box = await sandbox({ "../link": { link: "run" }, "../open": null, "../theirs": null });
  const causes = { open: /open to others/, link: /is a link/ };
  if (Deno.uid() === 0) {
    await box.sh("chmod 700 ../theirs; chown 1 ../theirs").then(() => causes.theirs = /someone else/);
  }
  for (const [name, cause] of Object.entries(causes)) {
    for (const args of [["-server"], ["-remote", "list"]]) {
      assert.match((await box.run([...DLF, ...args], { XDG_RUNTIME_DIR: `${box.root}/${name}` })).err, cause);
    }
  }
  await using app = await launch(box, { server: true, env: { XDG_RUNTIME_DIR: `${box.root}/open` } });
  await app.sees("no remote control");
});
