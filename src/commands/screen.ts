import { resolved } from "../actions/expansion.ts";
import { refresh, shownFolders } from "../actions/loading.ts";
import { alignParents } from "../actions/places.ts";
import { leavePreview } from "../actions/previews.ts";
import { quit } from "../actions/quitting.ts";
import { requireTargets } from "../actions/targets.ts";
import { walkAgain } from "../actions/views.ts";
import { echo, fail, record, request } from "../state/effects.ts";
import { currentFile, placeOf } from "../state/folders.ts";
import { hook } from "../state/queue.ts";
import type { Folder, State } from "../state/state.ts";
import { Table } from "../state/table.ts";
import { stripSequences } from "../text/style.ts";
import type { Call, Command } from "./command.ts";

function withValue<T>(tables: Table<Table<T>>, state: State, path: string, value: T | undefined): Table<Table<T>> {
  const { parent, name } = state.host.paths;
  const names = (tables.get(parent(path)) ?? Table.of<T>()).with(name(path), value);
  return tables.with(parent(path), names.size > 0 ? names : undefined);
}

function addCustomInfo(state: State, { args }: Call): State {
  return {
    ...state,
    custom: withValue(state.custom, state, resolved(state, args[0]), args[1] || undefined),
  };
}

function calculateSizes(state: State): State {
  return requireTargets(state).reduce((next, path) =>
    request(next, "folders.size", path, {
      done: (later, size) => size < 0 ? later : { ...later, sizes: withValue(later.sizes, later, path, size) },
    }), state);
}

/** A folder on screen as it is before anything was done in it, but with rows to show until it is read again. */
function reset(state: State, folder: Folder): Folder {
  const { contents, path } = folder;
  const isCurrent = path === placeOf(state);
  const blank = { ...folder, filter: [], anchor: -1, wraps: 0, stale: "force", urgent: isCurrent } as const;
  // Without its stamp the folder counts as changed, and `on-load` runs. That must not happen from `on-load` itself.
  const forgotten = contents && !state.latest.inOnLoad ? { ...contents, stamp: "" } : contents;
  const wanted = isCurrent ? folder.wanted ?? currentFile(state)?.name ?? null : null;
  return { ...blank, contents: forgotten, wanted, index: isCurrent ? folder.index : 0, row: 0 };
}

function reload(state: State): State {
  const shown = shownFolders(state);
  let { folders } = state;
  for (const [place, folder] of folders.entries()) {
    folders = folders.with(place, shown.includes(place) ? reset(state, folder) : undefined);
  }
  const none = Table.of<never>();
  return walkAgain(alignParents({ ...leavePreview(state, ""), folders, previews: none, sizes: none, custom: none }));
}

const quiet = true;

/** The screen, messages, and leaving. */
export const SCREEN: readonly Command[] = [
  { name: "quit", keys: "q", summary: "Quit dlf.", terminal: true, run: (state) => quit(state) },
  {
    name: "draw",
    summary: "Draw the screen, which dlf also does after every change.",
    quiet,
    run: (state) => ({ ...state }),
  },
  {
    name: "redraw",
    keys: "<c-l>",
    summary: "Draw the whole screen anew.",
    quiet,
    run: (state, { context }) => hook(request(leavePreview(state, ""), "terminal.repaint", null), "on-redraw", context),
  },
  {
    name: "load",
    summary: "Read the folders on screen again if they changed.",
    quiet,
    run: (state) => refresh(state, true),
  },
  {
    name: "reload",
    keys: "<c-r>",
    summary: "Forget the filters and all that is cached, and read it again.",
    listing: true,
    run: reload,
  },
  { name: "echo", usage: "[TEXT...]", summary: "Show text.", run: (state, { args }) => echo(state, args.join(" ")) },
  {
    name: "echomsg",
    usage: "[TEXT...]",
    summary: "Show text and log it.",
    run: (state, { args }) => echo(record(state, stripSequences(args.join(" "))), args.join(" ")),
  },
  {
    name: "echoerr",
    usage: "[TEXT...]",
    summary: "Show text as an error and log it.",
    run: (state, { args }) => fail(state, stripSequences(args.join(" "))),
  },
  {
    name: "tty-write",
    usage: "TEXT",
    summary: "Send text, such as an escape sequence, to the terminal.",
    quiet,
    run: (state, { args }) => request(state, "terminal.write", args[0]),
  },
  {
    name: "addcustominfo",
    usage: "PATH [TEXT]",
    takes: "files",
    summary: "Set or clear a file's text in the `custom` column.",
    quiet,
    run: addCustomInfo,
  },
  {
    name: "calcdirsize",
    summary: "Add up the sizes of the folders, for the `size` column.",
    listing: true,
    run: calculateSizes,
  },
];
