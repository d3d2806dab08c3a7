// What `set` does.

import type { Statement } from "../lang/ast.ts";
import { expand } from "../lang/words.ts";
import { ask, fail, noted } from "../state/effects.ts";
import { currentFile, folderAt, isArranged, optionsAt, withFolder } from "../state/folders.ts";
import type { Options } from "../state/options.ts";
import { checkLocal, readSetting } from "../state/settings.ts";
import type { State } from "../state/state.ts";
import { messageOf } from "../text/thrown.ts";
import { compileRuler } from "../view/ruler.ts";
import { refit } from "./cursor.ts";
import { homeExpander, resolved, scopeOf } from "./expansion.ts";
import { shownFolders } from "./loading.ts";
import { alignParents } from "./places.ts";
import { withStockCommands } from "./stock.ts";
import { followSortby } from "./views.ts";

function loadRuler(state: State, path: string): State {
  // The old template goes in any case, since it may not show the message that says why the new one is refused.
  state = { ...state, ruler: null };
  if (path === "") return state;
  const file = state.host.paths.resolve(state.host.configFolders[1], path);
  return ask(state, "store.readConfigs", [file], (later, [read]) => {
    if (!read) return fail(later, `rulerfile: ${file}: no such file or directory`);
    if ("error" in read) return fail(later, `rulerfile: ${read.error}`);
    try {
      return { ...later, ruler: compileRuler(read.text) };
    } catch (error) {
      return fail(later, `${file}: ${messageOf(error)}`);
    }
  });
}

/** Holds the cursors on screen to their files through a change of order. Those off screen keep their line, as in lf. */
function pinCursors(state: State): State {
  const file = currentFile(state);
  for (const place of [...shownFolders(state), ...file?.isFolder ? [file.path] : []]) {
    const folder = folderAt(state, place);
    const name = currentFile(state, folder)?.name;
    if (name && folder.wanted === null && !isArranged(state, folder)) {
      state = withFolder(state, { ...folder, wanted: name });
    }
  }
  return state;
}

function afterChange(state: State, changes: Partial<Options>): State {
  if (changes.shell) return withStockCommands(state, false);
  if (changes.rulerfile !== undefined) return loadRuler(state, changes.rulerfile);
  if (changes.watch) return noted(state, "watchWasSet", "yes");
  if (changes.sortby) return pinCursors(followSortby(state));
  if ("reverse" in changes || "dirfirst" in changes) return pinCursors(state);
  if (changes.ratios || "preview" in changes || "hidden" in changes || changes.hiddenfiles) return alignParents(state);
  return "drawbox" in changes || changes.borderstyle ? refit(state) : state;
}

/** Carries out `set` or `setlocal`. Throws with the reason when it is wrong. */
export function applySet(state: State, { folder, name, values }: Statement & { kind: "set" }): State {
  const expandPath = homeExpander(state.host);
  if (folder) {
    const path = resolved(state, expandPath(expand(folder, scopeOf(state))));
    const setting = readSetting(name, values, optionsAt(state, path), expandPath);
    checkLocal(name, setting);
    const localOptions = state.localOptions.with(path, { ...state.localOptions.get(path), ...setting.changes });
    return pinCursors({ ...state, localOptions });
  }
  const { changes, user } = readSetting(name, values, state.options, expandPath);
  if (user) return { ...state, userOptions: state.userOptions.with(user[0], user[1]) };
  // Setting the same list again must not look like a change that needs every folder sifted.
  if (changes.hiddenfiles?.join("\0") === state.options.hiddenfiles.join("\0")) return state;
  return afterChange({ ...state, options: { ...state.options, ...changes } }, changes);
}
