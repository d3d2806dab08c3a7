// The trashes of other file systems, by the freedesktop.org specification.

import assert from "node:assert/strict";
import { as, onDisks, smallDisk } from "../support/disks.ts";
import { BACKENDS, trashOf } from "../support/jobs.ts";

const contents = (rig, box) => as(rig.uid, () => trashOf(box, box.host, BACKENDS[rig.backend]));
const below = ({ entries }, folder) => entries.filter(({ path }) => path.startsWith(`${folder}/`));

onDisks("the trash of a btrfs subvolume is listed, restored from and emptied", async (rig) => {
  await using box = await rig.box("btrfs");
  await rig.sh(box, "btrfs -q subvolume create volume; echo 1 > volume/f; echo 2 > volume/g");
  assert.deepEqual((await rig.operate(box, { kind: "trash", sources: ["volume/f", "volume/g"] })).errors, []);
  const found = below(await contents(rig, box), box.work).sort((a, b) => a.path < b.path ? -1 : 1);
  assert.deepEqual(found.map(({ origin }) => origin), [box.path("volume/f"), box.path("volume/g")]);
  assert.deepEqual((await rig.operate(box, { kind: "restore", sources: [found[0].path] })).errors, []);
  assert.deepEqual((await rig.operate(box, { kind: "purge", sources: [found[1].path] })).errors, []);
  assert.deepEqual(Object.entries(await box.tree("volume")).filter(([, text]) => text), [["f", "1\n"]]);
});

onDisks("a shared .Trash is used only when it is a sticky folder that takes the user's own", async (rig) => {
  const shared = `.Trash/${rig.uid}`;
  const setups = {
    "mkdir -m 1777 .Trash": [shared, 0],
    "mkdir -m 777 .Trash": [`.Trash-${rig.uid}`, 1],
    "mkdir -m 1777 real; ln -s real .Trash": [`.Trash-${rig.uid}`, 1],
    [`mkdir -m 1777 .Trash; mkdir -m 777 ${shared}; chown 77 ${shared}`]: [`.Trash-${rig.uid}`, 0],
    [`mkdir -m 1777 .Trash; mkdir ${shared} real; ln -s ../../real ${shared}/files; chown ${rig.uid} ${shared} real`]: [
      `.Trash-${rig.uid}`,
      0,
    ],
  };
  for (const [setup, [trash, warnings]] of Object.entries(setups)) {
    using disk = smallDisk(64);
    await using box = await rig.box(disk.path, { f: "x" });
    await box.sh(`cd ${disk.path}; ${setup}`);
    assert.deepEqual((await rig.operate(box, { kind: "trash", sources: ["f"] })).errors, [], setup);
    const found = await contents(rig, box);
    assert.deepEqual(below(found, disk.path).map(({ path }) => path), [`${disk.path}/${trash}/files/f`], setup);
    assert.equal(found.problems.filter((problem) => problem.startsWith(disk.path)).length, warnings, setup);
  }
});

onDisks("an entry without a record that can be trusted is listed, and is put nowhere", async (rig) => {
  using disk = smallDisk(128);
  await using box = await rig.box(disk.path);
  const trash = `${disk.path}/.Trash-${rig.uid}`;
  const paths = { up: "../escaped", coded: "a/%2E%2E/%2E%2E/escaped", away: `${box.home}/.profile`, empty: "" };
  await as(rig.uid, async () => {
    await box.write({ [`${trash}/files/none`]: "x", [`${trash}/info/gone.trashinfo`]: "[Trash Info]\nPath=gone\n" });
    for (const [name, path] of Object.entries(paths)) {
      await box.write({
        [`${trash}/files/${name}`]: "x",
        [`${trash}/info/${name}.trashinfo`]: `[Trash Info]\nPath=${path}\n`,
      });
    }
  });
  const found = below(await contents(rig, box), disk.path);
  assert.deepEqual(found.map(({ origin }) => origin), Array(5).fill(""));
  const sources = found.map(({ path }) => path);
  const { errors } = await rig.operate(box, { kind: "restore", sources });
  assert.deepEqual(errors.map((error) => /no record tells/.test(error)), Array(5).fill(true));
  assert.deepEqual((await rig.operate(box, { kind: "purge", sources })).errors, []);
  assert.deepEqual([await box.names(`${trash}/files`), await box.names(`${trash}/info`)], [[], ["gone.trashinfo"]]);
});

onDisks("a trash that cannot be read does not look empty", async (rig) => {
  await using box = await rig.box(null, { f: "x" });
  await rig.operate(box, { kind: "trash", sources: ["f"] });
  await box.sh("chmod 0 ../home/.local/share/Trash/files");
  assert.ok((await contents(rig, box)).problems.some((problem) => /Trash\/files: permission denied/.test(problem)));
}, [4242]);
