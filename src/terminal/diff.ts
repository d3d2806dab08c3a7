// From two frames to the escape sequences that turn one into the other.

import { LINK_MARK, linkSequence } from "../text/links.ts";
import { type Style, withoutColor } from "../text/style.ts";
import type { Grid } from "../view/grid.ts";

/** Unchanged cells between two changes are written again up to this many, which is shorter than moving past them. */
const BRIDGE = 4;

/** Moves the cursor to a cell. */
export function moveTo(x: number, y: number): string {
  return `\x1b[${y + 1};${x + 1}H`;
}

/** The sequences that go from one cell's style and link to another's. */
function changePen(from: Style, to: Style, colors: boolean): string {
  const linked = from.includes(LINK_MARK) || to.includes(LINK_MARK);
  const [style, link = ""] = linked ? to.split(LINK_MARK) : [to];
  const sequence = `\x1b[0${style && ";"}${colors ? style : withoutColor(style)}m`;
  return linked && link !== from.split(LINK_MARK)[1] ? sequence + linkSequence(link) : sequence;
}

/** The output that turns `before` into `after`. With no `before`, or one of another size, it starts from a blank screen. */
export function diff(before: Grid | null, after: Grid, colors: boolean = true): string {
  const { width, height, cells, styles } = after;
  const old = before?.width === width && before.height === height ? before : null;
  let out = old ? "" : "\x1b[0m\x1b[2J";
  let pen: Style = "";
  for (let y = 0; y < height; y++) {
    const row = y * width;
    /** The column of the terminal's cursor, or -1 when it is elsewhere or cannot be known. */
    let column = -1;
    const end = Math.max(after.ends[y], old?.ends[y] ?? 0);
    for (let x = Math.min(after.starts[y], old?.starts[y] ?? width); x < end; x++) {
      const at = row + x;
      const same = old
        ? cells[at] === old.cells[at] && styles[at] === old.styles[at]
        : cells[at] === " " && !styles[at];
      if (same || cells[at] === "") continue;
      let from = column >= 0 && x - column <= BRIDGE && !after.pictures.length ? column : x;
      for (; from <= x; from++) {
        const cell = cells[row + from];
        if (cell === "") continue;
        if (column !== from) out += moveTo(from, y);
        if (styles[row + from] !== pen) {
          out += changePen(pen, styles[row + from], colors);
          pen = styles[row + from];
        }
        // Terminals disagree on the width of some characters, so what follows one is placed anew, and the cell that
        // it may leave untouched is blanked first.
        const certain = cell.length === 1 && (cell < "\u0300" || cell >= "\u2500" && cell < "\u25a0");
        out += from + 1 < width && cells[row + from + 1] === "" ? `  ${moveTo(from, y)}${cell}` : cell;
        column = certain ? from + 1 : -1;
      }
    }
  }
  return pen === "" ? out : out + changePen(pen, "", colors);
}
