import { resolved } from "../actions/expansion.ts";
import { refresh } from "../actions/loading.ts";
import { leavePreview } from "../actions/previews.ts";
import { quit } from "../actions/quitting.ts";
import { walkAgain } from "../actions/views.ts";
import { echo, fail, record, request } from "../state/effects.ts";
import { expire, here } from "../state/folders.ts";
import { hook } from "../state/queue.ts";
import { targets } from "../state/selection.ts";
import type { State } from "../state/state.ts";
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
    custom: withValue(state.custom, state, resolved(state, args[0]), args[1]?.trim() ? args[1] : undefined),
  };
}

function calculateSizes(state: State): State {
  return targets(state).reduce((next, path) =>
    request(next, "folders.size", path, {
      done: (later, size) => size < 0 ? later : { ...later, sizes: withValue(later.sizes, later, path, size) },
    }), state);
}

function reload(state: State): State {
  const cleared = {
    ...leavePreview(state, ""),
    previews: Table.of<never>(),
    sizes: Table.of<never>(),
    custom: Table.of<never>(),
  };
  const expired = state.folders.keys().reduce<State>(
    (next, path) => expire(next, path, "force", path === here(state).path),
    cleared,
  );
  return walkAgain(expired);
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
  { name: "reload", keys: "<c-r>", summary: "Forget all that is cached, and read it again.", run: reload },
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
