import assert from "node:assert/strict";
import { recover } from "../../src/operations/recovery.ts";
import { DataFolder } from "../../src/persist/data_folder.ts";
import { FileError } from "../../src/platform/errors.ts";
import { portableFileSystem } from "../../src/platform/portable/file_system.ts";
import { failing, intercepted, operate } from "../support/jobs.ts";
import { fs, ODD_NAMES, OTHER_DISK, sandbox, until } from "../support/sandbox.ts";

const TREE = { "t/a": "A", "t/sub/b": "B", "t/link": { link: "a" }, "t/gone": { link: "nowhere" }, "t/empty": null };
const copy = (sources, into) => ({ kind: "copy", sources, into });
const move = (sources, into) => ({ kind: "move", sources, into });
const elsewhere = (name, fn) => Deno.test({ name, ignore: !OTHER_DISK, fn });

for (const [name, files] of Object.entries({ libc: fs, portable: portableFileSystem(true) })) {
  Deno.test(`${name}: a copy keeps trees, links, modes, times and holes, also of read-only folders`, async () => {
    await using box = await sandbox({ ...TREE, to: null });
    await box.sh(
      "chmod 751 t/a; touch -d @1000000000 t/a t/sub; truncate -s 8M t/holes; echo x >> t/holes; truncate -s 16M t/holes; chmod 555 t/sub",
    );
    const { errors } = await operate(box, copy(["t"], "to"), { files, policy: { preserve: ["mode", "timestamps"] } });
    assert.deepEqual([errors, await box.tree("to/t", true)], [[], await box.tree("t", true)]);
    assert.equal(await box.sh("stat -c %Y to/t/a to/t/sub"), "1000000000\n1000000000\n");
    assert.ok((await fs.stat(box.path("to/t/holes"), true)).allocated < 1 << 20);
  });
}

Deno.test("a taken name, a dangling link too, gets a number, and a long one still fits", async () => {
  const long = "n".repeat(255);
  await using box = await sandbox({ "f.txt": "1", [long]: "2", "to/f.txt": { link: "nowhere" }, "to/f.txt.~1~": "3" });
  await operate(box, copy(["f.txt"], "to"));
  await operate(box, copy(["f.txt"], "to"), { policy: { dupfilefmt: "%b_%n%e" } });
  await operate(box, copy([long], "."));
  assert.deepEqual(await box.tree("to"), {
    "f.txt": { link: "nowhere" },
    "f.txt.~1~": "3",
    "f.txt.~2~": "1",
    "f_1.txt": "1",
  });
  assert.equal(await box.read(`${"n".repeat(251)}.~1~`), "2");
});

Deno.test("a name that appears in the middle of a copy is not overwritten", async () => {
  await using box = await sandbox({ f: "mine", to: null });
  const files = intercepted((name) => name === "copyTo" && box.write({ "to/f": "theirs" }));
  await operate(box, copy(["f"], "to"), { files });
  assert.deepEqual(await box.tree("to"), { "f": "theirs", "f.~1~": "mine" });
});

Deno.test("cutting x/f and y/f into one folder keeps both, even with replace", async () => {
  await using box = await sandbox({ "x/f": "x", "y/f": "y", to: null });
  await operate(box, move(["x/f", "y/f"], "to"), { policy: { onconflict: "replace" } });
  assert.deepEqual(await box.tree("to"), { "f": "x", "f.~1~": "y" });
});

Deno.test("skip, ask and replace decide conflicts; replace merges, trashes and can be undone", async () => {
  await using box = await sandbox({
    "d/a": "new",
    "d/b": "new",
    "e": "new",
    "to/d/a": "old",
    "to/d/c": "old",
    "to/e": "old",
  });
  const before = await box.tree();
  assert.equal((await operate(box, move(["d", "e"], "to"), { policy: { onconflict: "skip" } })).skipped, 2);
  assert.deepEqual(await box.tree(), before);
  const asked = [];
  const decide = ({ path }) => (asked.push(path), Promise.resolve({ resolution: "replace", all: true }));
  await operate(box, move(["d", "e"], "to"), { policy: { onconflict: "ask" }, decide });
  assert.deepEqual([asked, await box.tree()], [[box.path("to/d")], {
    "to": null,
    "to/d": null,
    "to/d/a": "new",
    "to/d/b": "new",
    "to/d/c": "old",
    "to/e": "new",
  }]);
  assert.deepEqual(await box.tree("../home/.local/share/Trash/files"), { a: "old", e: "old" });
  assert.deepEqual([(await operate(box, { kind: "undo" })).errors, await box.tree()], [[], before]);
});

