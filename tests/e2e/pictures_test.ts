import assert from "node:assert/strict";
import { App, DLF_LINE, launch } from "../support/app.ts";
import { pngOf } from "../support/previews.ts";
import { installed, sandbox } from "../support/sandbox.ts";

/** Pictures that differ in their width: 0.png has 100 pixels, 1.png 101, and so on. */
async function photos(count) {
  const files = { "z.txt": "just text" };
  for (let i = 0; i < count; i++) files[`${i}.png`] = await pngOf(100 + i, 40, () => [9 * i, 0, 200]);
  return files;
}

/** Starts dlf on a terminal that draws sixel. While `link.slow`, its answers to the attributes query are held up. */
function onSixelTerminal(box, options = {}) {
  const app = new App(box, options);
  const link = { slow: false, cell: "16;8", owed: "" };
  app.terminal.options.windowOptions = { getCellSizePixels: true };
  app.terminal.parser.registerCsiHandler({ final: "t" }, () => Boolean(app.keys(`\x1b[6;${link.cell}t`)));
  app.terminal.parser.registerCsiHandler({ final: "c" }, () => {
    if (link.slow) link.owed += "\x1b[?62;4c";
    else app.keys("\x1b[?62;4c");
    return true;
  });
  return { app, link };
}

const widths = (app) => [...app.output.matchAll(/\x1bP0;1q"1;1;(\d+)/g)].map((match) => Number(match[1]));
const sent = (app, width) => app.until(`a picture of ${width} pixels`, () => widths(app).at(-1) === width);

Deno.test("a picture is sent once, and is left without clearing the screen, in synchronized frames", async () => {
  await using box = await sandbox(await photos(1));
  await using app = onSixelTerminal(box).app;
  await sent(app, 100);
  await app.settled();
  const [start, count] = [app.output.length, widths(app).length];
  await app.keys("z").until("the list of keys", () => app.lines.at(-2) !== "");
  await app.keys("hzh").settled();
  await app.keys("j").sees("just text");
  await app.until("the end of the frame", () => app.output.endsWith("\x1b[?2026l"));
  const output = app.output.slice(start);
  assert.equal(widths(app).length, count);
  assert.ok(!output.includes("\x1b[2J"));
  for (const row of [3, 4, 5]) assert.ok(output.includes(`\x1b[${row};52H\x1b[13X`), `row ${row} is erased`);
  assert.equal(output.replace(/\x1b\[\?2026h.*?\x1b\[\?2026l/gs, ""), "");
});

Deno.test("on a slow link only the last picture is sent", async () => {
  await using box = await sandbox(await photos(6));
  const { app, link } = onSixelTerminal(box);
  await using _ = app;
  await sent(app, 100);
  await app.settled();
  link.slow = true;
  await sent(app.keys("j"), 101);
  for (const width of [102, 103, 104, 105]) await app.keys("j").sees(`${width}x40`);
  await app.until("the query after the picture", () => link.owed);
  link.slow = false;
  await sent(app.keys(link.owed), 105);
  assert.deepEqual(widths(app).slice(-3), [100, 101, 105]);
});

Deno.test("after a font zoom the picture is made anew, and the old one is not sent again", async () => {
  await using box = await sandbox({ "a.png": await pngOf(900, 90, () => [0, 0, 0]) });
  const { app, link } = onSixelTerminal(box);
  await using _ = app;
  await sent(app, 49 * 8);
  await app.settled();
  const count = widths(app).length;
  link.cell = "10;5";
  Deno.kill(app.pty.pid, "SIGWINCH");
  await sent(app, 49 * 5);
  assert.equal(widths(app).length, count + 1);
});

Deno.test("kitty is told to show a picture that it has, and to drop them all at the end", async () => {
  await using box = await sandbox(await photos(2));
  await using app = await launch(box, { lfrc: "set imageprotocol kitty" });
  const ids = (action) =>
    [...app.output.matchAll(new RegExp(`_Ga=${action}[^;\x1b]*,i=(\\d+)`, "g"))].map(([, id]) => id);
  await app.until("the first picture", () => ids("T").length === 1);
  await app.keys("j").until("the second picture", () => ids("T").length === 2);
  await app.keys("k").until("the first again", () => ids("p").length === 1);
  assert.deepEqual([ids("T").length, ids("p")[0]], [2, ids("T")[0]]);
  await app.keys("q").until("their removal", () => ids("d,d=I").length === 2);
});

for (const passthrough of ["on", "off"]) {
  Deno.test(
    `in tmux with passthrough ${passthrough}, the title stays clean`,
    { ignore: !installed("tmux") },
    async () => {
      await using box = await sandbox({
        ...await photos(1),
        "../tmux.conf": `set -g allow-passthrough ${passthrough}\nset -g status-position top\n`,
      });
      const tmux = ["tmux", "-u", "-S", `${box.root}/tmux`, "-f", "../tmux.conf"];
      const argv = [...tmux, "new", `${DLF_LINE} -single`, ";", "select-pane", "-T", "clean"];
      await using app = new App(box, { argv, lfrc: "set imageprotocol kitty" });
      if (passthrough === "off") await app.sees("needs tmux's allow-passthrough", "▀▀");
      else await app.until("the picture in its place", () => /\x1b_Ga=t.*\x1b\[4;52H\x1b_Ga=p/s.test(app.output));
      await app.keys("j").sees("just text");
      assert.equal((await box.run([...tmux, "display", "-p", "#{pane_title}"])).out, "clean\n");
    },
  );
}
