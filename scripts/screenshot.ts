// `deno task screenshot`: runs dlf on a pty in a sample project, and writes its screen to docs/screenshot.svg.

import xterm from "@xterm/headless";
import { Pty } from "../tests/support/pty.ts";
import { bundle } from "./bundler/bundle.ts";
import { ROOT, runScript, withScratch } from "./lib/tools.ts";

const [COLUMNS, ROWS, CELL_WIDTH, CELL_HEIGHT] = [110, 22, 8.4, 18];
const [INK, PAPER] = ["#d8dee9", "#1c1f26"];
const PALETTE = ["#3b4252", "#e06c75", "#98c379", "#e5c07b", "#61afef", "#c678dd", "#56b6c2", INK, "#7f8796"];

function svgOf(terminal: xterm.Terminal): string {
  const shapes: string[] = [];
  for (let y = 0; y < ROWS; y++) {
    const line = terminal.buffer.active.getLine(y)!;
    const cells = Array.from({ length: COLUMNS }, (_, x) => line.getCell(x)!);
    const look = (cell: xterm.IBufferCell): string => [cell.getFgColor(), cell.isInverse(), cell.isBold()].join();
    for (let from = 0, to = 1; from < COLUMNS; from = to++) {
      while (to < COLUMNS && look(cells[to]) === look(cells[from])) to++;
      const [cell, text] = [cells[from], line.translateToString(false, from, to)];
      const color = PALETTE[cell.getFgColor()] ?? INK;
      const left = (x: number): string => (10 + x * CELL_WIDTH).toFixed(1);
      if (cell.isInverse()) {
        shapes.push(
          `<rect x="${left(from)}" y="${10 + y * CELL_HEIGHT}" width="${
            ((to - from) * CELL_WIDTH).toFixed(1)
          }" height="${CELL_HEIGHT}" fill="${color}"/>`,
        );
      }
      for (const word of text.matchAll(/\S+/g)) {
        const paint = `fill="${cell.isInverse() ? PAPER : color}"${cell.isBold() ? ' font-weight="bold"' : ""}`;
        shapes.push(
          `<text x="${left(from + word.index)}" y="${24 + y * CELL_HEIGHT}" ${paint}>${
            word[0].replaceAll("&", "&amp;").replaceAll("<", "&lt;")
          }</text>`,
        );
      }
    }
  }
  const size = `width="${20 + COLUMNS * CELL_WIDTH}" height="${20 + ROWS * CELL_HEIGHT}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14">\n` +
    `<rect ${size} rx="6" fill="${PAPER}"/>\n${shapes.join("\n")}\n</svg>\n`;
}

await runScript(() =>
  withScratch(async (home) => {
    await bundle(`${home}/.dlf.js`);
    const script =
      `cp -r "$0/src" src && cd src/text && touch "$(printf 'two\\nlines.txt')" "$(printf 'caf\\351.txt')" ./-rf`;
    await new Deno.Command("sh", { args: ["-c", script, ROOT], cwd: home }).output();
    const commands =
      'set info size; set promptfmt "\\033[34;1m%d\\033[0m\\033[1m%f"; toggle fold.ts keys.ts; select width.ts';
    const env = { PATH: Deno.env.get("PATH")!, HOME: home, TERM: "xterm-256color" };
    const argv = [Deno.execPath(), "run", "-A", `${home}/.dlf.js`, "-single", "-command", commands];
    const pty = new Pty({ argv, env, cwd: `${home}/src/text`, width: COLUMNS, height: ROWS });
    const terminal = new xterm.Terminal({ cols: COLUMNS, rows: ROWS, allowProposedApi: true });
    for (let bytes; (bytes = pty.readSync(1500));) await new Promise<void>((resolve) => terminal.write(bytes, resolve));
    pty.close();
    await Deno.writeTextFile(`${ROOT}/docs/screenshot.svg`, svgOf(terminal));
    console.log("wrote docs/screenshot.svg");
  })
);
