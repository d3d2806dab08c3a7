// A USB stick: it ignores case, gives each spelling its own inode, refuses some names, and has no links or modes.

import assert from "node:assert/strict";
import { launch } from "../support/app.ts";
import { DISKS, onDisks } from "../support/disks.ts";

const replace = { policy: { onconflict: "replace" } };

onDisks("a change of case alone is a rename, which is undone", async (rig) => {
  await using box = await rig.box("exfat", { "IMG.JPG": "photo", "Docs/f": "f", a: "a", b: "b" });
  const before = await box.tree();
  for (const replace of [false, true]) {
    const pairs = [["IMG.JPG", "img.jpg"], ["Docs", "DOCS"], ["a", "B"], ["b", "c"]];
    assert.deepEqual((await rig.operate(box, { kind: "rename", pairs, replace })).errors, []);
    assert.deepEqual(await box.tree(), { "img.jpg": "photo", "DOCS": null, "DOCS/f": "f", "B": "a", "c": "b" });
    assert.deepEqual([(await rig.undo(box)).errors, await box.tree()], [[], before]);
  }
});

onDisks("rename asks nothing about a change of case, and does ask about another file", async (rig) => {
  await using box = await rig.box("exfat", { "IMG.JPG": "photo", "other": "x" });
  await using app = await launch(box, { env: { DLF_BACKEND: rig.backend } });
  await app.run("rename img.jpg").at("img.jpg");
  await app.run("rename OTHER").sees("replace '");
  await app.keys("nU").sees("Undid");
  assert.deepEqual(await box.tree(), { "IMG.JPG": "photo", "other": "x" });
}, [0]);

onDisks("two new names that the disk takes for one change nothing", async (rig) => {
  await using box = await rig.box("exfat", { a: "a", b: "b" });
  for (const [pairs, problem] of [[[["a", "x"], ["b", "X"]], /already exists/], [[["a", "x:y"]], /does not allow/]]) {
    assert.match((await rig.operate(box, { kind: "rename", pairs })).errors[0], problem);
    assert.deepEqual(await box.tree(), { a: "a", b: "b" });
  }
});

onDisks("in a tree, a name that the disk cannot hold fails alone", async (rig) => {
  const odd = {
    "README": "1",
    "readme": "2",
    "Docs/a": "3",
    "docs/b": "4",
    "caf\udce9": "5",
    "a:b": "6",
    "l": { link: "z" },
  };
  const files = Object.entries({ a: "a", z: "z", ...odd }).map(([name, content]) => [`t/${name}`, content]);
  await using box = await rig.box(null, Object.fromEntries(files));
  const before = await box.tree("t");
  for (const kind of ["copy", "move"]) {
    await using stick = await rig.box("exfat");
    const { errors } = await rig.operate(box, { kind, sources: ["t"], into: stick.work });
    const arrived = await stick.tree("t");
    assert.equal(errors.filter((error) => /\/t\/./.test(error)).length, 5, errors.join("\n"));
    assert.equal(Object.keys(arrived).length, 5);
    for (const [path, content] of Object.entries(arrived)) assert.equal(content, before[path], path);
    assert.deepEqual([arrived.a, arrived.z, await box.tree("t")], ["a", "z", before]);
    assert.deepEqual([(await rig.undo(box)).errors, await stick.names()], [[], []]);
  }
});

onDisks("what a paste has brought is not replaced by another spelling", async (rig) => {
  const sources = { README: "1", readme: "2", ReadMe: "3", w: "w", x: "x", y: "y", "Docs/f": "4", "docs/f": "5" };
  for (const kind of ["copy", "move"]) {
    for (const old of [{}, { Readme: "old", "DOCS/f": "old" }]) {
      await using box = await rig.box(null, sources);
      await using stick = await rig.box("exfat", old);
      const before = [await box.tree(), await stick.tree()];
      const { errors } = await rig.operate(box, { kind, sources: await box.names(), into: stick.work }, replace);
      const arrived = Object.values(await stick.tree()).filter(Boolean).sort();
      assert.deepEqual([errors, arrived], [[], Object.values(sources).sort()]);
      assert.deepEqual([(await rig.undo(box)).errors, await box.tree(), await stick.tree()], [[], ...before]);
    }
  }
});

onDisks("a folder is known under another spelling", async (rig) => {
  await using box = await rig.box("exfat", { "Docs/sub/f": "x" });
  const before = await box.tree();
  const paste = async (kind, source, into) =>
    (await rig.operate(box, { kind, sources: [source], into }, replace)).errors;
  assert.match((await paste("copy", "Docs", "docs/sub"))[0], /into itself/);
  assert.match((await paste("move", "Docs/sub/f", "DOCS/SUB"))[0], /in this folder already/);
  assert.deepEqual(await box.tree(), before);
  assert.deepEqual(await paste("copy", "Docs/sub/f", "DOCS/SUB"), []);
  assert.deepEqual(await box.tree("Docs/sub"), { "f": "x", "f.~1~": "x" });
});

onDisks("undo keeps a copy whose original is now a link to another spelling of it", async (rig) => {
  await using box = await rig.box(null, { "a/f": "x" });
  await using stick = await rig.box("exfat", { b: null });
  await box.sh("chmod 777 a/f; touch -d @1000000000 a/f");
  await rig.operate(box, { kind: "copy", sources: ["a/f"], into: stick.path("b") }, {
    policy: { preserve: ["timestamps"] },
  });
  await box.sh(`rm -r a; ln -s ${stick.path("B")} a`);
  assert.match((await rig.undo(box)).errors[0], /only copy/);
  assert.equal(await stick.read("b/f"), "x");
});

onDisks("a move to a stick says once what is not kept", async (rig) => {
  await using box = await rig.box(null, { "t/a": "a", "t/b": "b" });
  await using stick = await rig.box("exfat");
  await rig.sh(box, "touch -d @1000000000.5 t/*; ln t/a t/c; setfattr -n user.x -v 1 t/a t/b; setfacl -m u:77:r t/b");
  const { errors, summary } = await rig.operate(box, { kind: "move", sources: ["t"], into: stick.work });
  const lost = [
    "exact times",
    "hard links",
    "permissions",
    ...rig.backend === "libc" ? ["ACLs", "extended attributes"] : [],
  ];
  assert.deepEqual([errors, summary.split("not kept: ")[1].split(", ").sort()], [[], lost.sort()]);
  assert.deepEqual([await box.names(), await stick.tree("t")], [[], { a: "a", b: "b", c: "a" }]);
});

onDisks("the trash of a stick gives a file back after its inode has changed", async (rig) => {
  await using box = await rig.box("exfat", { f: "x" });
  await rig.operate(box, { kind: "trash", sources: ["f"] });
  const journal = `${box.data}/dlf/journal/1.done`;
  assert.ok((await box.read(journal)).includes(`${DISKS}/exfat`));
  await box.write({ [journal]: (await box.read(journal)).replace(/"inode":"[^"]*"/, '"inode":"before a remount"') });
  assert.deepEqual([(await rig.undo(box)).errors, await box.tree()], [[], { f: "x" }]);
});
