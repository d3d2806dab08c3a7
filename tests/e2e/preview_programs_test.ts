import assert from "node:assert/strict";
import { launch, PORTABLE } from "../support/app.ts";
import { pngOf } from "../support/previews.ts";
import { fs, installed, sandbox } from "../support/sandbox.ts";

const ignore = !["pdftoppm", "rsvg-convert", "ffmpeg"].every(installed);
const svg = (body) => `<svg xmlns="http://www.w3.org/2000/svg" width="300" height="100">${body}</svg>`;
const BLUE = svg('<rect width="300" height="100" fill="blue"/>');
const TRUE_COLOR = { COLORTERM: "truecolor" };
const PDF = "%PDF-1.4\n1 0 obj\n";
const MP4 = "\0\0\0\x18ftypisom";
const NAMES = ["-i", "concat:a|b", "http:%d\n", ...PORTABLE ? [] : ["caf\udce9"]];

/** The colour of a cell inside the picture, as red, green and blue rounded to 0 or 1. */
function tint(app) {
  const cell = app.terminal.buffer.active.getLine(7).getCell(60);
  return cell.isFgRGB() ? [16, 8, 0].map((shift) => cell.getFgColor() >> shift + 7 & 1).join("") : "";
}

Deno.test("PDF, SVG, video and audio are shown under any name", { ignore }, async () => {
  await using box = await sandbox({ "../a.svg": BLUE, "../page.svg": svg('<text y="50">Words on a page</text>') });
  await box.sh(`cd ..; rsvg-convert -f pdf page.svg page.svg > a.pdf
    ffmpeg -v error -f lavfi -i color=red:160x90:d=2 -f lavfi -i sine=d=2 -map 0 a.mp4 -map 1 -metadata title=Hum a.flac`);
  const kinds = {
    flac: (app) => app.sees("FLAC audio", "0:02", "title: Hum", "audio: flac, 44100 Hz, mono"),
    mp4: (app) => app.until("a red frame", () => tint(app) === "100" && app.screen.includes("160x90, 25 fps")),
    pdf: (app) => app.sees("2 pages", "Words on a page"),
    svg: (app) => app.until("a blue picture", () => tint(app) === "001"),
  };
  for (const name of NAMES) {
    for (const kind in kinds) await fs.link(box.path(`../a.${kind}`), box.path(`${name}.${kind}`));
  }
  await using app = await launch(box, { env: TRUE_COLOR });
  for (const _ of NAMES) {
    for (const shown of Object.values(kinds)) {
      await shown(app);
      app.keys("j");
    }
  }
});

Deno.test("where the terminal draws pixels, J and K turn the pages of a PDF", { ignore }, async () => {
  await using box = await sandbox({ "../a.svg": BLUE });
  await box.sh("rsvg-convert -f pdf ../a.svg ../a.svg > a.pdf");
  await using app = await launch(box, { lfrc: "set imageprotocol sixel" });
  await app.until("the page", () => app.output.includes("\x1bP0;1q") && app.screen.includes("page 1 of 2"));
  await app.keys("9J").sees("page 2 of 2");
  await app.keys("K").sees("page 1 of 2");
});

Deno.test("a file's contents lead no program to another file, and damage is named", { ignore }, async () => {
  await using box = await sandbox({ "red.png": await pngOf(1, 1, () => [255, 0, 0]), "c.pdf": PDF, "d.svg": "<svg><" });
  const image = (href) => `<image href="${href}" width="300" height="100" preserveAspectRatio="none"/>`;
  await box.write({
    "a.svg": BLUE.replace(
      "</svg>",
      `${["red.png", box.path("red.png"), `file://${box.path("red.png")}`].map(image)}$&`,
    ),
    "b.mp3": "ID3\x03\0\0\0\0\0\0ffconcat version 1.0\nfile red.png\n",
  });
  await using app = await launch(box, { env: TRUE_COLOR });
  assert.equal(await app.until("the picture", () => tint(app)), "001");
  await app.keys("j").sees("not shown: ffmpeg cannot read it");
  await app.keys("j").sees("not shown: it is damaged", "PDF document");
  await app.keys("j").sees("not shown: rsvg-convert cannot read it", "<svg><");
});

Deno.test("without its program, a preview gives the type and names the program", async () => {
  await using box = await sandbox({ "a.pdf": PDF, "b.svg": BLUE, "c.mp4": MP4, "d.mp3": "ID3\x03\0\0" });
  await using app = await launch(box, { env: { PATH: box.home } });
  await app.sees("PDF document", "install pdftoppm or pdftotext");
  await app.keys("j").sees("SVG picture", "install rsvg-convert", "<svg xmlns");
  await app.keys("j").sees("MP4 media", "install ffmpeg");
  await app.keys("j").sees("MP3 audio", "install ffmpeg");
});

Deno.test("a program that hangs holds up no key, and is ended by moving on, by its time limit and by quitting", async () => {
  await using box = await sandbox({ "a.mp4": MP4, "b": "just text", "../bin/ffmpeg": "#!/bin/sh\nsleep 99; :" });
  await using app = await launch(box, { env: { PATH: `${box.root}/bin:${box.env.PATH}` } });
  const running = (count) => app.until(`${count} processes`, () => box.processes().length === count);
  await running(3);
  await app.keys("j").sees("just text");
  await running(1);
  await app.keys("k").sees("ffmpeg takes more than 5 seconds");
  await running(1);
  await box.write({ "a.mp4": `${MP4}changed` });
  await app.run("reload");
  await running(3);
  app.keys("q");
  await running(0);
});
