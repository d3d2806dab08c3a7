import { pasteInto } from "../actions/pasting.ts";
import { store, withStored } from "../actions/sharing.ts";
import { requireTargets, showMade } from "../actions/targets.ts";
import { fail, request } from "../state/effects.ts";
import { EMPTY_CLIPBOARD, unselected } from "../state/selection.ts";
import type { State } from "../state/state.ts";
import type { Clipboard } from "../state/store_services.ts";
import { type Command, override } from "./command.ts";

function take(state: State, mode: Clipboard["mode"]): State {
  const clipboard = { mode, paths: new Set(requireTargets(state)) };
  return store(state, { kind: "clipboard", clipboard }, (later) => request(unselected(later), "tasks.prepare", null));
}

function pasteAs(state: State, link: "symlink" | "hardlink" | null): State {
  return withStored(state, ["clipboard"], (fresh) => {
    const { clipboard, cwd } = fresh;
    const sources = [...clipboard.paths];
    if (sources.length === 0) return fail(fresh, "paste: no files in clipboard");
    const kind = link ?? clipboard.mode;
    return pasteInto(fresh, kind, sources, cwd, (later, outcome) => {
      if (link) return showMade(later, outcome);
      const moved = kind === "move" && outcome.errors.length + outcome.skipped === 0 && !outcome.cancelled;
      return moved ? store(later, { kind: "clipboard", clipboard: EMPTY_CLIPBOARD, ifStill: clipboard }) : later;
    });
  });
}

const listing = true;
const added = true;

/** Copying and moving. */
export const CLIPBOARD: readonly Command[] = [
  {
    name: "copy",
    keys: "y",
    summary: "Copy the files; `paste` puts the copies in a folder.",
    listing,
    formerly: ["yank"],
    run: (state) => take(state, "copy"),
  },
  {
    name: "cut",
    keys: "d",
    summary: "Cut the files; `paste` moves them to a folder.",
    listing,
    run: (state) => take(state, "move"),
  },
  {
    name: "paste",
    keys: "p",
    summary: "Paste the copied or cut files here.",
    formerly: ["put"],
    run: (state, call) => override(state, "paste", call, (same) => same) ?? pasteAs(state, null),
  },
  {
    name: "clear",
    keys: "c",
    summary: "Cancel the copy or cut.",
    run: (state) => store(state, { kind: "clipboard", clipboard: EMPTY_CLIPBOARD }),
  },
  {
    name: "paste-symlink",
    keys: "P",
    summary: "Paste symbolic links to the copied files.",
    added,
    run: (state) => pasteAs(state, "symlink"),
  },
  {
    name: "paste-hardlink",
    summary: "Paste hard links to the copied files.",
    added,
    run: (state) => pasteAs(state, "hardlink"),
  },
];
