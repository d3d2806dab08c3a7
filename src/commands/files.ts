import { resolved } from "../actions/expansion.ts";
import { reloadAll } from "../actions/loading.ts";
import { openPicker } from "../actions/picker.ts";
import { confirm } from "../actions/prompt.ts";
import { naming, requireTargets, showMade } from "../actions/targets.ts";
import { startTask } from "../actions/tasks.ts";
import { ask, inform } from "../state/effects.ts";
import { currentFile } from "../state/folders.ts";
import { selectedCount, unselected } from "../state/selection.ts";
import type { State } from "../state/state.ts";
import type { Operation } from "../state/task_services.ts";
import { showText } from "../text/escape.ts";
import { changeMode } from "../text/mode.ts";
import { abbreviateHome } from "../text/path.ts";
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

function restore(state: State): State {
  return ask(state, "tasks.listTrash", null, (later, trashed) => {
    if (trashed.length === 0) return inform(later, "the trash is empty");
    const { home, paths } = later.host;
    const rows = trashed.map(({ path, origin, deleted }) => ({
      text: `${deleted.replace("T", " ")}  ${abbreviateHome(origin, home, paths)}`,
      value: path,
    }));
    return openPicker(later, {
      title: "trash: Enter restores, Esc closes",
      rows: () => rows,
      choose: (last, item) => item ? instant(last, { kind: "restore", sources: [item.value] }, "restore") : last,
    });
  }, { subject: "the trash" });
}

function instant(state: State, operation: Operation, title: string): State {
  return startTask(state, operation, { title, awaited: true, then: showMade });
}

function create(kind: "mkdir" | "touch"): Command["run"] {
  return (state, { args }) => {
    const sources = args.map((arg) => resolved(state, arg));
    return instant(state, { kind, sources }, `${kind} ${naming(state, sources)}`);
  };
}

function chmod(state: State, { args: [mode, ...rest] }: Call): State {
  changeMode(0, mode, false);
  const sources = rest.length > 0 ? rest.map((arg) => resolved(state, arg)) : requireTargets(state);
  return startTask(state, { kind: "chmod", sources, mode }, {
    title: `chmod ${naming(state, sources)}`,
    awaited: true,
  });
}

function trash(state: State, { args }: Call): State {
  const sources = args.length > 0 ? args.map((arg) => resolved(state, arg)) : requireTargets(state);
  const title = `trash ${naming(state, sources)}`;
  return startTask(args.length > 0 ? state : unselected(state), { kind: "trash", sources }, { title, awaited: true });
}

function extract(state: State, { args }: Call): State {
  const sources = requireTargets(state);
  const operation = { kind: "extract", sources, into: resolved(state, args[0] ?? ".") } as const;
  return startTask(unselected(state), operation, { title: `extract ${naming(state, sources)}` });
}

function compress(state: State, { args }: Call): State {
  const sources = requireTargets(state);
  const name = args[0] ?? `${state.host.paths.name(sources.length === 1 ? sources[0] : state.cwd)}.zip`;
  const operation = { kind: "compress", sources, archive: resolved(state, name) } as const;
  return startTask(unselected(state), operation, { title: `compress ${naming(state, sources)}` });
}

const listing = true;
const added = true;

/** Making, changing and removing files. */
export const FILES: readonly Command[] = [
  { name: "delete", summary: "Remove the files permanently, after asking.", listing, run: remove },
  {
    name: "trash",
    keys: "D",
    usage: "[PATH...]",
    takes: "files",
    summary: "Move the files to the trash.",
    listing,
    added,
    run: trash,
  },
  { name: "trash-restore", keys: "gr", summary: "Pick a file in the trash and put it back.", added, run: restore },
  {
    name: "undo",
    keys: "U",
    summary: "Take back the last file operation.",
    added,
    run: (state) => instant(state, { kind: "undo" }, "undo"),
  },
  {
    name: "redo",
    keys: "<a-r>",
    summary: "Repeat what was last undone.",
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
    name: "mkdir",
    usage: "PATH",
    takes: "folders",
    summary: "Make a folder, and its parents.",
    added,
    run: create("mkdir"),
  },
  {
    name: "touch",
    usage: "PATH",
    takes: "files",
    summary: "Make an empty file, or set a file's times to now.",
    added,
    run: create("touch"),
  },
  {
    name: "chmod",
    usage: "MODE [PATH...]",
    takes: "files",
    summary: "Change the files' mode, as in `644` or `u+x`.",
    listing,
    added,
    run: chmod,
  },
  {
    name: "extract",
    keys: "X",
    usage: "[FOLDER]",
    takes: "folders",
    summary: "Unpack zip, tar and tar.gz archives, by default here.",
    listing,
    added,
    run: extract,
  },
  {
    name: "compress",
    usage: "[ARCHIVE]",
    takes: "files",
    summary: "Pack the files into a zip, tar or tar.gz archive, by default a zip.",
    listing,
    added,
    run: compress,
  },
];
