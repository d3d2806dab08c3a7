import assert from "node:assert/strict";
import { quote } from "../../src/lang/words.ts";
import { App, DLF_LINE, launch, PORTABLE } from "../support/app.ts";
import { ODD_NAMES, sandbox } from "../support/sandbox.ts";

const NAMES = ODD_NAMES.filter((name) => !PORTABLE || name.isWellFormed());
const HARDEST = ["two\nlines", "caf\udce9"].filter((name) => !PORTABLE || name.isWellFormed());

Deno.test("copy, move, rename, shell commands and delete act on exactly the file meant", async () => {
  await using box = await sandbox({
    ...Object.fromEntries(NAMES.map((name) => [`${name}/${name}`, name])),
    "../to": null,
  });
  const lfrc = 'map S $cat -- "$f" > ../../seen; printf %s "$PWD" >> ../../seen';
  await using app = await launch(box, { lfrc });
  for (const name of NAMES) {
    await app.run(`cd ${quote(box.path(name))}`).keys("S").wrote("../seen", name + box.path(name));
    await app.until("the screen", () => app.onAlternateScreen);
    await app.keys("y").run(`cd ${quote(box.path("../to"))}`).keys("p").sees("Copied");
    await app.keys("r\x01\x04_\r").settled();
    assert.deepEqual(await box.tree("../to"), { [`_${name.slice(1)}`]: name });
    await app.keys("d[p").sees("Moved");
    await app.run(`select ${quote(name)}`).run("delete").keys("y").sees("Deleted");
    assert.deepEqual(await box.tree(name), { [`_${name.slice(1)}`]: name });
  }
  assert.equal((await box.names()).length, NAMES.length);
});

Deno.test("fuzzy search, marks, tags, archives, the trash and undo act on exactly the file meant", async () => {
  for (const name of HARDEST) {
    const path = `${name}/${name}.needle`;
    await using box = await sandbox({ [path]: "text", "a/other": "" });
    await using app = await launch(box, { lfrc: 'map S &printf %s "$f" > ~/seen' });
    await app.keys("gfneedle\rS").wrote("../home/seen", box.path(path));
    await app.keys("tmx").run("cd /").keys("'x").at(".needle");
    await app.until("the tag", async () => await box.read(`${box.data}/tags0`) === `${box.path(path)}:*\0`);
    await app.until("the mark", async () => await box.read(`${box.data}/marks0`) === `x:${box.path(name)}\0`);
    await app.run("compress ../kept.tar").sees("Compressed");
    await app.run(`select ${quote(box.path(path))}`).run("trash").sees("to the trash");
    assert.deepEqual(await box.names(name), []);
    await app.run("undo").until("the file's return", async () => await box.read(path) === "text");
    await app.run(`select ${quote(box.path("kept.tar"))}`).run("extract").sees("Extracted");
    const copies = Object.entries(await box.tree()).filter(([, content]) => content === "text");
    assert.deepEqual(copies.map(([found]) => found.split("/").at(-1)), [`${name}.needle`, `${name}.needle`]);
  }
});

Deno.test("an archive is entered, and a member is previewed, read and taken out, under any name", async () => {
  for (const name of HARDEST) {
    for (const format of ["zip", "tar.gz", "tar.zst"]) {
      await using box = await sandbox({ [`${name}/${name}`]: "the member", [`${name}/z`]: "another", "../to": null });
      await using app = await launch(box, { lfrc: 'map S $cat -- "$f" > ~/seen' });
      const archive = quote(`${name}.${format}`);
      await app.run(`compress ${archive}`).sees("Compressed");
      await app.run(`select ${archive}`).keys("l").sees("read-only");
      await app.keys("l").sees("the member");
      await app.keys("S").wrote("../home/seen", "the member");
      await app.until("the screen", () => app.onAlternateScreen);
      await app.keys("y").run(`cd ${quote(box.path("../to"))}`).keys("p").sees("Extracted");
      assert.deepEqual(await box.tree("../to"), { [name]: "the member" });
      await app.keys("U").until("the undo", async () => (await box.names("../to")).length === 0);
    }
  }
});

