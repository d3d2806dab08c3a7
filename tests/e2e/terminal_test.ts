import assert from "node:assert/strict";
import { App, DLF, DLF_LINE, launch } from "../support/app.ts";
import { named } from "../support/driver.ts";
import { sandbox } from "../support/sandbox.ts";

const restored = (app) =>
  app.until(
    "the terminal to be restored",
    () => !app.onAlternateScreen && app.pty.cooked && app.terminal.modes.wraparoundMode,
  );

Deno.test("it browses, previews, and restores the terminal on quit", async () => {
  await using box = await sandbox({ "dir/inner.txt": "hello", "日本語": "", "z": "" });
  await using app = await launch(box, { env: { LS_COLORS: "di=35" } });
  await app.sees("inner.txt", "日本語", "1/3");
  await app.colored("dir", 5);
  await app.keys("l").sees("hello");
  assert.equal(await app.keys("q").exit(), 0);
  await restored(app);
});

for (const signal of ["SIGTERM", "SIGHUP"]) {
  Deno.test(`${signal} runs on-quit and restores the terminal`, async () => {
    await using box = await sandbox();
    await using app = await launch(box, { lfrc: "cmd on-quit $echo bye > out" });
    Deno.kill(app.pty.pid, signal);
    assert.deepEqual([await app.exit(), await box.read("out")], [3, "bye\n"]);
    await restored(app);
  });
}

Deno.test("it ends when its terminal is closed", async () => {
  await using box = await sandbox();
  await using app = await launch(box);
  app.pty.hangUp();
  assert.equal(await app.exit(), 3);
});

Deno.test("an uncaught error restores the terminal and is printed", { ignore: DLF.length === 1 }, async () => {
  await using box = await sandbox({
    "../fault.js": 'Deno.addSignalListener("SIGUSR2", () => Promise.reject(new Error("boom")));',
  });
  await using app = await launch(box, {
    argv: [...DLF.toSpliced(-1, 0, "--preload", box.path("../fault.js")), "-single"],
  });
  Deno.kill(app.pty.pid, "SIGUSR2");
  assert.equal(await app.exit(), 1);
  await restored(await app.sees("dlf: Error: boom"));
});

Deno.test("Ctrl-Z suspends and fg resumes", async () => {
  await using box = await sandbox(named("a b"));
  await using app = await launch(box, { argv: ["sh", "-mc", `${DLF_LINE} -single; echo stopped; read line; fg`] });
  await restored(await app.keys("\x1a").sees("stopped"));
  await app.keys("\n").at("/a");
  await app.keys("j").at("/b");
});

Deno.test("it survives any size", async () => {
  await using box = await sandbox(named("a b"));
  await using app = await launch(box, { lfrc: "cmd on-redraw &echo $lf_width $lf_height > ../size" });
  for (const [width, height] of [[1, 1], [3, 2], [200, 50]]) {
    app.resize(width, height);
    await app.wrote("../size", `${width} ${height}\n`);
  }
  await app.keys("j").until("the status line", () => app.status.length === 200 && app.status.endsWith("2/2"));
});

Deno.test("it draws on the terminal when its streams are redirected, and so do its children", async () => {
  await using box = await sandbox(named("d/"));
  await using app = await launch(box, {
    argv: ["sh", "-c", `cd "$(echo | ${DLF_LINE} -single -print-last-dir)"; echo "now in $PWD."`],
  });
  await app.keys("l$echo ask$((1+1)); read x; echo $x > ../got\r").sees("ask2");
  await app.keys("typed\n").wrote("got", "typed\n");
  await app.at("/d/");
  await app.keys("q").sees(`now in ${box.work}/d.`);
});

Deno.test("a child gets every key, and Ctrl-C ends the child alone", async () => {
  await using box = await sandbox(named("a b"));
  await using app = await launch(box);
  for (const round of [1, 2, 3]) {
    await app.keys(`$stty raw; echo go$((${round})); dd bs=1 count=3 > ../keys${round} 2>&1; stty sane\r`).sees(
      `go${round}`,
    );
    await app.keys("jqk").at("/a");
    assert.match(await box.read(`../keys${round}`), /^jqk/);
  }
  await app.keys("$echo wait$((1)); exec sleep 99\r").sees("wait1");
  await app.keys("\x03").sees("exit status 130");
  await app.keys("j").at("/b");
});

Deno.test("! waits for a key, and % talks on the bottom line", async () => {
  await using box = await sandbox(named("a"));
  await using app = await launch(box, { lfrc: "set waitmsg 'go on?'" });
  await app.keys("!echo $((6*7))\r").sees("42\ngo on?");
  await app.keys("x").at("/a");
  await app.keys("%printf 'name: '; read x; echo \"hi $x\" >&2\r").until("the question", () => app.status === ">name:");
  await app.keys("bob\r").until("the answer", () => app.status.startsWith("hi bob"));
  await app.keys("%echo up$((1)); sleep 99\r").sees(">up1");
  await app.keys("\x03").sees("process interrupt");
  await app.until("its end", () => box.processes().length === 1);
});

Deno.test("mouse, cursor shape, tty-write, OSC 52 and NO_COLOR reach the terminal", async () => {
  await using box = await sandbox(named("d/ a b"));
  await using app = await launch(box, {
    lfrc: 'set mouse; set terminalcursor bar\nmap T tty-write "\\033]0;hi\\007"',
    env: { NO_COLOR: "1" },
  });
  await app.sees("1/3");
  await app.keys("\x1b[<0;25;4M").at("/b");
  await app.keys("TY").sees("sent 1 path");
  for (const sequence of ["\x1b[?1000h", "\x1b[6 q", "\x1b]0;hi\x07", `\x1b]52;c;${btoa(box.path("b"))}\x07`]) {
    assert.ok(app.output.includes(sequence), sequence);
  }
  assert.doesNotMatch(app.output, /[[;]3\dm/);
});

Deno.test("flags take one dash or two, and mistakes exit 2", async () => {
  await using box = await sandbox({ ...named("d/a d/b"), rc: "echomsg from rc" });
  const run = (...args) => box.run([...DLF, ...args]);
  assert.match((await run("--version")).out, /^dlf \d+\.\d+\.\d+\n$/);
  assert.match((await run("-help")).out, /-print-last-dir/);
  assert.match((await run("-doc")).out, /with-files/);
  for (
    const [args, message] of [[["-nope"], /unknown flag -nope/], [["-config"], /needs FILE/], [
      ["a", "b"],
      /only one path/,
    ], [["-cpuprofile", "x"], /deno run --cpu-prof/]]
  ) {
    const { code, err } = await run(...args);
    assert.deepEqual([code, message.test(err)], [2, true], err);
  }
  await using app = new App(box, {
    args: [
      "--config=rc",
      "-log",
      "log",
      "-command",
      "toggle; up",
      "-command",
      "toggle; open",
      "-selection-path",
      "chosen",
      "--last-dir-path",
      "last",
      "d/b",
    ],
  });
  assert.deepEqual([await app.exit(), await box.read("chosen"), await box.read("last")], [
    0,
    `${box.work}/d/b\n${box.work}/d/a`,
    box.path("d"),
  ]);
  assert.match(await box.read("log"), /^[\d/]+ [\d:]+ from rc\n$/);
});
