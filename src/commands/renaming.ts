import { resolved } from "../actions/expansion.ts";
import { reloadAll } from "../actions/loading.ts";
import { pickerKey } from "../actions/picker.ts";
import { confirm, openPrompt } from "../actions/prompt.ts";
import { runShell } from "../actions/shell.ts";
import { stockContext } from "../actions/stock.ts";
import { requireHighlighted, showMade, unhighlighted } from "../actions/targets.ts";
import { startTask } from "../actions/tasks.ts";
import { stockCommand } from "../shell/defaults.ts";
import { ask, fail, inform, request } from "../state/effects.ts";
import { currentFile, here, shownPaths } from "../state/folders.ts";
import { enqueue } from "../state/queue.ts";
import { selectedCount } from "../state/selection.ts";
import type { State, Transition } from "../state/state.ts";
import { type Edited, type Outcome, seenFrom } from "../state/task_services.ts";
import { plural } from "../text/format.ts";
import { caseless, expandHome, extension } from "../text/path.ts";
import { type Call, type Command, override } from "./command.ts";

function renameTo(state: State, from: string, to: string): State {
  if (from === to) return state;
  const { paths } = state.host;
  const start = (later: State, replace: boolean): State =>
    startTask(later, { kind: "rename", pairs: [[from, to]], replace }, {
      title: `rename '${paths.name(from)}'`,
      awaited: true,
      then: showMade,
    });
  const exists = (later: State, path: string, then: (last: State, found: boolean) => State): State =>
    ask(later, "folders.inspect", { path, follow: false }, (last, stat) => then(last, Boolean(stat)), {
      subject: path,
    });
  const parent = paths.parent(to);
  const askToCreate = (later: State): State =>
    confirm(later, "rename", `create '${parent}'?`, (sure) => start(sure, false));
  const askToReplace = (later: State): State =>
    confirm(later, "rename", `replace '${to}'?`, (sure) => start(sure, true));
  return exists(state, to, (later, taken) => {
    if (!taken) return exists(later, parent, (last, found) => found ? start(last, false) : askToCreate(last));
    if (caseless(from) !== caseless(to)) return askToReplace(later);
    // On a disk that ignores case, the new spelling finds the file itself.
    return ask(
      later,
      "tasks.isRespelling",
      { from, to },
      (last, same) => same ? start(last, false) : askToReplace(last),
    );
  });
}

function rename(state: State, call: Call): State {
  const custom = override(state, "rename", call, reloadAll);
  if (custom) return custom;
  const file = currentFile(state);
  if (!file) throw new Error("no file selected");
  if (call.args.length > 0) return renameTo(state, file.path, resolved(state, call.args[0]));
  const { paths, home } = state.host;
  const name = paths.name(file.path);
  const right = file.isFolder ? "" : extension(name);
  return openPrompt(state, {
    mode: "rename",
    prefix: "rename: ",
    left: name.slice(0, name.length - right.length),
    right,
    completes: "file",
    stays: true,
    enter(later, text) {
      if (text === name) return later;
      return renameTo(later, file.path, paths.resolve(paths.parent(file.path), expandHome(text, home, paths)));
    },
  });
}

const SCROLL_KEYS: ReadonlyMap<string, string> = new Map([["j", "<down>"], ["k", "<up>"], [" ", "<pgdn>"], [
  "b",
  "<pgup>",
]]);

/** Asks about a list that fills the screen and can be scrolled. Any other character than `y` says no. */
function confirmList(state: State, title: string, rows: readonly string[], question: string, yes: Transition): State {
  const items = rows.map((text) => ({ text, value: "" }));
  const asking = confirm(state, "rename", question, yes);
  const { typed: answer } = asking.prompt!;
  const closed = (later: State): State => ({ ...later, picker: null });
  const typed = (later: State, key: string): State =>
    SCROLL_KEYS.has(key) ? pickerKey(later, SCROLL_KEYS.get(key)!) ?? later : answer!(closed(later), key);
  return {
    ...asking,
    prompt: { ...asking.prompt!, typed, cancelled: closed, enter: closed },
    picker: { title, items, index: 0, note: "", wraps: true, live: () => items },
  };
}

function review(state: State, file: string, { pairs, problem }: Edited): State {
  if (problem) return fail(state, `bulk-rename: ${problem}; nothing changed, and the edit is kept for another try`);
  if (pairs.length === 0) return inform(request(state, "tasks.dropEdit", file), "no name was changed");
  const short = (path: string): string => seenFrom(state.cwd, path, state.host.paths);
  const rows = pairs.map(([from, to]) => `${short(from)} -> ${short(to)}`);
  const title = `rename ${plural(pairs.length, "item")}`;
  const then = (last: State, { errors, cancelled }: Outcome): State =>
    errors.length > 0 || cancelled ? last : request(unhighlighted(last), "tasks.dropEdit", file);
  const start = (later: State): State =>
    startTask(later, { kind: "rename", pairs, replace: false }, { title, awaited: true, then });
  return confirmList(state, "to be renamed: j, k, Space and b scroll", rows, `${title}?`, start);
}

function bulkRename(state: State, { context }: Call): State {
  const folder = state.cwd;
  const paths = selectedCount(state) > 0 || here(state).anchor >= 0 ? requireHighlighted(state) : shownPaths(state);
  if (paths.length === 0) throw new Error("no file selected");
  return ask(state, "tasks.beginEdit", { folder, paths }, (later, file) => {
    const read = (last: State): State =>
      ask(last, "tasks.readEdit", { folder, paths, file }, (done, edited) => review(done, file, edited));
    const stock = stockContext(later);
    const variables = { lf_edit: stock.dialect === "cmd" ? `"${file}"` : file };
    // When the editor fails, its list is not read.
    const skipReading = (last: State): State => ({
      ...last,
      queue: last.queue?.step === read ? last.queue.next : last.queue,
    });
    const editor = stockCommand("edit", stock, "lf_edit");
    return runShell(enqueue(later, [read], context), editor, { ...context, args: [] }, variables, skipReading);
  });
}

/** Renaming. */
export const RENAMING: readonly Command[] = [
  {
    name: "rename",
    keys: "r",
    usage: "[NEW]",
    takes: "files",
    summary: "Rename the current file.",
    listing: true,
    run: rename,
  },
  {
    name: "bulk-rename",
    keys: "R",
    summary: "Edit the names of the selection, or else of the folder, in `$EDITOR`.",
    listing: true,
    added: true,
    terminal: true,
    run: bulkRename,
  },
];
