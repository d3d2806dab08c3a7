import { folderAt, panePaths, placeOf } from "../state/folders.ts";
import { type Layout, layoutOf, previewArea } from "../state/layout.ts";
import { folderOfSide } from "../state/sides.ts";
import type { State } from "../state/state.ts";
import { formatStyle } from "../text/style.ts";
import { drawBottomLine, drawPrompt, drawSideTitle, drawTabs, drawTopLine } from "./bars.ts";
import { Grid } from "./grid.ts";
import { drawMenu, drawPicker } from "./lists.ts";
import { drawPane } from "./pane.ts";
import { drawPreview } from "./preview.ts";

function drawBorders(grid: Grid, state: State, { folders, preview, other, outline, separators, top }: Layout): void {
  const style = formatStyle("", state.options.borderfmt);
  const [first, last, right] = [top + 1, state.height - 2, state.width - 1];
  const inner = separators
    ? [...folders, preview, other].flatMap((area) => area && area.x > Number(outline) ? [area.x - 1] : [])
    : [];
  for (let y = first; y <= last; y++) {
    for (const x of outline ? [0, ...inner, right] : inner) grid.text(x, y, "│", style);
  }
  if (!outline) return;
  const corners = state.options.borderstyle.startsWith("round") ? "╭╮╰╯" : "┌┐└┘";
  [first, last].forEach((y, side) => {
    grid.text(0, y, corners[2 * side] + "─".repeat(Math.max(0, right - 1)) + corners[2 * side + 1], style);
    for (const x of inner) grid.text(x, y, "┬┴"[side], style);
  });
}

/** The screen for a state. */
export function view(state: State): Grid {
  const grid = new Grid(state.width, state.height, state.options.escapefmt);
  const layout = layoutOf(state);
  const preview = previewArea(state);
  if (state.picker) {
    drawPicker(grid, preview ? { ...state, width: preview.x - 1 } : state, state.picker);
    for (let y = 1; preview && y <= preview.height; y++) grid.clear(preview.x - 1, y, state.width);
    if (preview) drawPreview(grid, state, preview);
  } else {
    if (layout.top > 0) drawTabs(grid, state);
    drawTopLine(grid, state, layout.top);
    panePaths(state).forEach((path, i) => {
      drawPane(grid, state, folderAt(state, path), layout.folders.at(-1 - i)!, i === 0 ? "active" : "parent");
    });
    if (state.other && layout.other) {
      drawSideTitle(grid, state, placeOf(state), layout.folders[0], true);
      drawSideTitle(grid, state, state.other.path, layout.other, false);
      drawPane(grid, state, folderOfSide(state, state.other), layout.other, "preview");
    }
    if (preview) drawPreview(grid, state, preview);
    if (state.options.drawbox) drawBorders(grid, state, layout);
    if (state.menu) drawMenu(grid, state, state.menu);
  }
  if (state.height <= layout.top + 1) grid.clear(0, state.height - 1, state.width);
  if (state.prompt) drawPrompt(grid, state, state.prompt);
  else drawBottomLine(grid, state);
  return grid;
}
