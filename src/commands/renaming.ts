import { resolved } from "../actions/expansion.ts";
import { reloadAll } from "../actions/loading.ts";
import { confirm, openPrompt } from "../actions/prompt.ts";
import { runShell } from "../actions/shell.ts";
import { stockContext } from "../actions/stock.ts";
import { showMade } from "../actions/targets.ts";
import { startTask } from "../actions/tasks.ts";
import { stockCommand } from "../shell/defaults.ts";
import { ask, fail, inform, request } from "../state/effects.ts";
import { currentFile, shownPaths } from "../state/folders.ts";
import { sameFile } from "../state/listing.ts";
import { enqueue } from "../state/queue.ts";
import { selectedCount, selectedPaths, unselected } from "../state/selection.ts";
import type { State } from "../state/state.ts";
import type { Edited } from "../state/task_services.ts";
import { showText } from "../text/escape.ts";
import { plural } from "../text/format.ts";
import { caseless, extension } from "../text/path.ts";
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
  const inspect = (later: State, path: string, then: Parameters<typeof ask<"folders.inspect">>[3]): State =>
    ask(later, "folders.inspect", { path, follow: false }, then, { subject: path });
  const parent = paths.parent(to);
  return inspect(state, to, (later, taken) =>
    inspect(later, taken ? from : parent, (last, other) => {
      if (!taken) {
        return other
          ? start(last, false)
          : confirm(last, "rename", `create '${parent}'?`, (sure) => start(sure, false));
      }
      // On a disk that ignores case, the new spelling finds the file itself.
      const respelled = other && sameFile(taken, other) &&
        caseless(from) === caseless(to);
      return respelled ? start(last, false) : confirm(last, "rename", `replace '${to}'?`, (sure) => start(sure, true));
    }));
}

function rename(state: State, call: Call): State {
  const custom = override(state, "rename", call, reloadAll);
  if (custom) return custom;
  const file = currentFile(state);
  if (!file) throw new Error("no file selected");
  if (call.args.length > 0) return renameTo(state, file.path, resolved(state, call.args[0]));
  const right = file.isFolder ? "" : extension(file.name);
  return openPrompt(state, {
    mode: "rename",
    prefix: "rename: ",
    left: file.name.slice(0, file.name.length - right.length),
    right,
    completes: "file",
    stays: true,
    enter: (later, text) => renameTo(later, file.path, resolved(state, text)),
  });
}

function review(state: State, file: string, { pairs, problem }: Edited): State {
  if (problem) return fail(state, `bulk-rename: ${problem}; nothing changed, and the edit is kept for another try`);
  if (pairs.length === 0) return inform(request(state, "tasks.dropEdit", file), "no name was changed");
  const { cwd, host: { paths } } = state;
  const short = (path: string): string => showText(paths.parent(path) === cwd ? paths.name(path) : path);
  const asking = confirm(
    state,
    "rename",
    `rename ${plural(pairs.length, "item")}?`,
    (later) =>
      startTask(later, { kind: "rename", pairs, replace: false }, {
        title: `rename ${plural(pairs.length, "item")}`,
        awaited: true,
        then: (last, outcome) => outcome.errors.length > 0 ? last : request(unselected(last), "tasks.dropEdit", file),
      }),
  );
  const items = pairs.slice(0, 1000).map(([from, to]) => `${short(from)} -> ${short(to)}`);
  return { ...asking, menu: { header: "to be renamed", items, inColumns: false, chosen: -1 } };
}

function bulkRename(state: State, { context }: Call): State {
  const folder = state.cwd;
  const paths = selectedCount(state) > 0 ? selectedPaths(state) : shownPaths(state);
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
