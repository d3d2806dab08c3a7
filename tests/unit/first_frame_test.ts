// What the libc back end learns from the kernel's cache alone.

import assert from "node:assert/strict";
import { kernelCache } from "../../src/platform/first_frame/kernel_cache.ts";
import { OS } from "../../src/platform/runtime.ts";
import { fs, sandbox } from "../support/sandbox.ts";

const [major, minor] = Deno.osRelease().split(".").map(Number.parseFloat);
const ignore = OS !== "linux" || major * 100 + minor < 512;

async function openBelow(folder) {
  const links = [...Deno.readDirSync("/proc/self/fd")].map(({ name }) => fs.readLink(`/proc/self/fd/${name}`));
  return (await Promise.all(links.map((link) => link.catch(() => "")))).filter((path) => path.startsWith(folder));
}

Deno.test("peek tells what stat does, or that it cannot", { ignore }, async () => {
  await using box = await sandbox({ "caf\udce9": "text", "link": { link: "nowhere" } });
  const { peek } = kernelCache();
  const stats = [await fs.stat(box.path("caf\udce9"), false), await fs.stat(box.path("link"), false)];
  assert.deepEqual(peek(box.work, ["caf\udce9", "link", "missing"]), [...stats, undefined]);
  assert.deepEqual(peek(box.path("missing"), ["x"]), []);
  // The top of a mount is never asked for in place.
  assert.deepEqual(peek("/", ["proc"]), [undefined]);
  assert.deepEqual(await openBelow(box.root), []);
});

Deno.test("only a small file or folder on the program's own disk is near", { ignore }, async () => {
  await using box = await sandbox({ small: "text", large: new Uint8Array(1 << 18), folder: null });
  await box.sh("mkfifo fifo");
  const { locate } = kernelCache();
  const own = Deno.statSync(box.work).dev === Deno.statSync(Deno.execPath()).dev ? "near" : "far";
  const places = ["small", "folder", "large", "fifo", "/dev", "/dev/null"].map((name) => locate(box.path(name)));
  assert.deepEqual(places, [own, own, "far", "far", "far", "far"]);
  assert.deepEqual(await openBelow(box.root), []);
});

Deno.test("a missing file is never near, and a file that has come since is never absent", { ignore }, async () => {
  await using box = await sandbox();
  const { locate } = kernelCache();
  await fs.stat(box.path("late"), false).catch(() => {});
  assert.match(locate(box.path("late")), /^(absent|far)$/);
  await box.write({ late: "" });
  assert.match(locate(box.path("late")), /^(near|far)$/);
});
