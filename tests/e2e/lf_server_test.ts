// dlf and lf r42 on one server, whichever of them runs it.

import assert from "node:assert/strict";
import { App, DLF, launch } from "../support/app.ts";
import { named } from "../support/driver.ts";
import { sandbox, until } from "../support/sandbox.ts";
import { HAS_R42 } from "../support/versus.ts";

const LFRC = "set watch false; cmd on-init echo joined";

for (const [owner, server] of Object.entries({ lf: ["lf"], dlf: DLF })) {
  Deno.test(`lf and dlf work together on the server of ${owner}`, { ignore: !HAS_R42 }, async () => {
    await using box = await sandbox(named("from/a from/b to/"));
    await using serving = new App(box, { argv: [...server, "-server"] });
    await until("the socket", async () => (await box.names("../run")).includes("lf.sock"));
    await using lf = new App(box, { argv: ["lf"], lfrc: LFRC, cwd: "from" });
    await using dlf = await launch(box, { server: true, cwd: "to" });
    await Promise.all([lf.sees("joined"), dlf.sees("joined")]);
    const ids = [lf, dlf].map(({ pty }) => pty.pid).sort((a, b) => a - b);

    for (const client of [["lf"], DLF]) {
      const remote = async (text) => (await box.run([...client, "-remote", text])).out;
      await until("both to be listed", async () => await remote("list") === `${ids.join("\n")}\n`);
      await remote(`send echo to all by ${client.length}`);
      for (const app of [lf, dlf]) await app.sees(`to all by ${client.length}`);
      await remote(`send ${dlf.pty.pid} echo to one by ${client.length}`);
      await dlf.sees(`to one by ${client.length}`);
      assert.match(await remote(`query ${dlf.pty.pid} jumps`), new RegExp(`^> 0\\s+${box.path("to")}$`, "m"));
      assert.doesNotMatch(lf.screen, /to one/);
    }

    // Each tells the other what it has stored or changed.
    await lf.keys("y").sees(/ 1 +1\/2$/);
    await dlf.sees(/ 1 +0\/0$/);
    await dlf.keys("p").wrote("to/a", "");
    await dlf.run("select ../from/b").keys("t").at("b");
    await lf.sees("*b");
    await dlf.run("rename c").at("c");
    await lf.sees("*c");

    // lf answers a query with what it knew at its last shell command.
    await lf.keys("&true\r");
    const files = async () => (await box.run([...DLF, "-remote", `query ${lf.pty.pid} files`])).out;
    await until("lf's files", async () => await files() === `${box.path("from/a")}\n${box.path("from/c")}\n`);

    await lf.keys("q").exit();
    assert.equal(serving.pty.status, null);
    await dlf.keys("q").exit();
    await serving.exit();
  });
}
