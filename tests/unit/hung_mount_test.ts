import assert from "node:assert/strict";
import { Runner } from "../../src/app/runner.ts";
import { initialState, start } from "../../src/core/startup.ts";
import { arrive } from "../../src/core/update.ts";
import { servicesOf } from "../../src/services/table.ts";
import { splitKeys } from "../../src/text/keys.ts";
import { view } from "../../src/view/view.ts";
import { named, REAL_SERVICES } from "../support/driver.ts";
import { intercepted } from "../support/jobs.ts";
import { sandbox, until } from "../support/sandbox.ts";

/** Starts in `cwd`, on a file system where no call about `hung` ever ends. */
function begin(box, cwd) {
  const fs = intercepted((_, path) => path.includes("/hung") && new Promise(() => {}));
  const host = { ...box.host, cwd };
  const drawn = Promise.withResolvers();
  const real = servicesOf({ world: { host, backend: { fs, breathe() {} } }, flags: {} });
  let [screen, exited] = ["", false];
  const serve = async (name, input) => {
    if (name === "terminal.exit") exited = true;
    if (name === "tasks.sweep") return [];
    if (name === "terminal.firstFrame") await drawn.promise;
    if (REAL_SERVICES.includes(name)) return await real(name, input);
  };
  const state = initialState({ host, flags: { single: "true" }, year: 2026, width: 160, height: 8 });
  const paint = (shown) => (screen = view(shown).cells.join(""), drawn.resolve());
  const runner = new Runner(state, serve, paint, assert.ifError);
  runner.dispatch((now) => start(now, undefined, []));
  return {
    type: (keys) =>
      runner.dispatch(
        arrive(...splitKeys(keys).map((key) => ({ kind: "input", input: { kind: "key", key }, depth: 0 }))),
      ),
    shows: (text) => until(() => `${text} in ${screen}`, () => screen.includes(text)),
    exits: () => until("the exit", () => exited),
  };
}

Deno.test("a hung mount shows loading, and lets the person move away or quit", async () => {
  await using box = await sandbox(named("hung/x other"));
  const { type, shows, exits } = begin(box, box.work);
  await shows("other");
  type("l");
  await shows(`loading ${box.path("hung")}`);
  type("jjhj");
  await shows("/work/other");
  type(":cd hung<enter>");
  await shows(`loading ${box.path("hung")}`);
  type("q");
  await exits();
});

Deno.test("a start on a hung mount shows loading beside the parent, which can be entered", async () => {
  await using box = await sandbox(named("hung/x other"));
  const { type, shows } = begin(box, box.path("hung"));
  await shows("loading...");
  await shows("other");
  type("hj");
  await shows("/work/other");
});

Deno.test("the rest of a list does not run after a command that gave up waiting for the rows", async () => {
  await using box = await sandbox(named("hung/x other/inside"));
  const { type, shows } = begin(box, box.path("hung"));
  await shows("other");
  type(":invert; copy; cd ../other<enter>");
  await shows("hung is still loading");
  type("h");
  await shows("/work/hung ");
});
