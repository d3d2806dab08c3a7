import assert from "node:assert/strict";
import { Watcher } from "../../src/files/watcher.ts";
import { posixPaths } from "../../src/text/path.ts";
import { until } from "../support/sandbox.ts";

/** A watcher on a disk whose watches are fired by hand. */
function watched(paths, { size = 4096, refuses = false } = {}) {
  const listeners = new Map();
  const stats = [];
  const fs = {
    stat(path) {
      stats.push(path);
      return path === "/hung" ? new Promise(() => {}) : Promise.resolve({ size, device: 1, inode: "1", btime: 0 });
    },
    watch([path], changed) {
      if (refuses) return Promise.reject(new Error("too many"));
      listeners.set(path, changed);
      return Promise.resolve(() => listeners.delete(path));
    },
  };
  const delays = [];
  const timers = [];
  const watcher = new Watcher(fs, posixPaths, {
    now: () => 0,
    after(ms, listener) {
      delays.push(ms);
      timers.push(listener);
    },
  });
  const sightings = [];
  const follow = (wanted) => watcher.follow(wanted, (sighting) => sightings.push(sighting));
  /** Lets every timer ring, and waits for this many sightings in all. */
  const ring = (count) =>
    until("the sightings", () => {
      timers.splice(0).forEach((listener) => listener());
      return sightings.length === count && timers.length === 0;
    });
  follow(paths);
  return { stats, listeners, delays, timers, sightings, follow, ring };
}

Deno.test("a folder that is only passed over is never watched, and no timer runs while nothing changes", async () => {
  const { listeners, timers, sightings, follow, ring } = watched(["/a"]);
  follow(["/b"]);
  await ring(1);
  assert.deepEqual([[...listeners.keys()], sightings, timers], [["/b"], [{ path: "/b", changed: false }], []]);
  follow([]);
  await ring(1);
  await until("the watch to end", () => listeners.size === 0);
});

Deno.test("a folder that keeps changing is reported ever less often, and a large one less still", async () => {
  for (const [size, expected] of [[4096, [100, 200, 400, 800, 1000, 1000]], [30e6, [100, 10_000, 10_000]]]) {
    const { listeners, delays, ring } = watched(["/a"], { size });
    await ring(1);
    delays.length = 0;
    for (let round = 0; round < expected.length; round++) {
      const changed = listeners.get("/a");
      for (let event = 0; event < 50; event++) changed();
      assert.equal(listeners.size, 0);
      await ring(round + 2);
    }
    assert.deepEqual(delays, expected);
  }
});

Deno.test("a refusal to watch is reported once", async () => {
  const { sightings, ring } = watched(["/a", "/b"], { refuses: true });
  await ring(3);
  assert.deepEqual(sightings.flatMap(({ problem }) => problem ?? []), ["too many"]);
});

Deno.test("a hung folder is asked once, and holds no other up", async () => {
  const { stats, follow, ring } = watched(["/hung", "/a"]);
  await ring(1);
  follow(["/b"]);
  await ring(2);
  follow(["/hung", "/c"]);
  await ring(3);
  assert.deepEqual(stats, ["/hung", "/a", "/b", "/c"]);
});
