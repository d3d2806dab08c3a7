import assert from "node:assert/strict";
import { toPng } from "../../src/preview/protocols.ts";
import { App, DLF, launch } from "../support/app.ts";
import { named } from "../support/driver.ts";
import { installed, sandbox } from "../support/sandbox.ts";

const logged = (app, line) => app.until(line, async () => (await app.box.read("../log"))?.split("\n").includes(line));

Deno.test("a previewer gets lf's arguments, is cached by its exit code, and is followed by the cleaner", async () => {
  const script =
    '#!/bin/sh\necho "show $*" >> ../log; printf "\\033[31mfor ${1##*/}\\n\\033Pq#0~\\033\\\\\\\\"; [ "${1##*/}" != b ]';
  await using box = await sandbox({
    ...named("a b"),
    "../pv": script,
    "../clean": '#!/bin/sh\necho "clean $*" >> ../log',
  });
  await using app = await launch(box, { lfrc: "set previewer ~/../pv; set cleaner ~/../clean" });
  await app.sees("for a");
  await app.colored("for a", 1);
  await app.until("the picture", () => app.output.includes("\x1b[3;52H\x1bPq#0~\x1b\\"));
  for (const [key, name] of ["jb", "ka", "jb"]) await app.keys(key).sees(`for ${name}`);
  const [a, b] = ["a", "b"].map((name) => box.path(name));
  assert.deepEqual((await box.read("../log")).trim().split("\n"), [
    `show ${a} 49 22 51 1 preview`,
    `show ${b} 49 22 51 1 preview`,
    `clean ${b} 49 22 51 1 ${a}`,
    `show ${b} 49 22 51 1 preview`,
  ]);
});

Deno.test("preload runs ahead, and dirpreviews passes folders on", async () => {
  await using box = await sandbox({ ...named("d/ f"), "../pv": '#!/bin/sh\necho "${1##*/} $6" >> ../log' });
  await using app = await launch(box, { lfrc: "set previewer ~/../pv; set preload; set dirpreviews" });
  for (const line of ["d preview", "f preload"]) await logged(app, line);
});

Deno.test("a previewer that hangs or floods holds up no key and is ended", async () => {
  await using box = await sandbox({
    ...named("a b c d"),
    "../pv":
      '#!/bin/sh\ncase $1 in *a) exec sleep 99;; *b) yes flood;; *c) tr "\\0" x < /dev/zero;; *) echo calm;; esac',
  });
  await using app = await launch(box, { lfrc: "set previewer ~/../pv" });
  await app.sees("loading...");
  for (const text of ["flood", "xxxxx", "calm"]) await app.keys("j").sees(text);
  await app.until("them to end", () => box.processes().length === 1);
});

for (const option of ["watch", "period 1"]) {
  Deno.test(`with ${option} a change shows without a key`, async () => {
    await using box = await sandbox(named("a"));
    await using app = await launch(box, { lfrc: `set ${option}` });
    await app.settled();
    await app.until("the new file", async () => (await box.write({ fresh: "" }), app.screen.includes("fresh")));
  });
}

Deno.test("code is highlighted and pictures are drawn", async () => {
  await using box = await sandbox({
    "a.py": "def f(): pass",
    "b.png": await toPng({ width: 2, height: 2, rgba: new Uint8Array(16).fill(255) }),
  });
  await using app = await launch(box);
  await app.sees("def f");
  await app.colored("def", 5);
  await app.until("the status line to outlast the start of a worker", () => /^(-rw|F1).* 1\/2$/.test(app.status));
  await app.keys("j").sees("PNG picture", "▀▀");
  await app.run("set imageprotocol kitty").until("the picture", () => app.output.includes("\x1b_Ga=T"));
  await app.keys("k").until("its removal", () => app.output.includes("\x1b_Ga=d"));
});

Deno.test("fuzzy-find jumps to a file, also when typed ahead, and fuzzy-jump to a visited folder", async () => {
  await using box = await sandbox({ ...named("src/deep/needle.c src/other.c skip/needle.o"), ".gitignore": "skip" });
  await using app = await launch(box);
  await app.keys("gf").sees("src/other.c", "4/4");
  await app.keys("ndl").sees("1/4");
  const cell = (x) => app.terminal.buffer.active.getLine(1).getCell(app.lines[1].indexOf("needle") + x);
  await app.until("the matches to stand out", () => cell(0).isBold() && !cell(1).isBold());
  await app.keys("\r").at("src/deep/needle.c");
  await app.keys("hhgfoth\r").at("src/other.c");
  await app.until("the visit", async () => (await box.read(`${box.data}/dlf/visits1`))?.includes("deep"));
  await app.keys("gzsrcdeep\r").at("src/deep/needle.c");
});

Deno.test("git status shows as a column", { ignore: !installed("git") }, async () => {
  await using box = await sandbox(named("sub/added sub/loose"));
  await box.sh("git init -q; git add sub/added");
  await using app = await launch(box, { lfrc: "set info git", cwd: "sub" });
  await app.sees(/added +A/, /loose +\?\?/);
});

Deno.test("messages shows a long error in full", async () => {
  await using box = await sandbox();
  await using app = await launch(box, { width: 40 });
  await app.run(`echoerr ${"x".repeat(60)} the end`).keys("gm").sees("the end");
});

Deno.test("-check prints each problem with its place, and -doctor what it finds", async () => {
  await using box = await sandbox({
    bad: "set scrolof 1\n$touch ran\nset sixel",
    mild: "map x nonesuch\nmap y $rm $f",
  });
  const check = (name) =>
    box.run([...DLF, "-check", "-config", name]).then((
      { code, out },
    ) => [code, ...out.replaceAll(`${box.work}/`, "").trim().split("\n")]);
  assert.deepEqual(await check("bad"), [
    1,
    "bad:1:1: unknown option: scrolof; did you mean scrolloff?",
    "bad:3:1: warning: sixel is retired and does nothing: sixel pictures from a previewer are always shown",
  ]);
  assert.deepEqual(await check("mild"), [
    0,
    "mild:1:7: warning: unknown command: nonesuch",
    'mild:2:7: warning: an unquoted $f is split and globbed; write "$f"',
  ]);
  await using app = new App(box, { args: ["-doctor"], lfrc: "set shell bash -c $c -- $a", width: 120 });
  await app.sees(
    `back end  ${box.env.DLF_BACKEND}`,
    box.data,
    'bash","-c","COMMAND","--","ARG"]',
    "120x24",
    "pictures: blocks",
  );
  assert.equal(await box.read("ran"), null);
});

Deno.test("a folder large enough to be read by workers sorts by name and by size", async () => {
  await using box = await sandbox({ "big/z-large": "xx", "big/link": { link: "sub" }, "big/sub": null });
  await box.sh(`cd big; seq -f '${"n".repeat(40)}%g' 32000 | xargs touch`);
  await using app = await launch(box, { lfrc: "set nopreview; set ratios 1" });
  await app.keys("l").sees(/link\n +sub\n +n+1\n +n+2\n/, "1/32003");
  await using bySize = await launch(box, { args: ["-command", "set sortby size; set reverse", "big"] });
  await bySize.sees(/link\n.*z-large\n|sub\n.*z-large\n/);
});
