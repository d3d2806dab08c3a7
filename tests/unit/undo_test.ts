import assert from "node:assert/strict";
import * as fc from "fast-check";
import { beginEdit, readEdit } from "../../src/operations/name_list.ts";
import { DataFolder } from "../../src/persist/data_folder.ts";
import { FileError } from "../../src/platform/errors.ts";
import { SEEDED } from "../support/arbitrary.ts";
import { intercepted, operate, replayAll, trashOf } from "../support/jobs.ts";
import { comparable, operationFor, scenes } from "../support/random_operations.ts";
import { fs, installed, ODD_NAMES, OTHER_DISK, sandbox } from "../support/sandbox.ts";

const undo = (box) => operate(box, { kind: "undo" });
const trashed = async (...args) => (await trashOf(...args)).entries;

Deno.test("random operations on a random tree are undone and redone byte for byte", async () => {
  await fc.assert(
    fc.asyncProperty(
      scenes(["a", "b", "c\n", "-d\udce9"], ["one", "two", null, { link: "a" }]),
      async ([entries, choices]) => {
        await using box = await sandbox();
        for (const [parts, content] of entries) await box.write({ [parts.join("/")]: content }).catch(() => {});
        const first = await comparable(box);
        for (const choice of choices) {
          const [operation, options] = await operationFor(box, choice) ?? [];
          if (operation) await operate(box, operation, options);
        }
        const last = await comparable(box);
        for (const [kind, expected] of [["undo", first], ["redo", last], ["undo", first]]) {
          const errors = await replayAll(() => operate(box, { kind }));
          assert.deepEqual([errors, await comparable(box)], [[`nothing to ${kind}`], expected]);
        }
      },
    ),
    { ...SEEDED, numRuns: 60 },
  );
});

Deno.test("undo says what it did, and refuses to discard or overwrite what changed since", async () => {
  await using box = await sandbox({ f: "x", g: "g", to: null });
  await operate(box, { kind: "copy", sources: ["f", "g"], into: "to" });
  await box.write({ "to/f": "edited" });
  assert.match((await undo(box)).errors[0], /cannot undo copy 2 items: .*to\/f: has changed since/);
  assert.deepEqual(await box.names("to"), ["f", "g"]);
  assert.equal((await operate(box, { kind: "forget" })).summary, "Forgot copy 2 items");
  await operate(box, { kind: "copy", sources: ["g"], into: "." });
  await box.sh("rm g");
  assert.match((await undo(box)).errors[0], /may be the only copy/);
  await operate(box, { kind: "rename", pairs: [["f", "h"]] });
  await box.write({ f: "new" });
  assert.match((await undo(box)).errors[0], /exists, and would be overwritten/);
  await box.sh("rm f");
  assert.equal((await undo(box)).summary, "Undid rename 'f'");
  await operate(box, { kind: "mkdir", sources: ["d"] });
  await box.write({ "d/x": "" });
  assert.match((await undo(box)).errors[0], /is not empty/);
});

Deno.test("the journal is bounded, shared, and refuses a later version", async () => {
  await using box = await sandbox();
  for (let i = 0; i < 105; i++) await operate(box, { kind: "touch", sources: [`f${i}`] });
  assert.equal((await box.names(`${box.data}/dlf/journal`)).length, 100);
  await box.write({ [`${box.data}/dlf/journal/999.done`]: '{"version":3}' });
  assert.match((await undo(box)).errors[0], /written by a later dlf/);
});

Deno.test("a journal of format 1 is undone", async () => {
  await using box = await sandbox({ "b\udce9": "x", "d": null });
  const entry = Deno.readTextFileSync(new URL("../fixtures/v1/dlf/journal/1.done", import.meta.url));
  await box.write({ [`${box.data}/dlf/journal/1.done`]: entry.replaceAll("/home/ann", box.work) });
  assert.deepEqual([(await undo(box)).errors, await box.tree()], [[], { "a\n": "x" }]);
});

Deno.test("the trash takes any name and gives it back", async () => {
  await using box = await sandbox(Object.fromEntries(ODD_NAMES.map((name) => [`d/${name}`, name])));
  const before = await box.tree();
  await operate(box, { kind: "trash", sources: ODD_NAMES.map((name) => `d/${name}`) });
  await box.sh("rmdir d");
  const mine = (await trashed(box)).filter(({ origin }) => origin.startsWith(box.work));
  assert.deepEqual((await operate(box, { kind: "restore", sources: mine.map(({ path }) => path) })).errors, []);
  assert.deepEqual([await box.tree(), await box.names("../home/.local/share/Trash/info")], [before, []]);
});

