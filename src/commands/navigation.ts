import { resolved } from "../actions/expansion.ts";
import { openFile } from "../actions/opening.ts";
import { changeFolder, goTo, reveal } from "../actions/places.ts";
import { quit } from "../actions/quitting.ts";
import { currentFile, folderAt } from "../state/folders.ts";
import { targets } from "../state/selection.ts";
import type { State } from "../state/state.ts";
import { ROOT } from "../text/path.ts";
import type { Call, Command } from "./command.ts";

function open(state: State, { args, context }: Call): State {
  const file = currentFile(state);
  if (!file) return state;
  if (file.isFolder) return (folderAt(state, file.path).error ? changeFolder : goTo)(state, file.path, { context });
  if (state.flags["print-selection"] === "true" || state.flags["selection-path"]) return quit(state, targets(state));
  return openFile(state, args, context);
}

function updir(state: State, { count, context }: Call): State {
  const { paths } = state.host;
  let below = state.cwd;
  for (let left = count - 1; left > 0 && paths.parent(below) !== ROOT; left--) below = paths.parent(below);
  return state.cwd === ROOT ? state : goTo(state, paths.parent(below), { context, name: paths.name(below) });
}

function jump(state: State, distance: number, { context }: Call): State {
  const { list } = state.jumps;
  const index = Math.max(0, Math.min(list.length - 1, state.jumps.index + distance));
  // The place in the list moves even when the folder is gone, so that the next jump gets past it.
  const jumps = { list, index };
  return changeFolder({ ...state, jumps }, list[index], { context, jumps });
}

/** Going from folder to folder. */
export const NAVIGATION: readonly Command[] = [
  { name: "updir", keys: "h <left>", summary: "Go to the parent folder.", run: updir },
  {
    name: "open",
    keys: "l <right>",
    usage: "[ARG...]",
    takes: "files",
    summary: "Enter the folder, or open the file with the `open` command.",
    formerly: ["open-file"],
    listing: true,
    run: open,
  },
  {
    name: "cd",
    usage: "[FOLDER]",
    takes: "folders",
    summary: "Go to a folder, by default the home folder.",
    run: (state, { args, context }) => {
      return changeFolder(state, resolved(state, args[0] ?? state.host.home), { context, marks: true });
    },
  },
  {
    name: "select",
    usage: "PATH",
    takes: "files",
    summary: "Put the cursor on a file, in whichever folder it is.",
    run: (state, { args, context }) => reveal(state, resolved(state, args[0]), context),
  },
  {
    name: "jump-prev",
    keys: "[",
    summary: "Go back in the list of visited folders.",
    run: (state, call) => jump(state, -call.count, call),
  },
  {
    name: "jump-next",
    keys: "]",
    summary: "Go forward in the list of visited folders.",
    run: (state, call) => jump(state, call.count, call),
  },
];
