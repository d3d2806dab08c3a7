import type { Area } from "../state/area.ts";
import type { PreviewPicture } from "../state/preview_services.ts";
import { ODD_END, ODD_START, showText } from "../text/escape.ts";
import { LINK_MARK, linkOf, OSC_8 } from "../text/links.ts";
import { formatStyle, restyle, SEQUENCE, stripSequences, type Style } from "../text/style.ts";
import { clusters, clusterWidth, isPlain, width } from "../text/width.ts";
import { rowsOf } from "../text/wrap.ts";

/** A sequence that draws a picture, and the cells that it covers. */
export interface Picture extends Area {
  readonly data: string;
}

/** Escapes what could act on the terminal, and leaves alone what is marked already. */
function harmless(text: string): string {
  return isPlain(text) ? text : text.replace(/[^\ufdd0\ufdd1]+/g, showText);
}

/** The cells of one frame. Nothing but printable text gets into a cell; the right half of a wide one holds "". */
export class Grid {
  readonly cells: string[];
  /** The style of each cell. In a link, `LINK_MARK` and the link come after it. */
  readonly styles: Style[];
  /** For each row, the first column that was written to and the one after the last. The rest is blank. */
  readonly starts: number[];
  readonly ends: number[];
  cursor: { readonly x: number; readonly y: number } | null = null;
  pictures: readonly Picture[] = [];

  constructor(readonly width: number, readonly height: number, private readonly escapeFormat: string = "") {
    this.cells = new Array<string>(width * height).fill(" ");
    this.styles = new Array<Style>(width * height).fill("");
    this.starts = new Array<number>(height).fill(width);
    this.ends = new Array<number>(height).fill(0);
  }

  /** Notes that a row is written from `from` up to `to`, and blanks the halves of wide cells that this would cut. */
  private claim(y: number, from: number, to: number): void {
    const row = y * this.width;
    if (from < this.starts[y]) this.starts[y] = from;
    if (to > this.ends[y]) this.ends[y] = to;
    if (this.pictures.length > 0) {
      this.pictures = this.pictures.filter(({ x, y: top, width, height }) =>
        y < top || y >= top + height || to <= x || from >= x + width
      );
    }
    if (this.cells[row + from] === "") this.cells[row + from - 1] = " ";
    if (to < this.width && this.cells[row + to] === "") this.cells[row + to] = " ";
  }

  /** Writes one line of text, up to the column `end`, and gives the column after it. */
  text(x: number, y: number, text: string, style: Style, end: number = this.width): number {
    if (y < 0 || y >= this.height || x < 0) return x;
    const row = y * this.width;
    const limit = Math.min(end, this.width);
    const { cells, styles } = this;
    if (isPlain(text)) {
      const count = Math.min(text.length, limit - x);
      if (count <= 0) return x;
      this.claim(y, x, x + count);
      for (let i = 0; i < count; i++) {
        cells[row + x + i] = text[i];
        styles[row + x + i] = style;
      }
      return x + count;
    }
    let look = style;
    for (const cluster of clusters(harmless(text.slice(0, 64 * Math.max(0, limit - x))))) {
      if (cluster === ODD_START || cluster === ODD_END) {
        look = cluster === ODD_END ? style : formatStyle(style, this.escapeFormat);
        continue;
      }
      const size = clusterWidth(cluster);
      if (x + size > limit) break;
      this.claim(y, x, x + size);
      for (let i = 0; i < size; i++, x++) {
        cells[row + x] = i === 0 ? cluster : "";
        styles[row + x] = look;
      }
    }
    return x;
  }

  /** Writes text with colours, links and tabs. Other sequences are dropped. Gives the column and style after it. */
  rich(
    x: number,
    y: number,
    text: string,
    style: Style,
    end: number = this.width,
    tabstop: number = 8,
  ): [number, Style] {
    const origin = x;
    let link = "";
    // Splitting on either pattern leaves text at even places, and at odd ones what the sequence says.
    for (const [i, stretch] of (text.includes("\x1b]8;") ? text.split(OSC_8) : [text]).entries()) {
      if (i % 2) {
        link = linkOf(stretch);
        continue;
      }
      const from = x;
      (stretch.includes("\x1b") ? stretch.split(SEQUENCE) : [stretch]).forEach((piece: string | undefined, j) => {
        if (j % 2) return void (style = piece === undefined ? style : restyle(style, piece));
        piece!.split("\t").forEach((part, k) => {
          if (k > 0) x = this.text(x, y, " ".repeat(tabstop - (x - origin) % tabstop), style, end);
          if (part !== "") x = this.text(x, y, part, style, end);
        });
      });
      if (link === "") continue;
      for (let at = from; at < x; at++) this.styles[y * this.width + at] += LINK_MARK + link;
    }
    return [x, style];
  }

  /** Puts a preview's pictures over its text. One that is drawn over after this is left out. */
  place(area: Area, pictures: readonly PreviewPicture[] = []): void {
    this.pictures = pictures.filter(({ row }) => row < area.height).map(({ row, data, cells }) => ({
      x: area.x,
      y: area.y + row,
      width: cells?.width ?? area.width,
      height: cells?.height ?? area.height - row,
      data,
    }));
  }

  /** Blanks a row from `x` up to `end`. */
  clear(x: number, y: number, end: number, style: Style = ""): void {
    this.text(x, y, " ".repeat(Math.max(0, end - x)), style, end);
  }
}

/** How many cells `Grid.rich` takes for text without tabs. */
export function richWidth(text: string): number {
  return width(harmless(stripSequences(text)));
}

/** Breaks text without sequences into lines of at most `cells`, at spaces where it can. */
export function wrap(text: string, cells: number): string[] {
  const shown = harmless(text);
  let inEscape = false;
  return rowsOf(shown, cells).map(({ from, to }) => {
    const line = (inEscape ? ODD_START : "") + shown.slice(from, to);
    inEscape = line.lastIndexOf(ODD_START) > line.lastIndexOf(ODD_END);
    return line;
  });
}
