import { resolved } from "../actions/expansion.ts";
import { changeFolder } from "../actions/places.ts";
import { askKey } from "../actions/prompt.ts";
import { allMarks, store, withStored } from "../actions/sharing.ts";
import { requireTargets } from "../actions/targets.ts";
import { fail } from "../state/effects.ts";
import type { State } from "../state/state.ts";
import { showText } from "../text/escape.ts";
import { tabTable } from "../text/format.ts";
import { expandHome } from "../text/path.ts";
import { width } from "../text/width.ts";
import type { Call, Command } from "./command.ts";

function isTemporary(state: State, key: string): boolean {
  return key === "'" || state.options.tempmarks.includes(key);
}

function setMark(state: State, key: string, path: string | null): State {
  if (isTemporary(state, key) && (path !== null || state.tempMarks.has(key))) {
    return { ...state, tempMarks: state.tempMarks.with(key, path ?? undefined) };
  }
  return store({ ...state, tempMarks: state.tempMarks.with(key, undefined) }, { kind: "mark", key, path });
}

function chooseMark(state: State, name: string, use: (state: State, key: string, path: string) => State): State {
  return withStored(state, ["marks"], (fresh) => {
    const marks = allMarks(fresh);
    const asking = askKey(fresh, "mark", `${name}: `, (later, key) => {
      const path = new Map(marks).get(key);
      return path === undefined ? fail(later, `${name}: no such mark`) : use(later, key, path);
    });
    const [header, ...items] = tabTable(
      [["mark", "path"], ...marks.map((mark) => mark.map(showText))],
      state.options.tabstop,
    );
    return { ...asking, menu: { header, items, inColumns: false, chosen: -1 } };
  });
}

function tag(state: State, { args }: Call, toggle: boolean): State {
  const text = args[0] ?? "*";
  if (width(text) !== 1 || showText(text) !== text) throw new Error("tag should be single width character");
  return store(state, { kind: "tag", paths: requireTargets(state), tag: text, toggle });
}

/** Marks and tags. */
export const MARKS: readonly Command[] = [
  {
    name: "mark-save",
    keys: "m",
    summary: "Bookmark the folder under the next key.",
    run: (state) => askKey(state, "mark", "mark-save: ", (later, key) => setMark(later, key, later.cwd)),
  },
  {
    name: "mark-load",
    keys: "'",
    summary: "Go to the bookmark of the next key; `'` is the folder before the last jump.",
    run: (state, { context }) => {
      return chooseMark(state, "mark-load", (later, _, path) => {
        return changeFolder(later, resolved(later, expandHome(path, later.host.home, later.host.paths)), {
          context,
          marks: true,
        });
      });
    },
  },
  {
    name: "mark-remove",
    keys: '"',
    summary: "Remove the bookmark of the next key.",
    run: (state) => chooseMark(state, "mark-remove", (later, key) => setMark(later, key, null)),
  },
  {
    name: "tag",
    usage: "[CHARACTER]",
    summary: "Tag the files, by default with `*`.",
    listing: true,
    run: (state, call) => tag(state, call, false),
  },
  {
    name: "tag-toggle",
    keys: "t",
    usage: "[CHARACTER]",
    summary: "Tag the files that have no tag, and untag the others.",
    listing: true,
    run: (state, call) => tag(state, call, true),
  },
  {
    name: "sync",
    summary: "Read the shared clipboard, marks and tags again.",
    quiet: true,
    run: (state) => withStored(state, ["clipboard", "marks", "tags"], (same) => same),
  },
];
