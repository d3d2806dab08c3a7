// The promises of docs/files.md that need no special disk, on both back ends.

import assert from "node:assert/strict";
import { beginEdit, readEdit } from "../../src/operations/name_list.ts";
import { DataFolder } from "../../src/persist/data_folder.ts";
import { BACKENDS, intercepted, operate } from "../support/jobs.ts";
import { fs, OTHER_DISK, sandbox } from "../support/sandbox.ts";

const numbered = (count, folder) => Array.from({ length: count }, (_, i) => `${folder}/f${i}`);
const filled = (names) => Object.fromEntries(names.map((name) => [name, name]));

for (const [backend, files] of Object.entries(BACKENDS)) {
  const test = (name, fn) => Deno.test(`${backend}: ${name}`, fn);
  const run = (box, operation, policy = {}, more = {}) => operate(box, operation, { files, policy, ...more });

  test("undo keeps a copy that its original's path now leads to", async () => {
    const preserve = ["mode", "timestamps"];
    for (
      const [kind, sources] of [["copy", ["a/f0"]], ["copy", ["a/d"]], ["copy", numbered(6, "a")], ["hardlink", [
        "a/f0",
      ]]]
    ) {
      await using box = await sandbox({ ...filled(numbered(6, "a")), "a/d/x": "x", b: null });
      await run(box, { kind, sources, into: "b" }, { preserve });
      await box.sh("rm -r a; ln -s b a");
      const before = await box.tree();
      assert.match((await run(box, { kind: "undo" })).errors[0], /may be the only copy/);
      assert.deepEqual(await box.tree(), before);
    }
  });

  test("undo keeps what was extracted through a link from an archive that is gone", async () => {
    await using box = await sandbox({ f: "x", "link.tar": { link: "real.tar" }, to: null });
    await box.sh("tar cf real.tar f");
    await run(box, { kind: "extract", sources: ["link.tar"], into: "to" });
    await box.sh("mv real.tar away.tar");
    assert.match((await run(box, { kind: "undo" })).errors[0], /may be the only copy/);
    await box.sh("mv away.tar real.tar");
    assert.deepEqual([(await run(box, { kind: "undo" })).errors, await box.names("to")], [[], []]);
  });

  test("a link does not replace what it leads to", async () => {
    const links = {
      "a/f": { link: "../to/f" },
      "a/g": { link: "hop" },
      "a/hop": { link: "../to/g" },
      "a/d": { link: "../to/d/x" },
    };
    await using box = await sandbox({ ...links, "to/f": "f", "to/g": "g", "to/d/x": "x" });
    const before = await box.tree();
    const sources = ["a/f", "a/g", "a/d"];
    for (const operation of [{ kind: "copy", sources, into: "to" }, { kind: "move", sources, into: "to" }]) {
      const { errors } = await run(box, operation, { onconflict: "replace" });
      assert.deepEqual(errors.map((error) => /by a link to itself/.test(error)), [true, true, true]);
    }
    assert.match(
      (await run(box, { kind: "rename", pairs: [["a/f", "to/f"]], replace: true })).errors[0],
      /link to itself/,
    );
    assert.deepEqual(await box.tree(), before);
  });

  test("a move to a path that goes through its own source is undone", async () => {
    await using box = await sandbox({ "d/out": { link: "../to" }, f: "f", to: null });
    const before = await box.tree();
    for (
      const operation of [{ kind: "move", sources: ["d", "f"], into: "d/out" }, {
        kind: "rename",
        pairs: [["d", "d/out/d"]],
      }]
    ) {
      assert.deepEqual([(await run(box, operation)).errors, await box.names("to/d")], [[], ["out"]]);
      assert.deepEqual([(await run(box, { kind: "undo" })).errors, await box.tree()], [[], before]);
    }
  });

  test("newer replaces only older files, also in folders that it merges", async () => {
    const names = ["fresh", "stale", "same", "d/fresh", "d/stale"];
    await using box = await sandbox({ ...filled(names), ...filled(names.map((name) => `to/${name}`)) });
    await box.sh(
      "find . -exec touch -d @2000 {} +; touch -d @3000 fresh d/fresh to/stale to/d/stale; touch -d @2000.5 same",
    );
    const { skipped } = await run(box, { kind: "copy", sources: ["fresh", "stale", "same", "d"], into: "to" }, {
      onconflict: "newer",
    });
    const arrived = await Promise.all(names.map((name) => box.read(`to/${name}`)));
    assert.deepEqual([skipped, arrived], [3, ["fresh", "to/stale", "to/same", "d/fresh", "to/d/stale"]]);
  });

  test("members of an archive meet conflicts as a paste does", async () => {
    await using box = await sandbox({ "d/a": "new", "d/b": "new", "to/d/a": "old", "to/d/c": "old" });
    await box.sh("tar cf x.tar d");
    const before = await box.tree("to");
    await run(box, { kind: "extract", sources: ["x.tar"], members: ["d"], into: "to" }, { onconflict: "replace" });
    for (
      const [kind, expected] of [["undo", before], ["redo", { "d": null, "d/a": "new", "d/b": "new", "d/c": "old" }]]
    ) {
      assert.deepEqual([(await run(box, { kind })).errors, await box.tree("to")], [[], expected]);
    }
  });

  test("a folder and the files in it are renamed together, by their paths below the folder", async () => {
    await using box = await sandbox({ "old/old.txt": "1", "old/sub/x": "2", "y": "3" });
    const before = await box.tree();
    const data = new DataFolder(files, box.host);
    const paths = ["old", "old/old.txt", "old/sub", "old/sub/x", "y"].map((name) => box.path(name));
    const file = await beginEdit(data, box.work, paths);
    assert.equal(await box.read(file), "old\nold/old.txt\nold/sub\nold/sub/x\ny\n");
    await box.write({ [file]: "new\nnew/new.txt\nnew/sub\nx\nnew/sub/deep/y\n" });
    const { pairs } = await readEdit(data, box.work, paths, file);
    assert.deepEqual((await run(box, { kind: "rename", pairs })).errors, []);
    const found = Object.entries(await box.tree()).filter(([, text]) => text);
    assert.deepEqual(Object.fromEntries(found), { "new/new.txt": "1", "x": "2", "new/sub/deep/y": "3" });
    assert.deepEqual([(await run(box, { kind: "undo" })).errors, await box.tree()], [[], before]);
  });

  test("copy, move, undo and delete reach below PATH_MAX", async () => {
    await using box = await sandbox({ to: null });
    await using far = await sandbox({}, OTHER_DISK);
    const name = "é".repeat(100);
    await box.sh(`mkdir t; cd t; for i in 1 2 3 4 5; do echo $i > $i; done; ln -s 1 l; cd ..
      for i in $(seq 45); do mkdir up; mv t up/${name}; mv up t; done`);
    const listed = (place, folder) =>
      place.sh(`cd ${folder}; find t -printf '%p %y %m\\n' -type f -execdir cat {} + | sort`);
    const before = await listed(box, ".");
    assert.deepEqual([(await run(box, { kind: "copy", sources: ["t"], into: "to" })).errors, await listed(box, "to")], [
      [],
      before,
    ]);
    assert.deepEqual([(await run(box, { kind: "undo" })).errors, await box.names("to")], [[], []]);
    assert.deepEqual([
      (await run(box, { kind: "move", sources: ["t"], into: far.work })).errors,
      await listed(far, "."),
    ], [[], before]);
    assert.deepEqual([(await run(far, { kind: "delete", sources: ["t"] })).errors, await far.names()], [[], []]);
  });

  test("an undo that is cancelled goes on later, in either direction", async () => {
    const sources = numbered(1000, "a");
    for (const kind of ["move", "copy"]) {
      await using box = await sandbox({ ...filled(sources), b: null }, OTHER_DISK);
      const before = await box.tree();
      const { moved } = await run(box, { kind, sources, into: "b" });
      assert.deepEqual(
        [...moved],
        kind === "copy" ? [] : sources.map((name) => [box.path(name), box.path(`b${name.slice(1)}`)]),
      );
      const after = await box.tree();
      for (const [direction, expected] of [["redo", after], ["undo", before]]) {
        let changes = 0;
        const counting = intercepted(
          (name) => changes += name === "renameAll" ? 128 : Number(name === "unlink"),
          files,
        );
        assert.ok(
          (await run(box, { kind: "undo" }, {}, { files: counting, cancelled: () => changes > 200 })).cancelled,
        );
        const left = (await box.names("b")).length;
        assert.ok(left > 0 && left < 1000);
        assert.deepEqual([(await run(box, { kind: direction })).errors, await box.tree()], [[], expected]);
      }
      assert.deepEqual([(await run(box, { kind: "redo" })).errors, await box.tree()], [[], after]);
    }
  });
}

