import assert from "node:assert/strict";
import { launch } from "../support/app.ts";
import { OTHER_DISK, sandbox, until } from "../support/sandbox.ts";
import { onDrive, UNDER_WINE } from "../support/wine.ts";

Deno.test("ask offers each choice, and a waiting task is listed, guards quit and can be cancelled", async () => {
  await using box = await sandbox({ a: "new", b: "new", c: "new", "to/a": "old", "to/b": "old", "to/c": "old" });
  await using app = await launch(box, { lfrc: "set onconflict ask" });
  await app.keys("j3 yggl").keys("p").sees("'a' exists");
  await app.keys("r").sees("'b' exists");
  await app.keys("K").sees("Copied");
  assert.deepEqual(await box.tree("to"), { "a": "new", "b": "old", "b.~1~": "new", "c": "old", "c.~1~": "new" });
  await app.keys("p").sees("'a' exists");
  await app.keys("\x03").sees("cancelled: copy 3 items");
  await app.keys("W").sees(/cancelled +copy 3 items/, /done +copy 3 items/);
});

/** Holds the journal's lock, so that a task cannot end until this is disposed of. */
async function holdJournal(box) {
  await box.write({ [`${box.data}/dlf/journal.lock`]: "" });
  const file = Deno.openSync(`${box.data}/dlf/journal.lock`, { write: true });
  file.lockSync(true);
  return file;
}

Deno.test("quitting asks while a task runs, and goes ahead when it ends", async () => {
  await using box = await sandbox({ f: "x" });
  await using app = await launch(box);
  {
    using _ = await holdJournal(box);
    await app.keys("yp").sees("[copy");
    await app.keys("q").sees("1 task still running");
    await app.keys("nW").sees(/running +copy 'f'/);
    await app.keys("\r").sees("cancel copy 'f'");
    await app.keys("nq").sees("1 task still running");
  }
  assert.deepEqual([await app.exit(), await box.read("f.~1~")], [0, "x"]);
});

Deno.test(
  "a real kill during a move leaves the source whole, and the next start clears up",
  { ignore: !OTHER_DISK },
  async () => {
    await using box = await sandbox(Object.fromEntries(Array.from({ length: 3000 }, (_, i) => [`tree/f${i}`, `${i}`])));
    await using far = await sandbox({}, OTHER_DISK);
    const before = await box.tree("tree");
    {
      await using app = await launch(box);
      app.keys("d").run(`cd ${far.work}`).keys("p");
      await until("the copy to begin", async () => (await far.names()).length > 0);
    }
    const whole = { ...await far.tree("tree").catch(() => ({})), ...await box.tree("tree").catch(() => ({})) };
    assert.deepEqual(whole, before);
    await using _ = await launch(box);
    await until("the leftovers to go", async () => (await far.names()).every((name) => name === "tree"));
  },
);

Deno.test("undo works after a restart, and the trash is picked from", async () => {
  await using box = await sandbox({ a: "1", b: "2" });
  {
    await using app = await launch(box);
    await app.keys("Dr2\rq").exit();
  }
  await using app = await launch(box);
  await app.keys("U").sees("Undid rename 'b'");
  await app.keys("gr").sees(box.path("a"));
  await app.keys(`${UNDER_WINE ? onDrive(box.path("a")) : box.path("a")}\r`).sees("Restored");
  await app.run("chmod 444").settled();
  assert.deepEqual(await box.tree(".", true), { "a 100444": "1", "b 100644": "2" });
});

Deno.test("bulk-rename shows the changes, asks, and keeps a wrong edit for another try", async () => {
  await using box = await sandbox({
    "a\n": "1",
    b: "2",
    "../edit": '#!/bin/sh\ncp "$1" ../was; cp ../next "$1"',
    "../next": "b\nb\n",
  });
  await using app = await launch(box, { env: { EDITOR: box.path("../edit") } });
  await app.keys("R").sees("line 2: the same name as line 1");
  await box.write({ "../next": "b\r\na\\n\r\n" });
  await app.keys("R").sees("a\\n -> b", "rename 2 items? [y/N]");
  assert.equal(await box.read("../was"), "b\nb\n");
  await app.keys("y").sees("Renamed 2 items");
  assert.deepEqual(await box.tree(), { "a\n": "2", b: "1" });
});

Deno.test("archives are packed, previewed and unpacked, and folder sizes are added up", async () => {
  await using box = await sandbox({ "d/inner": "x".repeat(2048) });
  await using app = await launch(box, { lfrc: "set info size" });
  const total = (Deno.statSync(box.path("d")).size + 2048) / 1024;
  await app.run("calcdirsize").sees(new RegExp(` d +${Math.floor(total * 10) / 10}(\\.0)?K`));
  await app.run("compress d.tar.gz").sees("Compressed");
  await app.keys("j").sees("tar.gz archive", "2.0K d/inner");
  await app.keys("X").sees("Extracted");
  assert.equal((await box.read("d.~1~/inner")).length, 2048);
});

Deno.test("a conflict shows both files, and offers to merge folders and to replace if newer", async () => {
  await using box = await sandbox({
    "d/x": "new",
    f: "longer",
    g: "new",
    "to/d/y": "old",
    "to/f": "old",
    "to/g": "old",
  });
  await box.sh("touch -d '2001-02-03 04:05:06' to/f g; touch -d '2020-01-01 00:00:00' f to/g");
  await using app = await launch(box, { lfrc: "set onconflict ask", width: 80 });
  await app.run("toggle d f g; copy; cd to").keys("p").sees("'d' exists", "[m]erge", "for all)");
  await app.keys("m").sees(
    "'f' exists",
    /existing +2001-02-03 04:05:06 .*3 bytes\)$/m,
    /pasted +2020.*6 bytes\) +newer/,
    "replace if [n]ewer",
  );
  await app.keys("N").sees("skipped 1");
  assert.deepEqual(await box.tree("to"), { "d": null, "d/x": "new", "d/y": "old", "f": "longer", "g": "old" });
});

Deno.test("bulk-rename takes the visual range, and every change can be read", async () => {
  const names = Array.from({ length: 60 }, (_, i) => `f${10 + i}`);
  await using box = await sandbox({
    ...Object.fromEntries(names.map((name) => [name, ""])),
    "../edit": '#!/bin/sh\nsed -i s/f/g/ "$1"',
  });
  await using app = await launch(box, { env: { EDITOR: box.path("../edit") } });
  await app.keys("R").sees("f10 -> g10", "rename 60 items?");
  await app.keys("  ").sees("f69 -> g69", "rename 60 items?");
  await app.keys("\x1b[5~\x1b[5~\x1b[5~").sees("f10 -> g10");
  await app.keys("nVjR").sees("f11 -> g11", "rename 2 items?");
  await app.keys("y").sees("Renamed 2 items");
  assert.deepEqual(await box.names(), [...names.slice(2), "g10", "g11"]);
});
