// A death at every call of an operation. Renames are made in two calls, as where the system has no better way.

import assert from "node:assert/strict";
import { recover } from "../../src/operations/recovery.ts";
import { DataFolder } from "../../src/persist/data_folder.ts";
import { renameByClaim } from "../../src/platform/claim_rename.ts";
import { FileError } from "../../src/platform/errors.ts";
import { failing, intercepted, operate, replayAll } from "../support/jobs.ts";
import { fs, OTHER_DISK, sandbox, until } from "../support/sandbox.ts";

const FILES = { a: "a", b: "b", c: "c", d: "d", e: "", "t/s/x": "x", "to/a": "old", "to/t/y": "y" };
const FIVE = ["a", "b", "c", "d", "e"];
const SWAP = { kind: "rename", pairs: [["a", "b"], ["b", "c"], ["c", "a"], ["t", "u"], ["t/s", "u/new/s"]] };
const replace = { onconflict: "replace" };

/** By name: the operations to run, of which the last dies. */
const CASES = {
  "copy": () => [{ kind: "copy", sources: [...FIVE, "t"], into: "to/t" }],
  "move that replaces and merges": () => [{ kind: "move", sources: [...FIVE, "t"], into: "to", policy: replace }],
  "move across file systems": (far) => [{ kind: "move", sources: [...FIVE, "t"], into: far.work }],
  "rename": () => [SWAP],
  "rename that is taken back": () => [{ kind: "rename", pairs: [["a", "b"], ["b", "a"], ["c", "d/x"]] }],
  "trash": () => [{ kind: "trash", sources: ["a", "t"] }],
  "touch": () => [{ kind: "touch", sources: ["new/f"] }],
  "chmod": () => [{ kind: "chmod", sources: ["a", "t"], mode: "700" }],
  "link": () => [{ kind: "symlink", sources: ["a"], into: "to" }],
  "undo of a copy": () => [{ kind: "copy", sources: ["t", ...FIVE], into: "to/t" }, { kind: "undo" }],
  "undo of a rename": () => [SWAP, { kind: "undo" }],
  "undo of trash": () => [{ kind: "trash", sources: ["a", "t"] }, { kind: "undo" }],
  "redo of a move": () => [{ kind: "move", sources: FIVE, into: "t" }, { kind: "undo" }, { kind: "redo" }],
};

/** A process that another test is just starting holds a copy of every lock for a moment. */
async function recovered(box) {
  const messages = [];
  await until("every log and note to be settled", async () => {
    messages.push(...await recover(new DataFolder(fs, box.host), ""));
    const all = await box.tree(`${box.data}/dlf`).catch(() => ({}));
    return Object.entries(all).every(([path, text]) => !text || !/^pending|ing$/.test(path));
  });
  return messages;
}

for (const [name, make] of Object.entries(CASES)) {
  Deno.test(`${name}: after a death at any change, undo restores everything`, { ignore: !OTHER_DISK }, async () => {
    let reported = 0;
    for (let nth = 1, hit = () => true; hit(); nth++) {
      await using box = await sandbox(FILES, OTHER_DISK);
      await using far = await sandbox();
      const before = await box.tree(".", true);
      const operations = make(far);
      const { policy, ...last } = operations.pop();
      for (const operation of operations) await operate(box, operation);
      const linkless = { ...fs, link: (_, to) => Promise.reject(new FileError("EPERM", to)) };
      const dying = failing(nth, true, nth % 2 ? fs : linkless, /write|mkdir|open|link|replace|rmdir|chmod|copyAll/);
      hit = dying.hit;
      const files = {
        ...dying.files,
        renameAll: undefined,
        rename: (from, to) => renameByClaim(dying.files, from, to),
      };
      await operate(box, last, { files, policy }).catch(() => {});
      for (const file of dying.files.opened) await file.close();

      const messages = await recovered(box);
      const where = `at change ${nth}: ${messages}`;
      assert.ok(messages.every((message) => message.startsWith("interrupted: ")), where);
      reported += messages.length;
      assert.deepEqual(
        Object.keys({ ...await box.tree(), ...await far.tree() }).filter((path) => /dlf-/.test(path)),
        [],
        where,
      );
      assert.deepEqual(await replayAll(() => operate(box, { kind: "undo" })), ["nothing to undo"], where);
      const trash = Object.values(await box.tree("../home/.local/share/Trash").catch(() => ({}))).filter((text) =>
        text !== null
      );
      assert.deepEqual([await box.tree(".", true), await far.names(), trash], [before, [], []], where);
    }
    assert.ok(reported > 1);
  });
}

Deno.test("an operation that the end of the session cancels is told of, and undone", async () => {
  await using box = await sandbox(FILES);
  const before = await box.tree();
  let ending = false;
  const files = intercepted((name) => ending ||= name === "rename");
  const pairs = [["a", "b"], ["b", "a"], ["c", "d"], ["d", "c"]];
  await operate(box, { kind: "rename", pairs }, { files, cancelled: () => ending, ending: () => ending });
  assert.deepEqual(await box.tree(), { ...before, a: "b", b: "a" });
  assert.deepEqual(await recovered(box), ["interrupted: rename 4 items; undo takes back the part that was done"]);
  assert.deepEqual([(await operate(box, { kind: "undo" })).errors, await box.tree()], [[], before]);
});

Deno.test("a source that was edited after a killed move stays beside its copy", { ignore: !OTHER_DISK }, async () => {
  await using box = await sandbox({ "t/a": "one", "t/b": "two" });
  await using far = await sandbox({}, OTHER_DISK);
  let dead = false;
  const files = intercepted((name, path) => {
    dead ||= name === "sync" && path === far.work;
    if (dead) throw new FileError("EIO", path);
  });
  await operate(box, { kind: "move", sources: ["t"], into: far.work }, { files });
  await box.sh("cp -p t/a times; printf ONE > t/a; touch -r times t/a; rm times");
  assert.match((await recovered(box))[0], /t\/a: differs from its copy/);
  assert.deepEqual([await box.tree("t"), await far.tree("t")], [{ a: "ONE" }, { a: "one", b: "two" }]);
});
