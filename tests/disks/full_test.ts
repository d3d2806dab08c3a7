// Disks that have no room left.

import assert from "node:assert/strict";
import { launch } from "../support/app.ts";
import { fill, onDisks, smallDisk } from "../support/disks.ts";
import { sandbox } from "../support/sandbox.ts";

const PAGE = "x".repeat(4096);
const FILES = Object.fromEntries(Array.from({ length: 20 }, (_, i) => [`f${i}`, `${i} ${PAGE}`]));

onDisks("what does not fit stays where it is, and the rest is undone", async (rig) => {
  for (const kind of ["copy", "move"]) {
    using disk = smallDisk(100);
    await using box = await rig.box(null, { ...FILES, "tree/a": PAGE.repeat(30), "tree/b": "" });
    await using far = await rig.box(disk.path);
    const before = await box.tree();
    const { errors } = await rig.operate(box, { kind, sources: await box.names(), into: far.work });
    assert.equal(errors.filter((error) => /no space left/.test(error)).length, 9, errors.join("\n"));
    assert.deepEqual({ ...await box.tree(), ...await far.tree() }, before);
    assert.deepEqual([(await rig.undo(box)).errors, await box.tree(), await far.names()], [[], before, []]);
  }
});

onDisks("a file is not replaced by one that does not fit", async (rig) => {
  using disk = smallDisk(64);
  await using box = await rig.box(null, { f: PAGE.repeat(20), "d/big": PAGE.repeat(20) });
  await using far = await rig.box(disk.path, { f: "old", d: "old" });
  const policy = { onconflict: "replace" };
  const { errors } = await rig.operate(box, { kind: "move", sources: ["f", "d"], into: far.work }, { policy });
  assert.match(errors.at(-1), /is not replaced/);
  assert.deepEqual([await far.tree(), await box.names()], [{ f: "old", d: "old" }, ["d", "f"]]);
});

onDisks("with the home disk full, cut and paste moves files off it, and can be undone", async (rig) => {
  using disk = smallDisk(256);
  await using box = await sandbox({ big: PAGE.repeat(10) }, disk.path);
  await using far = await sandbox();
  fill(disk.path);
  await using app = await launch(box, { env: { DLF_BACKEND: rig.backend }, width: 160 });
  await app.keys("d").sees("the clipboard is in memory");
  await app.run(`cd ${far.work}`).keys("p").sees("Moved successfully");
  assert.deepEqual([await box.names(), await far.names()], [[], ["big"]]);
  Deno.removeSync(`${disk.path}/filler`);
  await app.keys("U").sees("Undid move 'big'");
  assert.deepEqual([await box.names(), await far.names()], [["big"], []]);
}, [0]);