Deno.test("a folder is not copied or moved into itself, through a link either", async () => {
  await using box = await sandbox({ "d/sub/d": "x", l: { link: "d/sub" } });
  const before = await box.tree();
  for (
    const operation of [copy(["d"], "d"), copy(["d"], "l"), move(["d"], "l"), {
      kind: "rename",
      pairs: [["d", "l/new/x"]],
    }]
  ) {
    assert.match((await operate(box, operation)).errors[0], /into itself/);
  }
  assert.match(
    (await operate(box, move(["d/sub/d"], "."), { policy: { onconflict: "replace" } })).errors[0],
    /inside it/,
  );
  assert.deepEqual(await box.tree(), before);
});

Deno.test("one failure does not stop the rest, and a FIFO is never read", async () => {
  await using box = await sandbox({ "d/a": "A", z: "Z", to: null });
  await box.sh("mkfifo d/pipe");
  const { errors } = await operate(box, copy(["missing", "d", "z"], "to"));
  assert.deepEqual(errors, [
    `${box.path("missing")}: no such file or directory`,
    `${box.path("d/pipe")}: a FIFO is not copied`,
  ]);
  assert.deepEqual(await box.tree("to"), { "d": null, "d/a": "A", "z": "Z" });
});

Deno.test("a copy is kept when only setting its times fails", async () => {
  await using box = await sandbox({ f: "x", to: null });
  const files = intercepted((name, path) => name === "copyTimes" && Promise.reject(new FileError("EPERM", path)));
  const { errors } = await operate(box, copy(["f"], "to"), { files, policy: { preserve: ["timestamps"] } });
  assert.match(errors[0], /copied, but its times are not kept/);
  assert.equal(await box.read("to/f"), "x");
});

Deno.test("delete never follows a link, and takes any name", async () => {
  await using box = await sandbox({
    "keep/f": "x",
    "d/l": { link: "../keep" },
    l: { link: "keep" },
    ...Object.fromEntries(ODD_NAMES.map((name) => [name, ""])),
  });
  assert.deepEqual((await operate(box, { kind: "delete", sources: ["d", "d/l", "l", ...ODD_NAMES] })).errors, []);
  assert.deepEqual(await box.tree(), { "keep": null, "keep/f": "x" });
});

Deno.test("renames swap and chain, and a case-only one works where case is ignored", async () => {
  await using box = await sandbox({ a: "a", b: "b", c: "c", d: "d", "p/q": "q" });
  await operate(box, {
    kind: "rename",
    pairs: [["a", "b"], ["b", "a"], ["c", "d"], ["d", "e"], ["p", "P"], ["p/q", "p/Q"]],
  });
  assert.deepEqual(await box.tree(), { "a": "b", "b": "a", "d": "c", "e": "d", "P": null, "P/Q": "q" });
  const spelled = async (path) => {
    const found = path.startsWith(`${box.work}/`) &&
      (await box.names()).find((name) => box.path(name).toLowerCase() === path.toLowerCase());
    return found ? box.path(found) : path;
  };
  const files = {
    ...fs,
    stat: async (path, follow) => await fs.stat(await spelled(path), follow),
    rename: async (from, to) => await fs.rename(await spelled(from), await spelled(to)),
  };
  assert.deepEqual([
    (await operate(box, { kind: "rename", pairs: [["a", "A"]] }, { files })).errors,
    await box.read("A"),
  ], [[], "b"]);
  assert.deepEqual([(await operate(box, { kind: "undo" }, { files })).errors, await box.read("a")], [[], "b"]);
});

Deno.test("a rename that fails in the middle is taken back whole", async () => {
  await using box = await sandbox({ a: "a", b: "b", taken: "t" });
  const before = await box.tree();
  assert.match(
    (await operate(box, { kind: "rename", pairs: [["a", "x"], ["b", "taken"]] })).errors[0],
    /already exists/,
  );
  assert.deepEqual(await box.tree(), before);
});

