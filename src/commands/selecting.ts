import { resolved } from "../actions/expansion.ts";
import { ask, fail } from "../state/effects.ts";
import { currentFile, here, placed, shownNames, visualNames, withFolder } from "../state/folders.ts";
import { enqueue } from "../state/queue.ts";
import { changeSelection, selectRows, unselected } from "../state/selection.ts";
import type { State } from "../state/state.ts";
import { globPattern } from "../text/match.ts";
import type { Call, Command } from "./command.ts";

function togglePath(state: State, path: string): State {
  const { paths } = state.host;
  return ask(state, "folders.inspect", { path, follow: false }, (later, stat) => {
    if (!stat) return fail(later, `toggle: ${path}: no such file or directory`);
    return changeSelection(later, paths.parent(path), [paths.name(path)], "toggle");
  }, { subject: path });
}

function toggle(state: State, { args, context }: Call): State {
  if (args.length > 0) {
    return enqueue(
      state,
      args.map((arg) => (later) => togglePath(later, resolved(state, arg))),
      context,
    );
  }
  const file = currentFile(state);
  return file ? selectRows(state, [file.name], "toggle") : state;
}

function selectGlob(state: State, glob: string, to: boolean): State {
  const pattern = globPattern(glob.normalize(), state.host.paths.separator);
  const names = shownNames(state).filter((name) => pattern.test(name.normalize()));
  if (names.length === 0) throw new Error(`pattern not found: ${glob}`);
  return selectRows(state, names, to);
}

function endVisual(state: State, to: boolean | null): State {
  const folder = here(state);
  const changed = to === null ? state : selectRows(state, visualNames(folder), to);
  return withFolder(changed, { ...folder, anchor: -1, wraps: 0 });
}

function otherEnd(state: State): State {
  const folder = here(state);
  if (folder.anchor < 0) return state;
  return withFolder(state, { ...placed(state, folder, folder.anchor), anchor: folder.index, wraps: -folder.wraps });
}

const listing = true;

/** Selecting files. */
export const SELECTING: readonly Command[] = [
  {
    name: "toggle",
    usage: "[PATH...]",
    takes: "files",
    summary: "Select or unselect the current file, or the given ones.",
    listing,
    run: toggle,
  },
  {
    name: "invert",
    keys: "n:v",
    summary: "Select all in the folder, or invert the selection.",
    listing,
    run: (state) => selectRows(state, shownNames(state), "toggle"),
  },
  {
    name: "invert-below",
    summary: "Toggle the current file and every file below it.",
    listing,
    added: true,
    run: (state) => selectRows(state, shownNames(state, here(state).index), "toggle"),
  },
  {
    name: "unselect",
    keys: "u",
    summary: "Unselect everything, in all folders.",
    formerly: ["unmark"],
    run: unselected,
  },
  {
    name: "glob-select",
    usage: "GLOB",
    summary: "Select the files that match.",
    listing,
    run: (state, { args }) => selectGlob(state, args[0], true),
  },
  {
    name: "glob-unselect",
    usage: "GLOB",
    summary: "Unselect the files that match.",
    listing,
    run: (state, { args }) => selectGlob(state, args[0], false),
  },
  {
    name: "visual",
    keys: "n:V",
    summary: "Begin a visual range at the cursor.",
    listing,
    run: (state) => withFolder(state, { ...here(state), anchor: here(state).index, wraps: 0 }),
  },
  { name: "visual-accept", keys: "v:V", summary: "Select the range.", listing, run: (state) => endVisual(state, true) },
  { name: "visual-unselect", summary: "Unselect the range.", listing, run: (state) => endVisual(state, false) },
  { name: "visual-discard", keys: "v:<esc>", summary: "Drop the range.", run: (state) => endVisual(state, null) },
  { name: "visual-change", keys: "v:o", summary: "Go to the other end of the range.", listing, run: otherEnd },
];
