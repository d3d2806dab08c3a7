// The contract that both file-system back ends keep. It needs no libc for the portable one, so it runs on every system.

import assert from "node:assert/strict";
import { readText, withFile, writeText } from "../../src/files/io.ts";
import { openBackend } from "../../src/platform/select/backend.ts";
import { OS } from "../../src/platform/runtime.ts";
import { allNames, FOLDER, LINK, typeOf } from "../../src/state/listing.ts";
import { pathsOf } from "../../src/text/path.ts";

const code = (promise) => promise.then(() => "ok", (error) => error.code);
const BACKENDS = (OS === "linux" ? ["libc", "portable"] : ["portable"]).flatMap((
  name,
) => [[name, false], [name, true]]);

for (const [name, blocking] of BACKENDS) {
  const test = (title, fn, ignore = false) =>
    Deno.test(`${name}${blocking ? " in a worker" : ""}: ${title}`, { ignore }, async () => {
      const root = Deno.realPathSync(Deno.makeTempDirSync());
      const backend = await openBackend(name, blocking);
      assert.equal(backend.name, name);
      await fn(backend.fs, (file = "") => pathsOf(OS).resolve(root, file)).finally(() =>
        Deno.removeSync(root, { recursive: true })
      );
    });

  test("lists, stats, reads and writes", async (fs, at) => {
    await fs.mkdir(at("d"), 0o755);
    await writeText(fs, at("é f"), "text");
    await fs.symlink("d", at("l"), true);
    await fs.setTimes(at("é f"), 1e12, 1.5e12);
    const listing = await fs.list(at());
    assert.deepEqual(allNames(listing).map((entry, i) => [entry, listing.kinds[i]]).sort(), [
      ["d", FOLDER],
      ["l", LINK],
      ["é f", 0],
    ]);
    assert.deepEqual([
      typeOf(await fs.stat(at("l"), false)),
      typeOf(await fs.stat(at("l"), true)),
      await fs.readLink(at("l")),
    ], ["link", "folder", "d"]);
    const { size, time } = await fs.stat(at("é f"), false);
    assert.deepEqual([size, time, await readText(fs, at("é f")), await fs.realPath(at("l"))], [
      4,
      1.5e12,
      "text",
      at("d"),
    ]);
    assert.ok(await fs.freeSpace(at()) > 0);
  });

  test("names the cause of each failure", async (fs, at) => {
    await fs.mkdir(at("d"), 0o755);
    await writeText(fs, at("d/f"), "");
    const calls = [fs.list(at("none")), fs.mkdir(at("d"), 0o755), fs.rmdir(at("d")), fs.open(at("d/f"), "create")];
    assert.deepEqual(await Promise.all(calls.map(code)), ["ENOENT", "EEXIST", "ENOTEMPTY", "EEXIST"]);
    await assert.rejects(fs.stat(at("none"), true), { message: `${at("none")}: no such file or directory` });
  });

  test("rename never replaces a file, a folder or a dangling link", async (fs, at) => {
    for (const file of ["a", "b"]) await writeText(fs, at(file), file);
    for (const folder of ["c", "d"]) await fs.mkdir(at(folder), 0o755);
    await fs.symlink("none", at("l"), false);
    for (const [from, to] of ["ab", "al", "cd", "ca"]) assert.equal(await code(fs.rename(at(from), at(to))), "EEXIST");
    for (const [from, to] of ["ax", "cy", "lz"]) await fs.rename(at(from), at(to));
    assert.deepEqual([[...allNames(await fs.list(at()))].sort().join(""), await readText(fs, at("b"))], ["bdxyz", "b"]);
  });

  test("a lock is held until its file is closed", async (fs, at) => {
    const attempt = () => withFile(fs, at("lock"), "update", (file) => file.lock(false));
    await withFile(
      fs,
      at("lock"),
      "update",
      async (file) => assert.deepEqual([await file.lock(true), await attempt()], [true, false]),
    );
    assert.equal(await withFile(fs, at("lock"), "update", (file) => file.lock(true)), true);
  });

  test("a name that is not UTF-8 is exact or refused, and never taken for its twin", async (fs, at) => {
    const exact = (await openBackend("libc", true)).fs;
    for (const file of ["caf\udce9", "caf\ufffd"]) await writeText(exact, at(file), file);
    const odd = allNames(await fs.list(at())).find((entry) => entry !== "caf\ufffd");
    assert.equal(await code(fs.unlink(at(odd))), name === "libc" ? "ok" : "EILSEQ");
    assert.equal(await readText(fs, at("caf\ufffd")), "caf\ufffd");
  }, OS !== "linux");
}

Deno.test("libc: a folder that is replaced while it is open is not taken for missing", {
  ignore: OS !== "linux",
}, async () => {
  const { now } = await import("../../src/platform/libc/calls.ts");
  const { list } = await import("../../src/platform/libc/listing.ts");
  const [folder, successor] = [Deno.makeTempDirSync(), Deno.makeTempDirSync()];
  const replacing = (name, ...args) => {
    if (name === "getdents64") Deno.renameSync(successor, folder);
    return now(name, ...args);
  };
  assert.equal((await list(replacing, folder).finally(() => Deno.removeSync(folder))).count, 0);
  assert.equal(await code(list(now, folder)), "ENOENT");
});
