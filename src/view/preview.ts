// The preview pane.

import type { Area } from "../state/area.ts";
import { folderAt, previewedFile, previewedFolder } from "../state/folders.ts";
import { typeOf } from "../state/listing.ts";
import type { Preview } from "../state/preview_services.ts";
import type { State } from "../state/state.ts";
import { stripSequences } from "../text/style.ts";
import { Grid } from "./grid.ts";
import { drawNote, drawPane } from "./pane.ts";

function drawLines(grid: Grid, state: State, area: Area, preview: Preview): void {
  if (preview.wraps) return drawNote(grid, area, stripSequences(preview.lines[0]));
  let style = "";
  preview.lines.slice(0, area.height).forEach((line, i) => {
    style = grid.rich(area.x, area.y + i, line, style, area.x + area.width, state.options.tabstop)[1];
  });
  grid.place(area, preview.pictures);
}

/** Draws what was there before, and over its first row that the next thing is loading, once that takes a while. */
function drawHeld(grid: Grid, state: State, area: Area): void {
  const held = state.heldPreview;
  if (typeof held === "string") drawPane(grid, state, folderAt(state, held), area, "preview");
  else if (held) drawLines(grid, state, area, held);
  if (state.patience === "fresh") return;
  grid.clear(area.x, area.y, area.x + area.width);
  drawNote(grid, area, "loading...");
}

/** Draws the preview of the current file. */
export function drawPreview(grid: Grid, state: State, area: Area): void {
  const file = previewedFile(state);
  const place = previewedFolder(state, file);
  if (place !== null) {
    const folder = folderAt(state, place);
    return folder.contents || folder.error
      ? drawPane(grid, state, folder, area, "preview")
      : drawHeld(grid, state, area);
  }
  if (!file || area.width < 2) return;
  if (!file.details) return drawHeld(grid, state, area);
  const { stat, error } = file.details;
  if (error || !stat) return drawNote(grid, area, error);
  if (typeOf(stat) !== "file" && !file.isFolder) {
    return drawNote(grid, area, `${file.path}: a ${typeOf(stat)}, which is not read`);
  }
  const preview = state.previews.get(file.path);
  if (preview) drawLines(grid, state, area, preview);
  else drawHeld(grid, state, area);
}
