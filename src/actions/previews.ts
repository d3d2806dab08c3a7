// Keeps the preview pane filled.

import { noted, request } from "../state/effects.ts";
import {
  type Current,
  currentFile,
  currentView,
  expire,
  folderAt,
  here,
  lengthOf,
  matchLine,
  previewedFile,
  previewedFolder,
  withFolder,
} from "../state/folders.ts";
import { layoutOf, previewArea } from "../state/layout.ts";
import { typeOf } from "../state/listing.ts";
import type { Preview, PreviewRequest } from "../state/preview_services.ts";
import { currentArchive, memberOf, readingOf } from "../state/sources.ts";
import type { State } from "../state/state.ts";
import { shellCommand } from "../state/variables.ts";
import { showText } from "../text/escape.ts";
import { formatted } from "../text/style.ts";
import type { TextPattern } from "../text/text_pattern.ts";
import { scrolled } from "./cursor.ts";

const CACHED_PREVIEWS = 200;
const CACHED_PICTURES = 8;
/** So many lines are shown above the first match. */
const LINES_ABOVE_MATCH = 2;

function canPreview(state: State, file: Current): boolean {
  const stat = file.details?.stat;
  if (!stat || file.details.error) return false;
  return typeOf(stat) === "file" || file.isFolder && previewedFolder(state, file) === null;
}

/** What the search on screen looks for, if there is one. */
function highlightOf(state: State): TextPattern | null {
  const source = state.picker ? undefined : currentView(state)?.source;
  return source?.kind === "walk" && source.walk.kind === "content" ? source.walk.pattern : null;
}

/** Everything that a preview depends on, apart from the path. */
function keyOf(state: State, file: Current, offset: number): string {
  const { time, ctime, size } = file.details!.stat!;
  const { x, y, width, height } = previewArea(state)!;
  const { previewer, imageprotocol, sizeunits, matchfmt, tabstop, archiveencoding } = state.options;
  const settings = JSON.stringify([
    imageprotocol,
    sizeunits,
    previewer,
    matchfmt,
    tabstop,
    archiveencoding,
    highlightOf(state),
  ]);
  return `${time} ${ctime} ${size} ${x} ${y} ${width} ${height} ${settings} ${offset}`;
}

