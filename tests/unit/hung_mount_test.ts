import assert from "node:assert/strict";
import { Runner } from "../../src/app/runner.ts";
import { servicesOf } from "../../src/app/services.ts";
import { initialState, start } from "../../src/commands/startup.ts";
import { arrive } from "../../src/commands/update.ts";
import { splitKeys } from "../../src/text/keys.ts";
import { view } from "../../src/view/view.ts";
import { named } from "../support/driver.ts";
import { intercepted } from "../support/jobs.ts";
import { sandbox, until } from "../support/sandbox.ts";

Deno.test("a hung mount shows loading, and lets the person move away or quit", async () => {
  await using box = await sandbox(named("hung/x other"));
  const fs = intercepted((_, path) => path.includes("/hung") && new Promise(() => {}));
  const first = servicesOf({
    world: { host: box.host, backend: { fs, breathe() {} } },
    firstFrame: new Promise(() => {}),
  });
  let [screen, exited] = ["", false];
  const handlers = new Proxy({ ...first, exit: () => exited = true }, { get: (own, kind) => own[kind] ?? (() => {}) });
  const state = initialState({ host: box.host, flags: { single: "true" }, year: 2026, width: 120, height: 8 });
  const runner = new Runner(state, handlers, (shown) => screen = view(shown).cells.join(""), assert.ifError);
  const type = (keys) =>
    runner.dispatch(
      arrive(...splitKeys(keys).map((key) => ({ kind: "input", input: { kind: "key", key }, depth: 0 }))),
    );
  const shows = (text) => until(() => `${text} in ${screen}`, () => screen.includes(text));
  runner.dispatch((now) => start(now, undefined, []));
  await shows("other");
  type("l");
  await shows(`loading ${box.path("hung")}`);
  type("jjhj");
  await shows("/work/other");
  type(":cd hung<enter>");
  await shows(`loading ${box.path("hung")}`);
  type("q");
  await until("the exit", () => exited);
});
