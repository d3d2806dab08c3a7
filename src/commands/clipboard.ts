import { fail, inform, request } from "../state/effects.ts";
import { focus } from "../state/folders.ts";
import { enqueue } from "../state/queue.ts";
import { EMPTY_CLIPBOARD, targets, unselected } from "../state/selection.ts";
import type { Clipboard, Outcome } from "../state/services.ts";
import type { State } from "../state/state.ts";
import { plural } from "../text/format.ts";
import type { Call, Command } from "./command.ts";
import { store, withStored } from "./sharing.ts";
import { startTask } from "./tasks.ts";

/** The selection, or else the current file. Throws when there is neither. */
export function requireTargets(state: State): string[] {
  const paths = targets(state);
  if (paths.length === 0) throw new Error("no file selected");
  return paths;
}

/** `'name'` for one path, else how many there are. */
export function naming(state: State, paths: readonly string[]): string {
  return paths.length === 1 ? `'${state.host.paths.name(paths[0])}'` : plural(paths.length, "item");
}

/** Puts the cursor on the first file that a task made, if it is in the current folder. */
export function showMade(state: State, { made }: Outcome): State {
  const { paths } = state.host;
  let path = made.find((one) => one !== state.cwd && paths.contains(state.cwd, one));
  while (path && paths.parent(path) !== state.cwd && paths.parent(path) !== path) path = paths.parent(path);
  return path ? focus(state, state.cwd, paths.name(path)) : state;
}

function take(state: State, mode: Clipboard["mode"]): State {
  return store(state, { kind: "clipboard", clipboard: { mode, paths: new Set(requireTargets(state)) } }, unselected);
}

function pasteAs(state: State, link: "symlink" | "hardlink" | null): State {
  return withStored(state, ["clipboard"], (fresh) => {
    const { clipboard, cwd } = fresh;
    const sources = [...clipboard.paths];
    if (sources.length === 0) return fail(fresh, "paste: no files in clipboard");
    const kind = link ?? clipboard.mode;
    return startTask(fresh, { kind, sources, into: cwd }, {
      title: `${kind} ${naming(fresh, sources)} to ${cwd}`,
      awaited: link !== null,
      then(later, outcome) {
        if (link) return showMade(later, outcome);
        const moved = kind === "move" && outcome.errors.length + outcome.skipped === 0 && !outcome.cancelled;
        return moved ? store(later, { kind: "clipboard", clipboard: EMPTY_CLIPBOARD, ifStill: clipboard }) : later;
      },
    });
  });
}

/** Runs the person's own command of this name and then `after`, or gives null when there is none. */
export function override(
  state: State,
  name: string,
  { args, context }: Call,
  after: (state: State) => State,
): State | null {
  const body = state.commands.get(name);
  return body ? enqueue(state, [body, after], { ...context, args, times: 1, depth: context.depth + 1 }) : null;
}

function copyPath(state: State): State {
  const paths = requireTargets(state);
  const unfit = paths.find((path) => !path.isWellFormed() || paths.length > 1 && path.includes("\n"));
  if (unfit) throw new Error(`the clipboard holds lines of text, and this path is not one: ${unfit}`);
  return request(state, "copyText", paths.join("\n"), {
    done: (later) => inform(later, `sent ${plural(paths.length, "path")} to the terminal's clipboard`),
  });
}

const listing = true;
const added = true;

/** Copying and moving. */
export const CLIPBOARD: readonly Command[] = [
  {
    name: "copy",
    keys: "y",
    summary: "Note the files, to be copied.",
    listing,
    formerly: ["yank"],
    run: (state) => take(state, "copy"),
  },
  { name: "cut", keys: "d", summary: "Note the files, to be moved.", listing, run: (state) => take(state, "move") },
  {
    name: "paste",
    keys: "p",
    summary: "Copy or move the noted files here.",
    formerly: ["put"],
    run: (state, call) => override(state, "paste", call, (same) => same) ?? pasteAs(state, null),
  },
  {
    name: "clear",
    keys: "c",
    summary: "Forget the noted files.",
    run: (state) => store(state, { kind: "clipboard", clipboard: EMPTY_CLIPBOARD }),
  },
  {
    name: "paste-symlink",
    keys: "P",
    summary: "Make symbolic links to the noted files.",
    added,
    run: (state) => pasteAs(state, "symlink"),
  },
  {
    name: "paste-hardlink",
    summary: "Make hard links to the noted files.",
    added,
    run: (state) => pasteAs(state, "hardlink"),
  },
  {
    name: "copy-path",
    keys: "Y",
    summary: "Put the files' paths on the system clipboard.",
    listing,
    added,
    run: copyPath,
  },
];
