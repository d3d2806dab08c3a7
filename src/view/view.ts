import type { Area } from "../state/area.ts";
import { currentFile, folderAt, panePaths, previewedFolder } from "../state/folders.ts";
import { type Layout, layoutOf } from "../state/layout.ts";
import { typeOf } from "../state/listing.ts";
import type { State } from "../state/state.ts";
import { formatStyle, stripSequences } from "../text/style.ts";
import { drawBottomLine, drawPrompt, drawTabs, drawTopLine } from "./bars.ts";
import { Grid } from "./grid.ts";
import { drawMenu, drawPicker } from "./lists.ts";
import { drawNote, drawPane } from "./pane.ts";

function drawBorders(grid: Grid, state: State, { folders, preview, outline, separators, top }: Layout): void {
  const style = formatStyle("", state.options.borderfmt);
  const [first, last, right] = [top + 1, state.height - 2, state.width - 1];
  const inner = separators ? [...folders.slice(1), ...preview ? [preview] : []].map((area) => area.x - 1) : [];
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

function drawPreview(grid: Grid, state: State, area: Area): void {
  const file = currentFile(state);
  const folder = previewedFolder(state, file);
  if (folder) return drawPane(grid, state, folderAt(state, folder), area, "preview");
  if (!file?.details || area.width < 2) return;
  const { stat, error } = file.details;
  if (error || !stat) return drawNote(grid, area, error);
  if (typeOf(stat) !== "file" && !file.isFolder) {
    return drawNote(grid, area, `${file.path}: a ${typeOf(stat)}, which is not read`);
  }
  const preview = state.previews.get(file.path);
  if (!preview) return drawNote(grid, area, state.patience === "fresh" ? "" : "loading...");
  if (preview.wraps) return drawNote(grid, area, stripSequences(preview.lines[0]));
  let style = "";
  preview.lines.slice(0, area.height).forEach((line, i) => {
    style = grid.rich(area.x, area.y + i, line, style, area.x + area.width, state.options.tabstop)[1];
  });
  if (!state.menu) {
    grid.pictures = (preview.pictures ?? []).map(({ row, data }) => ({ x: area.x, y: area.y + row, data }));
  }
}

/** The screen for a state. */
export function view(state: State): Grid {
  const grid = new Grid(state.width, state.height, state.options.escapefmt);
  const layout = layoutOf(state);
  if (state.picker) drawPicker(grid, state, state.picker);
  else {
    if (layout.top > 0) drawTabs(grid, state);
    drawTopLine(grid, state, layout.top);
    panePaths(state).forEach((path, i) => {
      drawPane(grid, state, folderAt(state, path), layout.folders.at(-1 - i)!, i === 0 ? "active" : "parent");
    });
    if (layout.preview) drawPreview(grid, state, layout.preview);
    if (state.options.drawbox) drawBorders(grid, state, layout);
    if (state.menu) drawMenu(grid, state, state.menu);
  }
  if (state.height <= layout.top + 1) grid.clear(0, state.height - 1, state.width);
  if (state.prompt) drawPrompt(grid, state, state.prompt);
  else drawBottomLine(grid, state);
  return grid;
}
