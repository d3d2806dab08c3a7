// What dlf remembers by path follows a file, through the real tasks and stores.

import assert from "node:assert/strict";
import { launch } from "../support/app.ts";
import { named } from "../support/driver.ts";
import { sandbox } from "../support/sandbox.ts";

Deno.test("a visited folder is offered under its new name", async () => {
  await using box = await sandbox(named("before/inner/x"));
  await using app = await launch(box);
  await app.keys("ll").at("inner/x");
  await app.until("the visit", async () => (await box.read(`${box.data}/dlf/visits1`))?.includes("before/inner"));
  await app.keys("2h").run("rename after").at("work/after");
  await app.until("the visits", async () => (await box.read(`${box.data}/dlf/visits1`)).includes("after/inner"));
  await app.keys("gzinner").sees("after/inner");
});

Deno.test("tags follow a swap of names in a visual range, and its undo", async () => {
  await using box = await sandbox({
    a: "",
    b: "",
    c: "",
    "../swap": '#!/bin/sh\ntac "$1" > "$1.new"; mv "$1.new" "$1"',
  });
  await using app = await launch(box, { env: { EDITOR: `${box.root}/swap` } });
  const tags = `${box.data}/tags`;
  await app.keys("tVjR").sees("rename 2 items?");
  await app.keys("y").wrote(tags, `${box.path("b")}:*\n`);
  await app.keys("U").wrote(tags, `${box.path("a")}:*\n`);
  assert.deepEqual(await box.names(), ["a", "b", "c"]);
});