elsewhere("a move across file systems syncs each copy before it removes any source", async () => {
  await using box = await sandbox(TREE);
  await using far = await sandbox({}, OTHER_DISK);
  const [before, calls] = [await box.tree("t", true), []];
  await operate(box, move(["t"], far.work), { files: intercepted((name, path) => calls.push(`${name} ${path}`)) });
  assert.deepEqual([await far.tree("t", true), await box.names()], [before, []]);
  const synced = calls.slice(0, calls.findIndex((call) => call.startsWith(`unlink ${box.work}`))).filter((call) =>
    call.startsWith("sync")
  );
  assert.deepEqual(synced.map((call) => call.replace(/.*\.part|.*work$/, "")).sort(), [
    "",
    "",
    "/a",
    "/empty",
    "/sub",
    "/sub/b",
  ]);
});

elsewhere("a source that changes while it is moved stays", async () => {
  await using box = await sandbox({ "t/a": "old" });
  await using far = await sandbox({}, OTHER_DISK);
  const files = intercepted((name, path) =>
    name === "sync" && path === far.work && box.write({ "t/a": "changed", "t/late": "x" })
  );
  assert.match((await operate(box, move(["t"], far.work), { files })).errors[0], /changed meanwhile/);
  assert.deepEqual(await box.tree("t"), { a: "changed", late: "x" });
});

Deno.test("a cancelled copy leaves nothing behind", async () => {
  await using box = await sandbox({ ...TREE, to: null });
  let cancelled = false;
  const files = intercepted((name) => cancelled ||= name === "copyTo");
  assert.equal((await operate(box, copy(["t"], "to"), { files, cancelled: () => cancelled })).cancelled, true);
  assert.deepEqual(await box.names("to"), []);
});

const FAULTY = {
  "copy": () => copy(["t", "f"], "to"),
  "move": () => move(["t", "f"], "to"),
  "move across file systems": (far) => move(["t", "f"], far.work),
  "replace": () => ({ ...copy(["f"], "to"), onconflict: "replace" }),
  "rename": () => ({ kind: "rename", pairs: [["f", "t/a"], ["t/a", "f"]] }),
  "trash": () => ({ kind: "trash", sources: ["t", "f"] }),
  "compress": () => ({ kind: "compress", sources: ["t"], archive: "x.zip" }),
  "extract": () => ({
    kind: "extract",
    sources: ["t.tar"],
    into: "to",
    after: { kind: "compress", sources: ["t"], archive: "t.tar" },
  }),
  "delete": () => ({ kind: "delete", sources: ["junk"] }),
  "mkdir": () => ({ kind: "mkdir", sources: ["x/y"] }),
  "hardlink": () => ({ kind: "hardlink", sources: ["f"], into: "to" }),
  "undo": (far) => ({ kind: "undo", after: move(["t"], far.work) }),
};

for (const [name, make] of Object.entries(FAULTY)) {
  Deno.test(`${name}: a fault or a death at any call loses nothing and leaves no part`, async () => {
    for (const dead of [false, true]) {
      for (let nth = 1;; nth++) {
        await using box = await sandbox({ "t/a": "<a>", "t/s/b": "<b>", f: "<f>", "to/f": "<old>", "junk/j": "<j>" });
        await using far = await sandbox({}, OTHER_DISK);
        const { after, onconflict = "keep-both", ...operation } = make(far);
        if (after) await operate(box, after);
        const { files, hit } = failing(nth, dead);
        await operate(box, operation, { files, policy: { onconflict } }).catch(() => {});
        for (const file of files.opened) await file.close();
        // A process that another test is just starting holds a copy of every lock for a moment.
        await until("the notes of work in progress to be settled", async () => {
          await recover(new DataFolder(fs, box.host), "");
          const notes = await box.tree(`${box.data}/dlf/pending`).catch(() => ({}));
          return Object.values(notes).every((note) => note === "");
        });
        const trash = await box.tree("../home/.local/share/Trash/files").catch(() => ({}));
        const all = [await box.tree(), await far.tree(), trash].flatMap(Object.entries);
        const where = `call ${nth}${dead ? " and all after it" : ""}: ${all.map(([path]) => path)}`;
        for (const content of ["<a>", "<b>", "<f>", "<old>"]) {
          assert.ok(all.some(([, found]) => found === content), `${content} is lost at ${where}`);
        }
        for (const [path, found] of all) {
          assert.ok(found === null || /\.(zip|tar)$/.test(path) || /^<\w+>$/.test(found), `a part at ${where}`);
        }
        assert.ok(all.every(([path]) => !path.includes(".dlf-")), `a leftover at ${where}`);
        if (!hit()) break;
      }
    }
  });
}
