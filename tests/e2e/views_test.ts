// Views and two panes, as a person uses them.

import assert from "node:assert/strict";
import { launch, PORTABLE } from "../support/app.ts";
import { installed, sandbox } from "../support/sandbox.ts";
import { offDrive, UNDER_WINE } from "../support/wine.ts";

/** Names that the system can hold, and on libc one that is not UTF-8. */
const ODD = [UNDER_WINE ? "né & 日本" : "new\nline", "-rf", ...PORTABLE ? [] : ["caf\udce9"]];
const RECORDER = '#!/bin/sh\nprintf "%s|" "$@" > "$HOME/args"; [ ! -d "$HOME/edit" ] || sed -i s/a.txt/z.txt/ "$1"';

/** The rows of the current pane, as the program itself gives them to a script. */
async function rowsOf(app) {
  const file = `${app.box.home}/rows`;
  Deno.writeTextFileSync(file, "");
  await app.run("invert").run(`$printf '%s\\n' "$lf_json_fs" > "${UNDER_WINE ? "Z:" : ""}${file}"`);
  await app.until("the rows", () => Deno.readTextFileSync(file).endsWith("\n"));
  const rows = JSON.parse(Deno.readTextFileSync(file)).map((path) => UNDER_WINE ? offDrive(path) : path);
  await app.until("the screen", () => app.onAlternateScreen);
  await app.run("unselect").settled();
  return rows.map((path) => path.slice(app.box.work.length + 1));
}

