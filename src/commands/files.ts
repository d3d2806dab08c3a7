import { resolved } from "../actions/expansion.ts";
import { reloadAll } from "../actions/loading.ts";
import { confirm } from "../actions/prompt.ts";
import { naming, requireHighlighted, requireTargets } from "../actions/targets.ts";
import { instant, startTask } from "../actions/tasks.ts";
import { currentFile } from "../state/folders.ts";
import { selectedCount, unselected } from "../state/selection.ts";
import type { State } from "../state/state.ts";
import { showText } from "../text/escape.ts";
import { changeMode } from "../text/mode.ts";
import { type Call, type Command, override } from "./command.ts";

function remove(state: State, call: Call): State {
  const custom = override(state, "delete", call, (later) => reloadAll(unselected(later)));
  if (custom) return custom;
  const sources = requireTargets(state);
  const { paths } = state.host;
  const elsewhere = sources.filter((path) => paths.parent(path) !== state.cwd).length;
  const isFolder = selectedCount(state) === 0 && currentFile(state)!.isFolder &&
    currentFile(state)!.details?.target === null;
  const what = sources.length > 1
    ? `${sources.length} items${elsewhere ? ` (${elsewhere} outside this folder)` : ""}`
    : elsewhere
    ? `'${sources[0]}' (outside this folder)`
    : `${naming(state, sources)}${isFolder ? " and all in it" : ""}`;
  const asking = confirm(state, "delete", `delete ${what} permanently?`, (later) => {
    return startTask(unselected(later), { kind: "delete", sources }, { title: `delete ${naming(state, sources)}` });
  });
  return sources.length > 1 ? withList(asking, "to be deleted", sources) : asking;
}

function withList(state: State, header: string, paths: readonly string[]): State {
  const items = paths.slice(0, 1000).map((path) => showText(path));
  return { ...state, menu: { header, items, inColumns: false, chosen: -1 } };
}

function chmod(state: State, { args: [mode, ...rest] }: Call): State {
  changeMode(0, mode, false);
  const sources = rest.length > 0 ? rest.map((arg) => resolved(state, arg)) : requireHighlighted(state);
  return startTask(state, { kind: "chmod", sources, mode }, {
    title: `chmod ${naming(state, sources)}`,
    awaited: true,
  });
}

const listing = true;
const added = true;

/** Making, changing and removing files. */
export const FILES: readonly Command[] = [
  { name: "delete", summary: "Remove the files permanently, after asking.", listing, run: remove },
  {
    name: "undo",
    keys: "U",
    summary: "Undo the last file operation.",
    added,
    run: (state) => instant(state, { kind: "undo" }, "undo"),
  },
  {
    name: "redo",
    keys: "<a-r>",
    summary: "Redo what was last undone.",
    added,
    run: (state) => instant(state, { kind: "redo" }, "redo"),
  },
  {
    name: "undo-forget",
    summary: "Drop the last operation from the journal, to reach the ones before it.",
    added,
    run: (state) => instant(state, { kind: "forget" }, "undo-forget"),
  },
  {
    name: "chmod",
    usage: "MODE [PATH...]",
    takes: "files",
    summary: "Change the permissions of the files, as in `644` or `u+x`.",
    listing,
    added,
    run: chmod,
  },
];
