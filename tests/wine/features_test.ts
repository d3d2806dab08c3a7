// The everyday features on Windows Deno, where their end-to-end tests need what Wine lacks.

import assert from "node:assert/strict";
import { launch } from "../support/app.ts";
import { sandbox } from "../support/sandbox.ts";
import { onDrive } from "../support/wine.ts";

const lfrc = "set shell cmd";

Deno.test("files are created, copied over a conflict, moved and deleted, and undone after a restart", async () => {
  await using box = await sandbox({ "é a": "new", "to/é a": "old", "tree/deep/日本": "1" });
  const before = await box.tree();
  {
    await using app = await launch(box, { lfrc: `${lfrc}\nset onconflict ask` });
    await app.keys("Gyggl").keys("p").sees("'é a' exists");
    await app.keys("r").wrote("to/é a", "new");
    await app.keys("hjdggl").keys("p").wrote("to/tree/deep/日本", "1");
    await app.keys("hanew/file.txt\r").wrote("new/file.txt", "");
    await app.keys("aCON\r").sees("Windows reserves this name");
    await app.run("quit").exit();
  }
  await using app = await launch(box, { lfrc });
  await app.keys("UUU").until("all to be undone", async () => await box.read("to/é a") === "old");
  await app.settled();
  assert.deepEqual(await box.tree(), before);
  await app.run("select tree").run("delete").sees("delete");
  await app.keys("y").until("the folder to go", async () => !(await box.names()).includes("tree"));
});

Deno.test("a name changes its case alone, and bulk-rename swaps two", async () => {
  await using box = await sandbox({
    a: "1",
    b: "2",
    "../next": "b\r\nA\r\n",
    "../my ed.cmd": "@type ..\\next > %1\r\n",
  });
  await using app = await launch(box, { lfrc, env: { EDITOR: onDrive(box.path("../my ed.cmd")) } });
  await app.run("rename A").until("the new name", async () => (await box.names()).includes("A"));
  await app.keys("R").sees("rename 2 items?");
  await app.keys("y").sees("Renamed 2 items");
  assert.deepEqual(await box.tree(), { A: "2", b: "1" });
});

Deno.test("archives are packed, entered and unpacked", async () => {
  await using box = await sandbox({ "d/in/é.txt": "inner text" });
  await using app = await launch(box, { lfrc });
  for (const [i, name] of ["d.zip", "d.tar.gz"].entries()) {
    await app.run("select d").run(`compress ${name}`).until("the archive", () => box.read(name));
    await app.run(`select ${name}`).sees("d/in/é.txt");
    await app.keys("X").wrote(`d.~${i + 1}~/in/é.txt`, "inner text");
  }
  await app.run("select d.zip").keys("l").sees("/d.zip/d", "archive, read-only");
  await app.keys("ll").sees("inner text");
});

Deno.test("the views search, flatten, add up and show the trash", async () => {
  await using box = await sandbox({ "d/e/deep.txt": "the needle", "d/big": "x".repeat(1 << 20), top: "" });
  await using app = await launch(box, { lfrc });
  await app.run("search-content needle").sees("1 file, complete", "d/e/deep.txt");
  await app.keys("hgu").sees(/disk usage: 1\.0M, complete/);
  await app.keys("h").run("flatten").sees("flat: 3 files, complete");
  await app.keys("/deep\r").sees("/work/d/e/deep.txt");
  await app.keys("D").sees("flat: 2 files");
  await app.keys("h").run("trash-view").sees("trash: 1 item", "the needle");
  await app.keys("gr").wrote("d/e/deep.txt", "the needle");
});

Deno.test("properties show, and an opener is run on the file or reported", async () => {
  await using box = await sandbox({ "R&mark.txt": "text", "../open.cmd": "@echo %*> ..\\opened\r\n" });
  await using app = await launch(box, { lfrc, env: { OPENER: onDrive(box.path("../open.cmd")) } });
  await app.keys("l").wrote("../opened", `"${onDrive(box.path("R&mark.txt"))}"\r\n`);
  await app.keys("I").sees("4 bytes");
  await using lacking = await launch(box, { lfrc, env: { OPENER: "no-such-opener", EDITOR: "no-such-editor" } });
  await lacking.keys("e").sees("no-such-editor: no such program");
});
