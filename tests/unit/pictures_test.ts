import assert from "node:assert/strict";
import { decodePicture, scaled } from "../../src/preview/pixels.ts";
import { detectGraphics } from "../../src/terminal/detection.ts";
import { graphicsOf } from "../../src/terminal/graphics.ts";
import { Pictures } from "../../src/terminal/pictures.ts";
import { Placement } from "../../src/terminal/placement.ts";
import { encode } from "../../src/text/bytes.ts";
import { Grid } from "../../src/view/grid.ts";
import { GRAPHICS, plainLines, pngOf, previewOf } from "../support/previews.ts";
import { installed, sandbox, until } from "../support/sandbox.ts";

/** The size, the number of colours and the pixels of a sixel picture. */
function readSixel(data) {
  const [, width, height, body] = /q"1;1;(\d+);(\d+)(.*)\x1b\\$/.exec(data);
  const [palette, pixels] = [[], []];
  let [x, top, color] = [0, 0, 0];
  for (const [token, index, rgb, count = 1, bits] of body.matchAll(/#(\d+)(?:;2;([\d;]+))?|(?:!(\d+))?([?-~])|[$-]/g)) {
    if (rgb) palette[index] = rgb.split(";").map((percent) => Math.round(percent * 2.55));
    else if (index) color = index;
    else if (!bits) [x, top] = [0, token === "-" ? top + 6 : top];
    for (let i = 0; bits && i < count; i++, x++) {
      for (let y = 0; y < 6; y++) if (bits.charCodeAt(0) - 63 >> y & 1) pixels[(top + y) * width + x] = palette[color];
    }
  }
  return { width: Number(width), height: Number(height), colors: palette.length, pixels };
}

async function sixelOf(png, limits = {}, more = {}) {
  await using box = await sandbox({ png: await png });
  const graphics = { protocol: "sixel", limits: { ...GRAPHICS.limits, ...limits }, ...more };
  return (await previewOf(box, "png", { width: 200, height: 90, graphics })).pictures[0];
}

Deno.test(
  "GIF, WebP and BMP are pictures, and one that is cut short says so",
  { ignore: !installed("ffmpeg") },
  async () => {
    await using box = await sandbox({ "a.png": await pngOf(6, 4, () => [0, 0, 255]) });
    const forms = ["a.gif", "-frames:v 1 a.webp", "-lossless 1 b.webp", "a.bmp", "-pix_fmt pal8 b.bmp"];
    await box.sh(`ffmpeg -v error -i a.png ${forms.join(" ")}`);
    for (const name of await box.names()) {
      const { lines } = await previewOf(box, name);
      assert.match(lines[0], /(PNG|GIF|WebP|BMP) picture, \S+, 6x4/);
      assert.match(lines[1], /^\x1b\[0;38;2;\d;\d;25\d;/, name);
      await box.write({ cut: Deno.readFileSync(box.path(name)).subarray(0, 24) });
      assert.match((await plainLines(box, "cut"))[0], /^not shown: it.* damaged/, name);
    }
  },
);

Deno.test("a BMP with run lengths is read though its rows are padded, and a huge GIF is refused unread", async () => {
  const header = new DataView(new ArrayBuffer(54));
  for (const [at, value] of [[0, 0x4d42], [10, 62], [14, 40], [18, 3], [22, 2], [26, 0x80001], [30, 1]]) {
    header.setUint32(at, value, true);
  }
  const [palette, runs] = [[9, 8, 7, 0, 3, 2, 1, 0], [4, 0, 0, 0, 0, 3, 1, 0, 1, 0, 0, 1]];
  const { bytes } = await decodePicture(Uint8Array.of(...new Uint8Array(header.buffer), ...palette, ...runs));
  assert.deepEqual([...bytes].filter((_, i) => i % 4 === 0), [1, 7, 1, 7, 7, 7]);
  await assert.rejects(decodePicture(encode("GIF89a\x7f\x7f\x7f\x7f\0\0\0")), /more than 50 megapixels/);
});

Deno.test("scaling does not let the colour of transparent pixels show", () => {
  const bytes = Uint8Array.of(255, 0, 0, 255, 0, 255, 0, 0);
  assert.deepEqual([...scaled({ width: 2, height: 1, depth: 1, bytes }, 0.5).rgba], [255, 0, 0, 128]);
});

Deno.test("a sixel picture keeps to the terminal's pixels, colours and length", async () => {
  const png = pngOf(1200, 90, (x, y) => [x % 256, 2 * y, x * y % 256]);
  const picture = await sixelOf(png);
  assert.deepEqual([readSixel(picture.data).width, picture.cells], [1000, { width: 125, height: 5 }]);
  const { height, colors } = readSixel((await sixelOf(png, { height: 40, colors: 16 })).data);
  assert.deepEqual([height, colors], [36, 16]);
  assert.ok((await sixelOf(png, { length: 20_000 })).data.length <= 20_000);
});

Deno.test("a sixel picture has a palette of its own, and is blended with the background", async () => {
  const dusk = (x, y) => [20 + x, 30 + y, 70];
  const { pixels } = readSixel((await sixelOf(pngOf(100, 100, dusk))).data);
  const errors = pixels.flatMap((pixel, i) => dusk(i % 100, Math.floor(i / 100)).map((v, c) => Math.abs(v - pixel[c])));
  assert.equal(errors.length, 30_000);
  assert.ok(errors.reduce((a, b) => a + b) / errors.length < 2.5);
  const fading = pngOf(3, 1, (x) => [255, 0, 0, [0, 102, 255][x]]);
  const blended = readSixel((await sixelOf(fading, {}, { background: [0, 0, 255] })).data).pixels;
  assert.deepEqual([...blended], [undefined, [102, 0, 153], [255, 0, 0]]);
});

Deno.test("the cell size, the limits and the background follow the terminal's replies", () => {
  const of = (replies) => graphicsOf(replies, {}, { width: 80, height: 24, pixelWidth: 0, pixelHeight: 0 });
  const xterm = of("\x1bP>|XTerm(390)\x1b\\\x1b]11;rgb:ffff/8080/0000\x07\x1b[?2;0;480;312S\x1b[?1;0;16S");
  assert.deepEqual([xterm.cellWidth, xterm.cellHeight, xterm.background], [6, 13, [255, 128, 0]]);
  assert.deepEqual(xterm.limits, { width: 480, height: 312, colors: 16, length: 599_000 });
  assert.equal(of("\x1b[4;480;800t").cellWidth, 10);
});

Deno.test("inside tmux or screen nothing is sent that would become a title", async () => {
  const pane = (passes, terminal, active = 1) => `${passes}|${active}|1|20|3|on|top|9|18|RGB|${terminal}\n`;
  const named = "\x1bP>|tmux 3.3a\x1b\\\x1b[?1;2c";
  const cases = [
    [{ TMUX: "x" }, named, pane("on", "kitty(0.41.1)"), "auto", "kitty 20,4,true"],
    [{ TMUX: "x" }, named, pane("1", "kitty(0.26.5)"), "auto", "kitty 20,4,false"],
    [{ TMUX: "x" }, named, pane("1", "XTerm(379)"), "auto", "sixel 20,4,false"],
    [{ TMUX: "x" }, named, pane("1", "XTerm(379)", 0), "auto", "blocks "],
    [{ TMUX: "x" }, named, pane("0", "kitty(0.41.1)"), "kitty", "blocks "],
    [{ TERM: "xterm" }, named, null, "auto", "blocks "],
    [{ TERM: "tmux-256color" }, "\x1b[?1;2c", null, "kitty", "kitty 0,0,true"],
    [{ TERM: "screen" }, "\x1b[?1;2c", null, "kitty", "blocks "],
  ];
  for (const [env, replies, described, wanted, expected] of cases) {
    const query = (text) => {
      assert.ok(!text.includes("\x1b_"));
      return Promise.resolve(text.startsWith("\x1bPtmux;") ? "\x1b[?63;4c" : replies);
    };
    const screen = { query, tty: { size: () => ({ width: 80, height: 24, pixelWidth: 0, pixelHeight: 0 }) } };
    const { protocol, passthrough } = await detectGraphics(screen, env, wanted, () => described && encode(described));
    assert.equal(`${protocol} ${Object.values(passthrough ?? {})}`, expected);
  }
});

Deno.test("through tmux, kitty's placeholders name their picture and their rows", () => {
  const picture = { x: 5, y: 2, width: 2, height: 2, data: "\x1b_Ga=T,m=1;AA\x1b\\\x1b_Gm=0;BB\x1b\\" };
  const output = new Placement({ left: 9, top: 9, placeholders: true }).show(picture);
  const id = Number(/a=t,i=(\d+)/.exec(output)[1]);
  assert.ok(output.includes(`a=p,U=1,i=${id},p=1,c=2,r=2`));
  const text = output.replace(/\x1bPtmux;(\x1b\x1b|[^\x1b])*\x1b\\/g, "").replaceAll("\u{10eeee}", "P");
  assert.match(text, /^\x1b\[38;5;\d+m\x1b\[3;6HP\u0305\u0305\p{Mn}P\x1b\[4;6HP\u030d\u0305\p{Mn}P\x1b\[0m$/u);
  assert.ok(text.includes(`;5;${id & 255}m`));
});

Deno.test("no picture is sent while a key is held, and then only the last", async () => {
  const sent = [];
  let [held, looks] = [true, 0];
  const pictures = new Pictures({
    get keyTimes() {
      looks++;
      return held ? [performance.now(), -Infinity] : [-Infinity, -Infinity];
    },
    paint: (output) => Promise.resolve(sent.push(output)),
  });
  for (const data of ["first", "second", "last"]) {
    const grid = new Grid(9, 9);
    grid.place({ x: 0, y: 0, width: 9, height: 9 }, [{ row: 0, data }]);
    pictures.update(null, grid);
    const before = looks;
    await until("a chance to send", () => looks > before + 1);
  }
  held = false;
  await until("the picture", () => sent.length > 0);
  assert.deepEqual(sent, ["\x1b[1;1Hlast"]);
});