Deno.test("while one instance undoes, another can work but not undo", async () => {
  await using box = await sandbox({ a: "a" });
  await operate(box, { kind: "rename", pairs: [["a", "b"]] });
  const others = [];
  const files = intercepted(async (name) => {
    if (name !== "rename") return;
    for (const operation of [{ kind: "touch", sources: ["c"] }, { kind: "undo" }]) {
      others.push((await operate(box, operation)).errors);
    }
  });
  const { errors, moved } = await operate(box, { kind: "undo" }, { files });
  assert.deepEqual([errors, [...moved]], [[], [[box.path("b"), box.path("a")]]]);
  assert.deepEqual(others, [[], ["another undo or redo is still under way"]]);
  assert.deepEqual([(await operate(box, { kind: "undo" })).errors, await box.names()], [[], ["a"]]);
});

Deno.test("purge takes only what is in the trash, and restore puts a folder back before its file", async () => {
  await using box = await sandbox({ "d/f": "f", "d/g": "g" });
  assert.match((await operate(box, { kind: "purge", sources: ["d"] })).errors[0], /is not in the trash/);
  await operate(box, { kind: "trash", sources: ["d", "d/f"] });
  const sources = ["f", "d"].map((name) => `../home/.local/share/Trash/files/${name}`);
  assert.equal((await operate(box, { kind: "restore", sources })).summary, "Restored 2 items");
  assert.deepEqual(await box.tree("d"), { f: "f", g: "g" });
});