Deno.test("search-content lists the files, previews the match, and edits at its line", async () => {
  await using box = await sandbox({
    "a/deep.txt": `${"filler\n".repeat(200)}the Needle is here\n${"filler\n".repeat(50)}`,
    "b.txt": "no match",
    ".hidden": "needle",
    "../bin/vim": RECORDER,
    ...Object.fromEntries(ODD.map((name) => [`z/${name}`, "needle"])),
  });
  await using app = await launch(box, { env: { EDITOR: `${box.root}/bin/vim` } });
  await app.keys("Sneedle\r").sees(
    `search "needle": ${1 + ODD.length} files, complete`,
    "a/deep.txt",
    "the Needle is here",
  );
  await app.keys("e").wrote("../home/args", `+201|${box.path("a/deep.txt")}|`);
  assert.deepEqual((await rowsOf(app)).sort(), ["a/deep.txt", ...ODD.map((name) => `z/${name}`)].sort());
  await app.keys("zh").sees(`${2 + ODD.length} files, complete`);
  await app.keys("hSNeedle\r").sees("1 file, complete");
  await app.run("reveal").at("/work/a/deep.txt");
  assert.doesNotMatch(app.screen, /search "/);
  await app.run("search-content-regex (").sees("search-content: ");
  await app.run("search-content-regex ^the\\\\s+n").sees("1 file, complete");
});

Deno.test("Esc stops a pattern that never ends, and keys work meanwhile", async () => {
  await using box = await sandbox({ slow: `${"a".repeat(60)}!\n` });
  await using app = await launch(box);
  await app.run("search-content-regex '^(a+)+$'").sees("running (Esc stops)");
  await app.settled();
  await app.keys("\x1b").sees("0 files, stopped");
  await app.keys("h").at("/work/slow");
});

Deno.test("a flat view sorts, filters, renames, trashes and undoes across folders", async () => {
  await using box = await sandbox({
    "d/a.txt": "1",
    "d/e/b.txt": "22",
    "c.md": "333",
    "l": { link: "d" },
    "../tool": RECORDER,
    "../home/edit": null,
  });
  await box.sh("touch -d 2001-01-01 c.md; touch -d 2002-01-01 d/e/b.txt");
  await using app = await launch(box, { env: { EDITOR: box.path("../tool") }, lfrc: "set nodirfirst" });
  await app.keys("zF").sees("flat: 4 files, complete");
  assert.deepEqual(await rowsOf(app), ["c.md", "d/a.txt", "d/e/b.txt", "l"]);
  await app.keys("st").run("setfilter txt").settled();
  assert.deepEqual(await rowsOf(app), ["d/e/b.txt", "d/a.txt"]);
  await app.keys("gg").run('$printf %s "$PWD $f" > ../seen').wrote("../seen", `${box.work} ${box.path("d/e/b.txt")}`);
  await app.keys("R").sees("d/a.txt -> d/z.txt");
  await app.keys("y").wrote("d/z.txt", "1");
  await app.until("the new name", () => app.screen.includes("d/z.txt") && !app.screen.includes("d/a.txt"));
  await app.keys("ggD").sees("flat: 3 files");
  assert.equal(await box.read("d/e/b.txt"), null);
  await app.keys("U").sees("flat: 4 files");
  await app.keys("h").run("flatten 1").sees("flat to depth 1: 2 files, complete");
});

Deno.test("disk-usage has the largest first, and its totals follow a trash", async () => {
  const bytes = (kib) => new Uint8Array(kib << 10).fill(1);
  await using box = await sandbox({
    "small": bytes(100),
    "big/x": bytes(2048),
    "big/.y": bytes(1024),
    ".mid": bytes(500),
  });
  await using app = await launch(box);
  await app.keys("gu").sees("disk usage: 3.6M, complete", /big +3\.0M +84% █/);
  assert.deepEqual(await rowsOf(app), ["big", ".mid", "small"]);
  await app.keys("ggl").sees("disk usage: 3.0M");
  await app.keys("Dh").sees("disk usage: 1.6M");
  await app.keys("sn").settled();
  assert.deepEqual(await rowsOf(app), ["big", ".mid", "small"]);
  await app.keys("ss").settled();
  assert.deepEqual(await rowsOf(app), ["small", ".mid", "big"]);
});

Deno.test("view-paths shows any list, also from a file with NULs, and counts what is missing", async () => {
  const names = ODD.map((name) => `d/${name}`);
  await using box = await sandbox({
    ...Object.fromEntries(names.map((name) => [name, ""])),
    "x": "",
    "../list": [...names, "gone", ""].join("\0"),
  });
  await using app = await launch(box);
  await app.run("view-paths-from ../list").sees(`list: ${names.length} items, complete, 1 unread`);
  assert.deepEqual((await rowsOf(app)).sort(), names.toSorted());
  await app.run("view-errors").sees("gone: no such file");
  await app.keys("\r").run("view-paths x ../list").sees("list: 2 items", "work/x");
  await app.run("select work/x").run("rename work/y").sees("work/y");
  await app.keys("hh").at("/work/d");
});

Deno.test("the trash is a view that previews, restores several files, and empties after a question", async () => {
  await using box = await sandbox({ first: "first text", gone: "", kept: "", [ODD.at(-1)]: "odd" });
  await using app = await launch(box, { width: 120 });
  await app.keys("vD").sees("4 items");
  await app.keys("gD").sees("trash: 4 items");
  await app.run("search first").sees("first text");
  await app.keys("r").sees("not in the trash");
  await app.run("search gone").keys("Dy").sees("trash: 3 items");
  await app.run("setfilter !kept").keys("vgr").sees("trash: 1 item");
  assert.deepEqual(await box.tree(), { first: "first text", [ODD.at(-1)]: "odd" });
  await app.run("trash-empty").sees("deleting 1 item permanently?");
  await app.keys("y").sees("trash: 0 items");
  if (!UNDER_WINE) assert.deepEqual(await box.tree("../home/.local/share/Trash"), { files: null, info: null });
});

Deno.test("two panes keep their own cursors, copy and move to each other, and compare by contents", async () => {
  await using box = await sandbox({
    "l/.only": "",
    "l/same": "1",
    "r/same": "1",
    "l/twin": "ab",
    "r/twin": "ba",
    "l/d/f": "1",
    "r/d/f": "2",
    "l/e/f": "",
    "r/e/f": "",
    [`l/${ODD.at(-1)}`]: "odd",
  });
  await box.sh("touch -r l/twin r/twin");
  await using app = await launch(box, { cwd: "l" });
  await app.keys("G|gg").at("/l/d");
  await app.keys("\t").at("/l/twin");
  await app.keys("\t").run("cd ../r").keys("\t").run("compare").sees("selected 3 items", "1 not shown");
  await app.run('$printf "%s " "$lf_other" $fs > ../seen');
  const differing = ["d", ODD.at(-1), "twin"].map((name) => box.path(`l/${name}`));
  await app.wrote("../work/seen", `${box.path("r")} ${differing.join(" ")} `);
  await app.keys("u").run("select same").keys("k\x1b[15~").wrote(`r/${ODD.at(-1)}`, "odd");
  await app.sees("Copied");
  await app.keys("G\x1b[17~").wrote("r/twin.~1~", "ab");
  await app.sees("Moved", "twin.~1~");
  await app.keys("U").wrote("l/twin", "ab");
  await app.keys("\t[").at("/l/twin");
  await app.keys("|\t").sees("there is only one pane");
});

Deno.test("an archive is entered like a folder, and gives out copies", { ignore: !installed("zip") }, async () => {
  await using box = await sandbox({
    "../src/top/in.txt": "inner text",
    [`../src/top/${ODD[0]}`]: "odd",
    "../src/other": "o",
    "out": null,
  });
  await box.sh("cd ../src; zip -qr ../work/a.zip .; zip -qr -P secret ../work/locked.zip other");
  await using app = await launch(box);
  await app.run("select a.zip").keys("l").sees("archive, read-only", "other");
  await app.keys("l").sees("inner text");
  await app.keys("D").sees("an archive is read-only");
  await app.run('$printf %s "$f" > ../copy; read -r text < "$f"; printf %s "$text" > ../seen');
  await app.wrote("../seen", "inner text");
  assert.equal(Deno.statSync(await box.read("../copy")).mode & 0o222, 0);
  await app.keys("vyhh").at("/work/a.zip");
  await app.run("cd out").keys("p").until(
    "the copies",
    async () => (await box.names("out")).join() === `in.txt,${ODD[0]}`,
  );
  await app.sees("Extracted");
  await app.keys("U").until("the undo", async () => (await box.names("out")).length === 0);
  await app.keys("|h").run("select locked.zip").keys("l\x1b[15~").sees("password for");
  await app.keys("wrong\r").sees("wrong password");
  await app.keys("secret").sees("******");
  await app.keys("\r").wrote("out/other", "o");
  await app.sees("Extracted");
  await app.keys("q").exit();
  assert.equal(await box.read(await box.read("../copy")), null);
});

Deno.test(
  "a person's own open wins over entering, and archive-enter still enters",
  { ignore: !installed("zip") },
  async () => {
    await using box = await sandbox({ "../f": "" });
    await box.sh("zip -qj a.zip ../f");
    await using app = await launch(box, { lfrc: 'cmd open &printf %s "$f" > ../opened' });
    await app.keys("l").wrote("../opened", box.path("a.zip"));
    await app.run("archive-enter").sees("archive, read-only");
  },
);

Deno.test("fuzzy-find previews its matches and turns them into a view", async () => {
  await using box = await sandbox({ "d/apple": "an apple's text", "d/maple": "", "pear": "" });
  await using app = await launch(box);
  await app.keys("gfapple").sees("an apple's text");
  await app.keys("\x15ple\x16").sees("list: 2 items, complete");
  assert.deepEqual(await rowsOf(app), ["d/apple", "d/maple"]);
});

Deno.test("the threads that compute give way, but not the main one or a command", { ignore: PORTABLE }, async () => {
  await using box = await sandbox({ "d/file": "" });
  await using app = await launch(box);
  await app.keys("zF").sees("flat: 1 file, complete");
  const own = Number(await box.sh("nice"));
  const threads = await box.sh(`cat /proc/${app.pty.pid}/task/*/stat 2>/dev/null || true`);
  const nicenessOf = (name) =>
    new Set(
      threads.split("\n").filter((line) => name.test(line)).map((line) => Number(line.split(") ")[1].split(" ")[16])),
    );
  assert.deepEqual(nicenessOf(new RegExp(`^${app.pty.pid} `)), new Set([own]));
  assert(Math.min(...nicenessOf(/\(V8 /)) >= 10 && nicenessOf(/\(V8 /).size === 1);
  assert(Math.max(...nicenessOf(/\(worker-/)) >= 10);
  await app.keys("&nice > ../nice\r").wrote("../nice", `${own}\n`);
});
