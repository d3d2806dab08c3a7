// The Trash of macOS without Full Disk Access: it can be renamed into and out of, but not listed or created in.

import assert from "node:assert/strict";
import { idleJob } from "../../src/operations/job.ts";
import { readTrash } from "../../src/operations/trash.ts";
import { DataFolder } from "../../src/persist/data_folder.ts";
import { FileError } from "../../src/platform/errors.ts";
import { portableFileSystem } from "../../src/platform/portable/file_system.ts";
import { operate } from "../support/jobs.ts";
import { sandbox } from "../support/sandbox.ts";

function guardedMac(box) {
  const bin = `${box.home}/.Trash`;
  // Its `rename` is made of these calls, so they are changed in place.
  const files = portableFileSystem(false);
  for (const name of ["list", "open", "mkdir", "link", "symlink", "unlink", "rmdir"]) {
    const call = files[name];
    files[name] = (...args) => {
      const inBin = args.find((arg) => typeof arg === "string" && arg.startsWith(bin));
      return inBin ? Promise.reject(new FileError("EPERM", inBin)) : call(...args);
    };
  }
  const host = { ...box.host, os: "darwin" };
  return {
    run: async (operation) => assert.deepEqual((await operate(box, operation, { files, host })).errors, []),
    read: () => readTrash(idleJob(new DataFolder(files, host), "")),
  };
}

Deno.test("trash, undo and restore only rename, and replace nothing that the Finder put there", async () => {
  await using box = await sandbox({ "a\n": "1", "d/inner": "2", "../home/.Trash/d": "the Finder's" });
  const [mac, before] = [guardedMac(box), await box.tree()];
  await mac.run({ kind: "trash", sources: ["a\n", "d"] });
  await mac.run({ kind: "undo" });
  assert.deepEqual(await box.tree(), before);
  await mac.run({ kind: "redo" });
  assert.deepEqual(await box.names(), []);
  const { entries } = await mac.read();
  assert.deepEqual(entries.map(({ origin }) => origin).sort(), [box.path("a\n"), box.path("d")]);
  await mac.run({ kind: "restore", sources: entries.map(({ path }) => path) });
  assert.deepEqual([await box.tree(), await box.tree("../home/.Trash")], [before, { d: "the Finder's" }]);
});

Deno.test("a refusal is not an empty trash, and a record that does not name its file is still found", async () => {
  await using box = await sandbox({ a: "1", "../home/.Trash/a": "" });
  const mac = guardedMac(box);
  assert.match((await mac.read()).problems[0], /\.Trash cannot be listed without Full Disk Access/);
  await mac.run({ kind: "trash", sources: ["a"] });
  await box.sh(`sed -i /^Stored=/d '${box.data}'/dlf/trash/*.trashinfo`);
  assert.deepEqual((await mac.read()).entries.map(({ path }) => path), [`${box.home}/.Trash/a_1`]);
  await box.sh("rm ~/.Trash/a_1");
  assert.deepEqual((await mac.read()).entries, []);
});