Deno.test("watching, creating, and a selection that follows a rename work under any name", async () => {
  for (const name of HARDEST) {
    await using box = await sandbox({ [`${name}/${name}`]: "" });
    await using app = await launch(box, { lfrc: 'set filesep "|"\nmap S &printf %s "$fs" > ~/seen' });
    await app.keys("l").settled();
    await box.write({ [`${name}/z-from-outside`]: "" });
    await app.sees("z-from-outside");
    await app.run(`toggle; rename ${quote(`new ${name}`)}`).sees("/new ");
    await app.keys("S").wrote("../home/seen", box.path(`${name}/new ${name}`));
    await app.keys("amade/here\r").until("the new file", async () => await box.read(`${name}/made/here`) === "");
  }
});

Deno.test("no name, link target, content or error reaches the terminal as a sequence", async () => {
  const evil = "\x1b]0;owned\x07\x1b[2J";
  await using box = await sandbox({
    [`a${evil}`]: `text${evil}\x1bP1$r\x1b\\\x9b1m`,
    b: { link: evil },
    "c\udce9\n": "",
  });
  await using app = await launch(box);
  await app.sees("a\\e]0;owned\\a\\e[2J", PORTABLE ? "c\\377\\n" : "c\\351\\n", "text");
  await Promise.all([app.colored("\\n", 5), app.colored("c\\", -1)]);
  await app.keys("j").sees("-> \\e]0;owned");
  await app.run(`cd ${quote(evil)}`).sees("\\e[2J: no such file");
  assert.doesNotMatch(app.output, /\x1b\]0|\x1bP|\x9b/);
});

Deno.test(
  "a name that is not UTF-8 works as an argument and as the folder to start in",
  { ignore: PORTABLE },
  async () => {
    await using box = await sandbox({ "d\udce9/a": "", "d\udce9/b\udcff": "" });
    await using app = await launch(box, { cwd: "d\udce9", args: ["b\udcff"] });
    await app.at("d\\351/b\\377");
  },
);

Deno.test("the portable back end refuses a name that it cannot represent", { ignore: !PORTABLE }, async () => {
  await using box = await sandbox({ "caf\udce9": "x" });
  await using app = await launch(box, { width: 200 });
  await app.run("delete").keys("y").until("the refusal", () => app.status.includes("cannot be represented"));
  assert.equal(await box.read("caf\udce9"), "x");
});

Deno.test("links that dangle or loop, FIFOs, devices and vanished folders say what is wrong", async () => {
  await using box = await sandbox({ "a/x": "", b: { link: "none" }, c: { link: "c" }, e: { link: "/dev/zero" } });
  await box.sh("mkfifo d");
  // With `watch`, dlf would leave the removed folder by itself.
  await using app = await launch(box, { width: 200, lfrc: "set nowatch" });
  for (const text of ["b: no such file", "c: too many levels", "d: a FIFO", "e: a character device"]) {
    await app.keys("j").sees(`${box.work}/${text}`);
  }
  await app.keys("kyp").sees("d: a FIFO is not copied");
  await app.keys("ggl").at("/a/x");
  await box.sh("rm -r a");
  await app.run("load").sees(`${box.work}/a: no such file or directory`);
  await app.keys("h").at("/work/b");
});

Deno.test("rm $fx never removes a victim, and with-files removes the right file", async () => {
  await using box = await sandbox({ "a\nvictim": "", victim: "" });
  await using app = await launch(box, { lfrc: 'map X $rm $fx\ncmd rm $rm -- "$@"\nmap D with-files rm' });
  await app.keys("X").until("the refusal", () => app.status.startsWith("filesep"));
  await app.keys("D").at("/victim");
  assert.deepEqual(await box.names(), ["victim"]);
});

Deno.test("a path with a newline is printed with -0, and refused without", async () => {
  await using box = await sandbox({ "a\nb": "" });
  await using app = new App(box, {
    argv: [
      "sh",
      "-c",
      `for zero in -0 --; do ${DLF_LINE} -single -print-selection -command open $zero > ../out$zero; done`,
    ],
  });
  assert.deepEqual([await app.exit(), await box.read("../out-0"), await box.read("../out--")], [
    1,
    `${box.path("a\nb")}\0`,
    "",
  ]);
  await app.sees("use -0");
});