Deno.test("where there is no trash, nothing is deleted", async () => {
  await using box = await sandbox({ f: "x" });
  const files = intercepted(
    (name, path) => name === "mkdir" && path.includes("Trash") && Promise.reject(new FileError("EROFS", path)),
    {
      ...fs,
      stat: (path, follow) =>
        path.includes("/.Trash") ? Promise.reject(new FileError("ENOENT", path)) : fs.stat(path, follow),
    },
  );
  assert.match((await operate(box, { kind: "trash", sources: ["f"] }, { files })).errors[0], /no trash/);
  assert.equal(await box.read("f"), "x");
});

Deno.test("another mount gets its own trash, with paths relative to its top", { ignore: !OTHER_DISK }, async () => {
  await using box = await sandbox();
  await using far = await sandbox({ "d/f": "x", "../mounts": "" }, OTHER_DISK);
  // The sandbox stands in for a mount, so that the real one's trash is left alone.
  await far.write({ "../mounts": `none ${far.work} tmpfs rw 0 0\n` });
  const files = {
    ...fs,
    open: (path, ...rest) => fs.open(path === "/proc/self/mounts" ? far.path("../mounts") : path, ...rest),
  };
  await operate(box, { kind: "trash", sources: [far.path("d/f")] }, { files });
  assert.match(
    await far.read(`.Trash-${Deno.uid()}/info/f.trashinfo`),
    /^\[Trash Info\]\nPath=d\/f\nDeletionDate=\d{4}-\d\d-\d\dT[\d:]{8}\n$/,
  );
  assert.deepEqual(
    (await trashed(box, box.host, files)).map(({ origin }) => origin),
    [far.path("d/f")],
  );
});

Deno.test(
  "trash-cli restores what dlf trashed, and the other way round",
  { ignore: !installed("trash-put") },
  async () => {
    await using box = await sandbox({ "ours 100% é": "1", "theirs & ü": "2" });
    await operate(box, { kind: "trash", sources: ["ours 100% é"] });
    await box.sh("echo 0 | trash-restore; trash-put theirs*");
    assert.deepEqual(await box.names(), ["ours 100% é"]);
    await operate(box, {
      kind: "restore",
      sources: [(await trashed(box)).find(({ origin }) => origin === box.path("theirs & ü")).path],
    });
    assert.equal(await box.read("theirs & ü"), "2");
  },
);

Deno.test("on macOS files go to ~/.Trash and come back", async () => {
  await using box = await sandbox({ f: "x", "../home/.Trash/f": "other" });
  const host = { ...box.host, os: "darwin" };
  await operate(box, { kind: "trash", sources: ["f"] }, { host });
  assert.deepEqual([await box.tree("../home/.Trash"), (await trashed(box, host)).map(({ origin }) => origin)], [{
    f: "other",
    f_1: "x",
  }, [box.path("f"), ""]]);
  await operate(box, { kind: "undo" }, { host });
  assert.equal(await box.read("f"), "x");
});

Deno.test("an edited list of names is checked, kept, and read without an editor's marks", async () => {
  await using box = await sandbox({ "a\n": "", b: "", other: "" });
  const [data, paths] = [new DataFolder(fs, box.host), ["a\n", "b"].map((name) => box.path(name))];
  const file = await beginEdit(data, box.work, paths);
  assert.equal(await box.read(file), "a\\n\nb\n");
  const edit = async (text) => (await box.write({ [file]: text }), await readEdit(data, box.work, paths, file));
  const problems = {
    "x\n": /1 lines for 2/,
    "x\nx\n": /line 2: the same name/,
    "other\nb\n": /line 1: .*already exists/,
    "\nb\n": /line 1: that is not a name/,
    "\\q\nb": /unknown escape/,
  };
  for (const [text, problem] of Object.entries(problems)) assert.match((await edit(text)).problem, problem);
  assert.equal(await box.read(await beginEdit(data, box.work, paths)), "\\q\nb");
  assert.deepEqual((await edit("\ufeffb\r\nc\\351\r\n")).pairs, [[paths[0], paths[1]], [
    paths[1],
    box.path("c\udce9"),
  ]]);
});
