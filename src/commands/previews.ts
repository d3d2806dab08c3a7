import { scrolled } from "../actions/cursor.ts";
import { wantPreview } from "../actions/previews.ts";
import { currentFile, folderAt, previewedFolder, withFolder } from "../state/folders.ts";
import { layoutOf } from "../state/layout.ts";
import type { State } from "../state/state.ts";
import type { Call, Command } from "./command.ts";

function scroll(state: State, { count }: Call, direction: number): State {
  const distance = direction * count * Math.max(1, layoutOf(state).rows >> 1);
  const folder = previewedFolder(state);
  if (folder) return withFolder(state, scrolled(state, folderAt(state, folder), distance));
  const shown = wantPreview(state);
  const preview = shown.previews.get(currentFile(shown)?.path ?? "");
  if (distance > 0 && preview && !preview.more && preview.offset === shown.previewOffset) return shown;
  return { ...shown, previewOffset: Math.max(0, shown.previewOffset + distance) };
}

/** Scrolling the preview. */
export const PREVIEWS: readonly Command[] = [
  {
    name: "preview-down",
    keys: "J",
    summary: "Scroll the preview down half a page.",
    listing: true,
    added: true,
    run: (state, call) => scroll(state, call, 1),
  },
  {
    name: "preview-up",
    keys: "K",
    summary: "Scroll the preview up half a page.",
    listing: true,
    added: true,
    run: (state, call) => scroll(state, call, -1),
  },
];