for (const version of ["v1", "v2"]) {
  Deno.test(`a journal of format ${version} is undone and redone from either side`, async () => {
    for (
      const [side, start, kinds] of [["done", { "b\udce9": "x", "d": null }, ["undo", "redo"]], ["undone", {
        "a\n": "x",
      }, ["redo", "undo"]]]
    ) {
      await using box = await sandbox(start);
      const entry = Deno.readTextFileSync(new URL(`../fixtures/${version}/dlf/journal/1.${side}`, import.meta.url));
      await box.write({ [`${box.data}/dlf/journal/1.${side}`]: entry.replaceAll("/home/ann", box.work) });
      for (const kind of kinds) {
        const expected = kind === "undo" ? { "a\n": "x" } : { "b\udce9": "x", "d": null };
        assert.deepEqual([(await operate(box, { kind })).errors, await box.tree()], [[], expected]);
      }
    }
  });
}

Deno.test("a damaged entry changes nothing, and can be forgotten", async () => {
  await using box = await sandbox({ a: "a", b: "b" });
  const path = `${box.data}/dlf/journal/1.done`;
  for (const damage of [(lines) => lines.toSpliced(1, 1), (lines) => lines.with(1, "{"), () => ["\0\0"]]) {
    await operate(box, { kind: "rename", pairs: [["a", "b"], ["b", "a"]] });
    const before = await box.tree();
    await box.write({ [path]: damage((await box.read(path)).split("\n")).join("\n") });
    assert.match((await operate(box, { kind: "undo" })).errors[0], /is damaged; undo-forget drops it/);
    assert.deepEqual([(await operate(box, { kind: "forget" })).errors, await box.tree()], [[], before]);
    await assert.rejects(fs.stat(path, false));
  }
});
