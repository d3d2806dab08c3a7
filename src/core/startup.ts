import { loadConfig } from "../actions/config.ts";
import { refit } from "../actions/cursor.ts";
import { homeExpander } from "../actions/expansion.ts";
import { runText } from "../actions/lines.ts";
import { alignParents, changeFolder, reveal } from "../actions/places.ts";
import { absorb, joinServer } from "../actions/sharing.ts";
import { withStockCommands } from "../actions/stock.ts";
import { recoverTasks } from "../actions/tasks.ts";
import { ask, noted, request } from "../state/effects.ts";
import type { Host } from "../state/host.ts";
import { typeOf } from "../state/listing.ts";
import { NO_MAPS } from "../state/maps.ts";
import { defaultOptions } from "../state/options.ts";
import { enqueue } from "../state/queue.ts";
import { EMPTY_CLIPBOARD, NO_SELECTION } from "../state/selection.ts";
import type { State } from "../state/state.ts";
import { Table } from "../state/table.ts";
import { themeOf } from "../state/theme.ts";
import { showText } from "../text/escape.ts";
import { formatted } from "../text/style.ts";
import { reconcile } from "./reconcile.ts";

/** The state before any config is read. */
export function initialState(basics: Pick<State, "flags" | "year" | "width" | "height"> & { host: Host }): State {
  const { host } = basics;
  const jumps = { list: [host.cwd], index: 0 };
  const nothing = { pattern: "", backward: false };
  return withStockCommands({
    host,
    flags: basics.flags,
    year: basics.year,
    width: basics.width,
    height: basics.height,
    options: defaultOptions(host.os),
    userOptions: Table.of(),
    localOptions: Table.of(),
    maps: NO_MAPS,
    commands: Table.of(),
    theme: themeOf(host.env, homeExpander(host)),
    ruler: null,
    homes: Table.of(),
    cwd: host.cwd,
    view: null,
    views: Table.of(),
    other: null,
    passwords: Table.of(),
    folders: Table.of(),
    jumps,
    tabs: [{ path: host.cwd, name: null, index: 0, row: 0, jumps, other: null }],
    tab: 0,
    custom: Table.of(),
    sizes: Table.of(),
    freeSpace: null,
    selection: NO_SELECTION,
    clipboard: EMPTY_CLIPBOARD,
    marks: new Map(),
    tempMarks: Table.of(),
    tags: new Map(),
    history: null,
    search: nothing,
    find: nothing,
    previews: Table.of(),
    previewOffset: 0,
    heldPreview: null,
    keys: "",
    digits: "",
    prompt: null,
    killed: "",
    menu: null,
    picker: null,
    message: "",
    messages: [],
    tasks: [],
    piping: 0,
    comparing: 0,
    queue: null,
    pushed: [],
    inbox: [],
    waiting: null,
    parked: null,
    patience: "fresh",
    phase: "starting",
    latest: {},
    serial: 0,
    effects: [],
  }, true);
}

function enterPath(state: State, typed: string): State {
  const path = state.host.paths.resolve(state.host.cwd, typed);
  const failed = (last: State): State => reveal(last, path);
  return ask(state, "folders.inspect", { path, follow: true }, (last, stat) => {
    return stat && typeOf(stat) === "folder" ? changeFolder(last, path, { marks: true }) : failed(last);
  }, { subject: path, failed });
}

/** What can wait until something is on screen: the other panes, the shared files, and the server. */
function afterFirstFrame(state: State): State {
  state = reconcile(noted(state, "framed", "yes"));
  state = request(state, "store.read", ["clipboard", "marks", "tags"], { done: absorb });
  state = request(state, "store.readHistory", null, {
    done: (last, lines) => ({ ...last, history: last.history ?? lines }),
  });
  state = request(state, "store.settle", { path: state.cwd, visit: state.options.history }, { failed: (same) => same });
  return joinServer(recoverTasks(state));
}

function begin(state: State): State {
  // Later statements of the config have cleared the message line, so the first error is put back.
  const errors = state.latest.errors?.split("\0") ?? [];
  const more = errors.length > 1 ? ` (and ${errors.length - 1} more; see :messages)` : "";
  const message = errors.length > 0 ? formatted(state.options.errorfmt, showText(errors[0] + more)) : state.message;
  const running = alignParents(
    refit({ ...state, message, phase: state.phase === "starting" ? "running" : state.phase }),
  );
  return request(running, "terminal.firstFrame", null, { done: afterFirstFrame });
}

/** Reads the config, goes to `path`, and runs the `-command` texts. */
export function start(state: State, path: string | undefined, commands: readonly string[]): State {
  const steps = commands.map((text) => (last: State): State => runText(last, text));
  return enqueue(state, [loadConfig, (last) => path === undefined ? last : enterPath(last, path), begin, ...steps]);
}
