// Keeps the preview pane filled.

import { noted, request } from "../state/effects.ts";
import { type Current, currentFile, expire, here, lengthOf, previewedFolder } from "../state/folders.ts";
import { layoutOf } from "../state/layout.ts";
import { typeOf } from "../state/listing.ts";
import type { Preview, PreviewRequest } from "../state/preview_services.ts";
import type { State } from "../state/state.ts";
import { shellCommand } from "../state/variables.ts";
import { showText } from "../text/escape.ts";
import { formatted } from "../text/style.ts";

const CACHED_PREVIEWS = 200;
const CACHED_PICTURES = 8;

function canPreview(state: State, file: Current): boolean {
  const stat = file.details?.stat;
  if (!stat || file.details.error) return false;
  return typeOf(stat) === "file" || file.isFolder && previewedFolder(state, file) === null;
}

/** Everything that a preview depends on, apart from the path. */
function keyOf(state: State, file: Current, offset: number): string {
  const { time, ctime, size } = file.details!.stat!;
  const { x, y, width, height } = layoutOf(state).preview!;
  const { previewer, imageprotocol, sizeunits } = state.options;
  return `${time} ${ctime} ${size} ${x} ${y} ${width} ${height} ${imageprotocol} ${sizeunits} ${previewer} ${offset}`;
}

function requestFor(state: State, path: string, offset: number): PreviewRequest {
  const { previewer, cleaner, imageprotocol, sizeunits } = state.options;
  const command = previewer && { ...shellCommand(state, { prefix: "&", text: "" }, [], 1, false), file: path };
  return {
    path,
    area: layoutOf(state).preview!,
    offset,
    imageprotocol,
    sizeunits,
    highlight: null,
    external: command ? { previewer, cleaner, command } : null,
  };
}

function cache(state: State, path: string, key: string, preview: Preview): State {
  const seen = state.serial + 1;
  let previews = state.previews.with(path, { ...preview, key, seen });
  if (previews.size > CACHED_PREVIEWS || preview.pictures) {
    const shown = state.latest.previewPath;
    const newest = previews.entries().filter(([other]) => other !== shown).sort(([, a], [, b]) => b.seen - a.seen);
    const pictures = newest.filter(([, entry]) => entry.pictures).slice(CACHED_PICTURES);
    for (const [old] of [...newest.slice(CACHED_PREVIEWS * 0.75), ...pictures]) {
      previews = previews.with(old, undefined);
    }
  }
  return { ...state, previews, serial: seen };
}

/** Takes the present preview down: a previewer is stopped, and the cleaner runs. */
export function leavePreview(state: State, next: string): State {
  const path = state.latest.previewPath;
  if (!path) return state;
  const previews = state.previews.get(path)?.volatile ? state.previews.with(path, undefined) : state.previews;
  const left = { ...state, previews, latest: { ...state.latest, previewPath: undefined, preview: undefined } };
  return state.options.previewer || state.latest.preview ? request(left, "previews.leave", next) : left;
}

function preload(state: State): State {
  const folder = here(state);
  const reach = layoutOf(state).rows >> 1;
  const keys = new Map<string, string>();
  for (let step = 1; step <= 2 * reach; step++) {
    const index = folder.index + (step % 2 ? step + 1 >> 1 : -step / 2);
    const file = index >= 0 && index < lengthOf(folder) ? currentFile(state, { ...folder, index }) : null;
    if (file && canPreview(state, file) && state.previews.get(file.path)?.key !== keyOf(state, file, 0)) {
      keys.set(file.path, keyOf(state, file, 0));
    }
  }
  return request(state, "previews.preload", [...keys.keys()].map((path) => requestFor(state, path, 0)), {
    report: (later, { path, preview }) => cache(later, path, keys.get(path)!, preview),
  });
}

/** Requests the preview of the current file when it is missing or out of date. */
export function wantPreview(state: State): State {
  const area = layoutOf(state).preview;
  const file = area && area.width > 0 && area.height > 0 && !state.picker ? currentFile(state) : null;
  if (state.latest.previewPath !== file?.path) {
    state = noted({ ...leavePreview(state, file?.path ?? ""), previewOffset: 0 }, "previewPath", file?.path);
    if (file?.isFolder) state = expire(state, file.path, "check", false);
  }
  if (!file?.details) return state;
  const { path } = file;
  const key = canPreview(state, file) && keyOf(state, file, state.previewOffset);
  if (key && state.previews.get(path)?.key !== key && state.latest.preview !== key) {
    const arrived = (later: State, preview: Preview | null): State => {
      if (!preview || later.latest.previewPath !== path || later.latest.preview !== key) return later;
      const settled = { ...noted(later, "preview", undefined), previewOffset: preview.offset };
      return cache(settled, path, key.replace(/\d+$/, String(preview.offset)), preview);
    };
    state = request(noted(state, "preview", key), "previews.show", requestFor(state, path, state.previewOffset), {
      done: arrived,
      report: (later, early) =>
        later.latest.previewPath === path && later.latest.preview === key ? cache(later, path, "", early) : later,
      failed: (later, message) =>
        arrived(later, {
          lines: [formatted("\x1b[7m", showText(message))],
          offset: 0,
          more: false,
          volatile: true,
          wraps: true,
        }),
    });
  }
  const ahead = state.options.preload && state.options.previewer ? `${path}\0${here(state).detailed.to}` : undefined;
  return ahead && state.latest.preload !== ahead ? preload(noted(state, "preload", ahead)) : state;
}
