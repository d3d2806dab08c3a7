import assert from "node:assert/strict";
import { namedPipes, unixSockets } from "../../src/platform/sockets.ts";
import { Client } from "../../src/remote/client.ts";
import { remoteText } from "../../src/remote/command.ts";
import { Server } from "../../src/remote/server.ts";
import { exchange, MAX_LINE } from "../../src/remote/wire.ts";
import { encode } from "../../src/text/bytes.ts";
import { sandbox, until } from "../support/sandbox.ts";

for (const [name, transport] of Object.entries({ "Unix sockets": unixSockets, "the named-pipe code": namedPipes })) {
  Deno.test(`over ${name}, a stalled or oversized client holds nobody up`, async () => {
    await using box = await sandbox();
    const endpoint = { transport, address: `${box.root}/run/lf.sock` };
    let saved = [];
    const server = new Server(
      { load: () => saved, save: (records) => Promise.resolve(saved = records) },
      () => {},
      () => {},
      300,
    );
    const close = await transport.listen(endpoint.address, (connection) => server.serve(connection));
    const heard = [];
    const client = new Client(
      () => endpoint,
      1,
      null,
      (text, query) => query ? client.reply(query, [text], "") : heard.push(text.length),
    );
    await client.join();
    const stalled = await transport.connect(endpoint.address);
    await stalled.write(encode("conn 2\n"));
    await until("both to join", async () => await exchange(endpoint, "list") === "1\n2\n");

    await exchange(endpoint, `send ${"x".repeat(2e6)}\nsend 1 up`);
    await until("the commands", () => heard.join() === "2000000,2");
    assert.match(await exchange(endpoint, "query 2 files"), /did not answer/);
    await exchange(endpoint, `send ${"x".repeat(MAX_LINE)}`);
    assert.equal(await exchange(endpoint, "save\ncopy\n/a\n\nload\r"), "copy\n/a\n\n");
    assert.equal(
      await exchange(endpoint, "drop 2\nlist\nquery x y"),
      "1\nlisten: query: client id should be a number\n",
    );
    assert.equal(heard.length, 2);
    stalled.close();
    await client.leave(false);
    close();
  });
}

Deno.test("a newline in a quoted operand does not start a second command", () => {
  assert.equal(remoteText('send 1 select "a\nquit!"', ["b\n"], false), 'send 1 select "a\\nquit!" "b\\n"');
  assert.equal(remoteText("send 1 up\nsend 1 down", [], false), "send 1 up\nsend 1 down");
});
