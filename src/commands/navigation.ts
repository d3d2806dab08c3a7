import { enterOr } from "../actions/archive_views.ts";
import { resolved } from "../actions/expansion.ts";
import { openFile } from "../actions/opening.ts";
import { changeFolder, goTo, reveal } from "../actions/places.ts";
import { quit } from "../actions/quitting.ts";
import {
  currentFile,
  focus,
  folderAt,
  here,
  indexOf,
  pathIn,
  placeAbove,
  placeBelow,
  placeOf,
  rowOf,
} from "../state/folders.ts";
import { whenListed } from "../state/queue.ts";
import { targets } from "../state/selection.ts";
import { currentArchive } from "../state/sources.ts";
import type { State } from "../state/state.ts";
import { ROOT } from "../text/path.ts";
import type { Call, Command } from "./command.ts";

function open(state: State, { args, context }: Call): State {
  const file = currentFile(state);
  if (!file) return state;
  if (file.isFolder) {
    const place = placeBelow(state, file.path);
    const unsure = place === file.path && folderAt(state, place).error !== "";
    return (unsure ? changeFolder : goTo)(state, place, { context });
  }
  if (state.flags["print-selection"] === "true" || state.flags["selection-path"]) {
    if (currentArchive(state)) throw new Error("a file inside an archive cannot be picked");
    return quit(state, targets(state));
  }
  const opens = (later: State): State => openFile(later, args, context);
  return state.commands.get("open")?.stock && !file.details?.error
    ? enterOr(state, file.path, context, opens)
    : opens(state);
}

function updir(state: State, { count, context }: Call): State {
  if (placeOf(state) === ROOT) return state;
  let above = placeAbove(state, placeOf(state));
  for (let left = count - 1; left > 0 && above.place !== ROOT; left--) above = placeAbove(state, above.place);
  return goTo(state, above.place, { context, name: above.name, keepsRow: true });
}

function select(state: State, { args, context }: Call): State {
  if (args[0] === "") throw new Error("the path is empty");
  const path = resolved(state, args[0]);
  if (state.view === null) return reveal(state, path, context);
  return whenListed(state, (later) => {
    const name = rowOf(later, path);
    const shown = name !== null && pathIn(later, here(later), name) === path && indexOf(later, here(later), name) >= 0;
    return shown ? focus(later, placeOf(later), name, true) : reveal(later, path, context);
  }, context);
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
    summary: "Enter the folder, or open the file.",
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
    run: select,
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
