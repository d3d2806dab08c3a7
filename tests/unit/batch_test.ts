// Folders with enough small files to be copied in batches.

import assert from "node:assert/strict";
import { SMALL_FILE } from "../../src/platform/file_system.ts";
import { intercepted, operate } from "../support/jobs.ts";
import { fs, ODD_NAMES, OTHER_DISK, sandbox } from "../support/sandbox.ts";

const MANY = Object.fromEntries(
  [...ODD_NAMES, ...Array.from({ length: 300 }, (_, i) => `f${i}`)].map((name, i) => [`t/${name}`, `<${i}>`]),
);
const copy = (into) => ({ kind: "copy", sources: ["t"], into });

for (const [where, parent] of [["the same", undefined], ["another", OTHER_DISK]]) {
  const ignore = where === "another" && !parent;
  Deno.test(`a mixed folder arrives whole on ${where} file system, and undo knows it`, { ignore }, async () => {
    await using box = await sandbox({
      ...MANY,
      "t/empty": "",
      "t/largest": "x".repeat(SMALL_FILE),
      "t/larger": "x".repeat(SMALL_FILE + 1),
      "t/link": { link: "f1" },
      "t/sub/inner": "i",
    });
    await using far = await sandbox({}, parent);
    await box.sh("cd t; chmod 444 f1; chmod 777 f2; chmod 4755 f3; echo x > holes; truncate -s 200K holes");
    const opened = [];
    const files = intercepted((name, path, [, mode]) => mode === "source" && name === "open" && opened.push(path));
    assert.deepEqual((await operate(box, copy(far.work), { files })).errors, []);
    assert.deepEqual(await far.tree("t", true), await box.tree("t", true));
    assert.ok((await fs.stat(far.path("t/holes"), false)).allocated < 100_000);
    const oneByOne = ["f3", "holes", "larger", "sub/inner"];
    assert.deepEqual(opened.sort(), oneByOne.map((name) => box.path(`t/${name}`)));
    assert.deepEqual([(await operate(box, { kind: "undo" })).errors, await far.names()], [[], []]);
  });
}

Deno.test("a batch follows the preserve option", async () => {
  await using box = await sandbox({ ...MANY, bare: null, timed: null });
  await box.sh("chmod 700 t/f1; chmod 777 t/f2; touch -d @1000000000 t/f1; cp -r t plain");
  await operate(box, copy("bare"), { policy: { preserve: [] } });
  await operate(box, copy("timed"), { policy: { preserve: ["mode", "timestamps"] } });
  assert.equal(await box.sh("cd bare/t; stat -c %a f1 f2"), await box.sh("cd plain; stat -c %a f1 f2"));
  assert.equal(await box.sh("stat -c '%a %Y' timed/t/f1"), "700 1000000000\n");
});

Deno.test("a batch follows no link, waits for no FIFO, and stops at a name that is taken", async () => {
  await using box = await sandbox({ "t/a": "A", "t/b": "B", "t/c": "C", "t/link": { link: "a" }, "to/b": "old" });
  await box.sh("mkfifo t/fifo");
  const stat = await fs.stat(box.path("t/a"), false);
  const files = ["link", "fifo", "gone", "a", "b", "c"].map((name) => ({ name, stat }));
  const made = await fs.copyAll(box.path("t"), box.path("to"), files, { modes: true });
  assert.deepEqual(made.map((stat) => stat?.size), [undefined, undefined, undefined, 1]);
  assert.deepEqual(await box.tree("to"), { a: "A", b: "old" });
});

Deno.test("a file that does not fit is reported and leaves no part, and the others arrive", async () => {
  await using box = await sandbox({ ...MANY, "t/f7": "x".repeat(100_000), to: null });
  const script = `
    import { operate } from "${import.meta.resolve("../support/jobs.ts")}";
    import { hostOf } from "${import.meta.resolve("../../src/state/host.ts")}";
    const { signal, setrlimit } = Deno.dlopen("libc.so.6", {
      signal: { parameters: ["i32", "usize"], result: "usize" },
      setrlimit: { parameters: ["i32", "buffer"], result: "i32" },
    }).symbols;
    const [SIGXFSZ, SIG_IGN, RLIMIT_FSIZE] = [25, 1n, 1];
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, BigUint64Array.of(50000n, 50000n));
    const [work, home] = Deno.args;
    const host = hostOf({ os: "linux", env: {}, uid: Deno.uid(), home, cwd: work });
    const { errors } = await operate({ host, path: (name) => work + "/" + name }, ${JSON.stringify(copy("to"))});
    console.log(errors.join());`;
  const { stdout } = await new Deno.Command(Deno.execPath(), { args: ["eval", script, box.work, box.home] }).output();
  assert.equal(new TextDecoder().decode(stdout), `${box.path("t/f7")}: not copied: file too large\n`);
  const { f7: _, ...others } = await box.tree("t");
  assert.deepEqual(await box.tree("to/t"), others);
});