function requestFor(state: State, path: string, offset: number): PreviewRequest {
  const { previewer, cleaner, imageprotocol, sizeunits } = state.options;
  // A previewer knows nothing of a search, so its matches are shown by the built-in preview.
  const command = previewer && !highlightOf(state) &&
    { ...shellCommand(state, { prefix: "&", text: "" }, [], 1, false), file: path };
  return {
    path,
    area: previewArea(state)!,
    offset,
    imageprotocol,
    sizeunits,
    highlight: highlightOf(state),
    matchfmt: state.options.matchfmt,
    tabstop: state.options.tabstop,
    archiveencoding: state.options.archiveencoding,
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
  const cached = { ...state, previews, serial: seen };
  if (!preview.pictures || state.latest.graphics) return cached;
  return request(noted(cached, "graphics", "followed"), "previews.followGraphics", null, { report: outdatePictures });
}

/** Has each picture made anew, as it must be when the cells have changed their size. */
function outdatePictures(state: State): State {
  let { previews } = state;
  for (const [path, entry] of previews.entries()) {
    if (entry.pictures) previews = previews.with(path, { ...entry, key: "", pictures: undefined });
  }
  return { ...state, previews, heldPreview: null };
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

/** What the preview pane shows now, if anything. */
function shownPreview(state: State): State["heldPreview"] {
  const { previewPath, previewPlace } = state.latest;
  if (previewPlace !== undefined) return state.folders.get(previewPlace)?.contents ? previewPlace : state.heldPreview;
  const preview = state.previews.get(previewPath ?? "");
  return preview ?? (state.latest.preview === undefined ? null : state.heldPreview);
}

/** Has the details read of the file that a picker's cursor is on. */
function wantChosen(state: State): State {
  const { picker } = state;
  if (!picker || !previewArea(state)) return state;
  const path = picker.items[Math.min(picker.index, picker.items.length - 1)]?.value;
  if (path === picker.chosen?.path) return state;
  if (!path) return { ...state, picker: { ...picker, chosen: undefined } };
  return request({ ...state, picker: { ...picker, chosen: { path } } }, "folders.details", {
    paths: [path],
    counts: false,
  }, {
    done: (later, [details]) =>
      later.picker?.chosen?.path === path
        ? { ...later, picker: { ...later.picker, chosen: { path, details } } }
        : later,
  });
}

function requestPreview(state: State, path: string, key: string): State {
  const isWanted = (later: State): boolean => later.latest.previewPath === path && later.latest.preview === key;
  const arrived = (later: State, preview: Preview | null): State => {
    if (!preview || !isWanted(later)) return later;
    const settled = { ...noted(later, "preview", undefined), previewOffset: preview.offset };
    return cache(settled, path, key.replace(/\d+$/, String(preview.offset)), preview);
  };
  const failed = (later: State, message: string): State => {
    const lines = [formatted("\x1b[7m", showText(message))];
    return arrived(later, { lines, offset: 0, more: false, volatile: true, wraps: true });
  };
  const show = (later: State, real: string): State =>
    request(later, "previews.show", requestFor(later, real, later.previewOffset), {
      done: arrived,
      report: (last, early) => isWanted(last) ? cache(last, path, "", early) : last,
      failed,
    });
  const asking = noted(state, "preview", key);
  const archive = state.picker ? null : currentArchive(state);
  if (!archive) return show(asking, path);
  const wanted = {
    archive,
    members: [memberOf(state, archive, path)],
    reading: readingOf(state, archive),
    preview: true,
  };
  return request(asking, "archives.copies", wanted, {
    done: (later, [copy]) => isWanted(later) ? show(later, copy) : later,
    failed,
  });
}

/** Requests the preview of the current file when it is missing or out of date. */
export function wantPreview(before: State): State {
  let state = wantChosen(before);
  const area = previewArea(state);
  const file = area && area.width > 0 && area.height > 0 ? previewedFile(state) : null;
  const place = file ? previewedFolder(state, file) ?? undefined : undefined;
  const line = state.picker ? undefined : matchLine(state);
  const match = line === undefined ? undefined : String(line);
  if (
    state.latest.previewPath !== file?.path || state.latest.previewPlace !== place ||
    state.latest.previewMatch !== match
  ) {
    const heldPreview = file ? shownPreview(state) : null;
    const previewOffset = Math.max(0, (line ?? 0) - 1 - LINES_ABOVE_MATCH);
    state = { ...leavePreview(state, file?.path ?? ""), previewOffset, heldPreview };
    state = {
      ...state,
      latest: { ...state.latest, previewPath: file?.path, previewPlace: place, previewMatch: match },
    };
    if (place !== undefined) state = expire(state, place, "check", false);
  }
  if (!file?.details) return state;
  const { path } = file;
  const key = canPreview(state, file) && keyOf(state, file, state.previewOffset);
  if (key && state.previews.get(path)?.key !== key && state.latest.preview !== key) {
    state = requestPreview(state, path, key);
  }
  const preloads = state.options.preload && state.options.previewer && !state.picker && !currentArchive(state) &&
    line === undefined;
  const ahead = preloads ? `${path}\0${here(state).detailed.to}` : undefined;
  return ahead && state.latest.preload !== ahead ? preload(noted(state, "preload", ahead)) : state;
}

/** Scrolls the preview down by some lines, or up when they are negative. */
export function scrollPreview(state: State, lines: number): State {
  const folder = previewedFolder(state);
  if (folder) return withFolder(state, scrolled(state, folderAt(state, folder), lines));
  const shown = wantPreview(state);
  const preview = shown.previews.get(previewedFile(shown)?.path ?? "");
  if (lines > 0 && preview && !preview.more && preview.offset === shown.previewOffset) return shown;
  return { ...shown, previewOffset: Math.max(0, shown.previewOffset + lines) };
}
