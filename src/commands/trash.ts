// The trash: putting files in, looking through it, and taking them out or deleting them for good.

import { resolved } from "../actions/expansion.ts";
import { openPicker } from "../actions/picker.ts";
import { confirm } from "../actions/prompt.ts";
import { naming, requireHighlighted, unhighlighted } from "../actions/targets.ts";
import { instant, startTask } from "../actions/tasks.ts";
import { openView } from "../actions/views.ts";
import { ask, fail, inform } from "../state/effects.ts";
import { currentFile, currentView, here } from "../state/folders.ts";
import type { State } from "../state/state.ts";
import type { Trashed } from "../state/task_services.ts";
import { plural } from "../text/format.ts";
import { abbreviateHome, ROOT } from "../text/path.ts";
import type { Call, Command } from "./command.ts";

function inTrashView(state: State): boolean {
  return currentView(state)?.source.kind === "trash";
}

/** The highlighted rows of the trash's view. What is selected elsewhere is none of its business. */
function highlightedEntries(state: State): string[] {
  const entries = new Set(here(state).contents?.paths?.values());
  const chosen = requireHighlighted(state).filter((path) => entries.has(path));
  const current = currentFile(state);
  if (chosen.length === 0 && !current) throw new Error("no file selected");
  return chosen.length > 0 ? chosen : [current!.path];
}

/** Goes on with what is in the trash, unless that is nothing. */
function withEntries(state: State, then: (state: State, entries: readonly Trashed[]) => State): State {
  return ask(state, "tasks.readTrash", null, (later, { entries, problems }) => {
    const told = problems.reduce(fail, later);
    if (entries.length > 0) return then(told, entries);
    return problems.length > 0 ? told : inform(told, "the trash is empty");
  }, { subject: "the trash" });
}

function restore(state: State): State {
  if (inTrashView(state)) {
    return instant(unhighlighted(state), { kind: "restore", sources: highlightedEntries(state) }, "restore");
  }
  return withEntries(state, (later, entries) => {
    const { home, paths } = later.host;
    const rows = entries.map(({ path, origin, deleted }) => ({
      text: `${deleted.replace("T", " ") || "(no record)"}  ${abbreviateHome(origin || path, home, paths)}`,
      value: path,
    }));
    return openPicker(later, {
      title: "trash: Enter restores, Esc closes",
      rows: () => rows,
      choose: (last, item) => item ? instant(last, { kind: "restore", sources: [item.value] }, "restore") : last,
    });
  });
}

function purge(state: State, sources: readonly string[], question: string): State {
  return confirm(state, "delete", question, (later) => {
    return startTask(unhighlighted(later), { kind: "purge", sources }, { title: `delete ${naming(state, sources)}` });
  });
}

function trash(state: State, { args }: Call): State {
  if (args.length === 0 && inTrashView(state)) {
    const sources = highlightedEntries(state);
    return purge(state, sources, `delete ${naming(state, sources)} from the trash permanently?`);
  }
  const sources = args.length > 0 ? args.map((arg) => resolved(state, arg)) : requireHighlighted(state);
  const title = `trash ${naming(state, sources)}`;
  return startTask(args.length > 0 ? state : unhighlighted(state), { kind: "trash", sources }, {
    title,
    awaited: true,
  });
}

function empty(state: State): State {
  return withEntries(state, (later, entries) => {
    const question = `empty the trash, deleting ${plural(entries.length, "item")} permanently?`;
    return purge(later, entries.map(({ path }) => path), question);
  });
}

function view(state: State, { context }: Call): State {
  const opened = inTrashView(state) ? state : openView(state, { kind: "trash" }, ROOT, context);
  return inform(opened, "trash-restore (gr) puts files back; trash-empty deletes them all");
}

const listing = true;
const added = true;

/** The trash. */
export const TRASH: readonly Command[] = [
  {
    name: "trash",
    keys: "D",
    usage: "[PATH...]",
    takes: "files",
    summary: "Move the files to the trash. In its view, delete them for good, after asking.",
    listing,
    added,
    run: trash,
  },
  { name: "trash-view", keys: "gD", summary: "Show the trash like a folder.", added, run: view },
  {
    name: "trash-restore",
    keys: "gr",
    summary: "Pick a file in the trash and put it back. In its view, put the files back.",
    listing,
    added,
    run: restore,
  },
  { name: "trash-empty", summary: "Delete all that is in the trash for good, after asking.", added, run: empty },
];
