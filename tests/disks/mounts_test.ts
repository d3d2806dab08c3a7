// Bind mounts, which give a file a second path that no link betrays.

import assert from "node:assert/strict";
import { onDisks } from "../support/disks.ts";

onDisks("undo keeps a copy that is now mounted in its original's place", async (rig) => {
  for (const [source, copy, place] of [["a/f", "b", "a"], ["a/d", "b", "a"], ["a/f", "b/f", "a/f"]]) {
    await using box = await rig.box("btrfs", { "a/f": "x", "a/d/g": "y", b: null });
    await rig.operate(box, { kind: "copy", sources: [source], into: "b" }, {
      policy: { preserve: ["mode", "timestamps"] },
    });
    const copied = await box.tree("b");
    await box.sh(`mount --bind ${copy} ${place}`);
    const { errors } = await rig.undo(box);
    await box.sh(`umount -l ${place}`);
    assert.match(errors[0], /may be the only copy/);
    assert.deepEqual(await box.tree("b"), copied);
  }
}, [0]);

onDisks("a bind mount neither hides a folder from itself, nor stops a move that replaces", async (rig) => {
  await using box = await rig.box("btrfs", { "d/sub/f": "old", f: "new", m: null });
  const paste = async (kind, source, into) =>
    (await rig.operate(box, { kind, sources: [source], into }, { policy: { onconflict: "replace" } })).errors;
  await box.sh("mount --bind d m");
  const errors = [
    await paste("move", "d", "m/sub"),
    await paste("move", "d/sub/f", "m/sub"),
    await paste("move", "f", "m/sub"),
  ];
  await box.sh("umount -l m");
  assert.match(errors.join("|"), /^.*into itself\|.*in this folder already\|$/);
  assert.deepEqual([await box.read("f"), await box.tree("d/sub")], [null, { f: "new" }]);
}, [0]);
