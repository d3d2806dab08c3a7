// Lists of files that work like a folder.

import { enterArchive } from "../actions/archive_views.ts";
import { resolved } from "../actions/expansion.ts";
import { openPicker } from "../actions/picker.ts";
import { reveal } from "../actions/places.ts";
import { openPrompt } from "../actions/prompt.ts";
import { hidingAt, openPaths, openWalk, stopWalk } from "../actions/views.ts";
import { ask, fail, inform, request } from "../state/effects.ts";
import { currentFile, currentView, here } from "../state/folders.ts";
import { parseInteger } from "../state/option_types.ts";
import { currentArchive } from "../state/sources.ts";
import type { Context, State } from "../state/state.ts";
import type { Source } from "../state/views.ts";
import { lowerCase } from "../text/fold.ts";
import { ROOT } from "../text/path.ts";
import { textExpression } from "../text/text_pattern.ts";
import { messageOf } from "../text/thrown.ts";
import type { Call, Command } from "./command.ts";

function search(state: State, text: string, regex: boolean, context: Context): State {
  const { ignorecase, smartcase } = state.options;
  // In a regular expression, a capital after a backslash is no letter.
  const letters = regex ? text.replace(/\\[pP]\{[^}]*\}|\\./g, "") : text;
  const pattern = { text, regex, ignoreCase: ignorecase && !(smartcase && lowerCase(letters) !== letters) };
  try {
    textExpression(pattern);
  } catch (error) {
    return fail(state, `search-content: ${messageOf(error)}`);
  }
  return openWalk(state, { kind: "content", root: state.cwd, pattern, hiding: hidingAt(state, state.cwd) }, context);
}

function searchContent(state: State, { args, context }: Call, regex: boolean): State {
  if (args.join("") !== "") return search(state, args.join(" "), regex, context);
  // The worker starts while the pattern is typed.
  return openPrompt(request(state, "walks.prepare", null), {
    mode: "search-content",
    prefix: regex ? "search in files (regex): " : "search in files: ",
    enter: (later, text) => search(later, text, regex, context),
  });
}

function flatten(state: State, { args, context }: Call): State {
  const depth = args.length > 0 ? parseInteger(args[0], 1, 1000) : Infinity;
  return openWalk(state, { kind: "flat", root: state.cwd, depth, hiding: hidingAt(state, state.cwd) }, context);
}

function viewList(state: State, { args, context }: Call): State {
  const file = resolved(state, args[0]);
  return ask(state, "folders.readPaths", file, (later, lines) => {
    try {
      if (lines.length === 0) throw new Error(`${file} lists no path`);
      return openPaths(later, lines.map((line) => resolved(later, line)), context);
    } catch (error) {
      return fail(later, `view-paths-from: ${messageOf(error)}`);
    }
  }, { subject: file });
}

function revealRow(state: State, { context }: Call): State {
  const path = currentArchive(state) ?? currentFile(state)?.path;
  if (!path) throw new Error("no file selected");
  return reveal(state, path, context);
}

function stop(state: State): State {
  return stopWalk(state.comparing === 0 ? state : request(state, "walks.stop", state.comparing));
}

function listProblems(state: State): State {
  const findings = here(state).contents?.findings;
  if (!findings) throw new Error("this is a folder, not a view");
  const { problems, unread } = findings;
  if (unread === 0) return inform(state, "everything could be read");
  const more = unread > problems.length ? [`and ${unread - problems.length} more`] : [];
  const rows = [...problems, ...more].map((text) => ({ text, value: "" }));
  return openPicker(state, { title: "what could not be read", wraps: true, rows: () => rows, choose: (same) => same });
}

function enter(state: State, { args, context }: Call): State {
  if (args.length > 0) return enterArchive(state, resolved(state, args[0]), context);
  const file = currentFile(state);
  if (!file) throw new Error("no file selected");
  if (currentArchive(state)) throw new Error("an archive inside an archive has to be copied out first");
  return enterArchive(state, file.path, context);
}

const listing = true;
const added = true;

/** Views. */
export const VIEWS: readonly Command[] = [
  {
    name: "search-content",
    keys: "S",
    usage: "[PATTERN...]",
    summary: "List the files below that hold a text, as grep does.",
    added,
    run: (state, call) => searchContent(state, call, state.options.searchmethod === "regex"),
  },
  {
    name: "search-content-regex",
    usage: "[PATTERN...]",
    summary: "List the files below that match a regular expression.",
    added,
    run: (state, call) => searchContent(state, call, true),
  },
  {
    name: "flatten",
    keys: "zF",
    usage: "[DEPTH]",
    summary: "List every file below as one flat list.",
    added,
    run: flatten,
  },
  {
    name: "disk-usage",
    keys: "gu",
    summary: "List files and folders by the space they use.",
    added,
    run: (state, { context }) => openWalk(state, { kind: "usage", root: state.cwd }, context),
  },
  {
    name: "view-paths",
    usage: "PATH...",
    takes: "files",
    summary: "Show any list of files like a folder.",
    added,
    run: (state, { args, context }) => openPaths(state, args.map((arg) => resolved(state, arg)), context),
  },
  {
    name: "view-paths-from",
    usage: "FILE",
    takes: "files",
    summary: "Show the paths in a file, each ended by NUL or a newline.",
    added,
    run: viewList,
  },
  {
    name: "archive-enter",
    usage: "[ARCHIVE]",
    takes: "files",
    summary: "Enter an archive like a folder, whatever `open` does.",
    listing,
    added,
    run: enter,
  },
  {
    name: "reveal",
    keys: "gp",
    summary: "Leave a view for the current file's own folder.",
    listing,
    added,
    run: revealRow,
  },
  { name: "stop", keys: "n:<esc>", summary: "Stop a running search, scan or comparison.", added, run: stop },
  { name: "view-errors", summary: "List what a view could not read.", listing, added, run: listProblems },
];

/** The commands that change files, or that need real ones. */
const CHANGING = [
  "cut",
  "paste",
  "paste-symlink",
  "paste-hardlink",
  "rename",
  "bulk-rename",
  "mkdir",
  "touch",
  "new-file",
  "new-folder",
  "move-to-other",
];
const WALKING = ["search-content", "search-content-regex", "flatten", "disk-usage", "fuzzy-find", "compare"];

/** The commands that each kind of source refuses. */
export const REFUSED: Readonly<Record<Source["kind"], readonly string[]>> = {
  walk: [],
  trash: [...CHANGING.filter((name) => name !== "cut" && name !== "move-to-other"), ...WALKING],
  archive: [
    ...CHANGING,
    ...WALKING,
    "delete",
    "trash",
    "chmod",
    "compress",
    "extract",
    "tag",
    "tag-toggle",
    "calcdirsize",
  ],
};

/** Why a command cannot run in the current view, or "". */
export function refusalIn(state: State, name: string): string {
  if (state.cwd === ROOT && state.host.os === "windows" && WALKING.includes(name)) {
    return `${name}: enter a drive first`;
  }
  const kind = currentView(state)?.source.kind;
  if (!kind || !REFUSED[kind].includes(name)) return "";
  if (kind === "trash") return `${name}: not in the trash; trash-restore puts files back`;
  return `${name}: an archive is read-only; copy files out of it with copy and paste`;
}
