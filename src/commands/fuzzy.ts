import { openPicker } from "../actions/picker.ts";
import { changeFolder, reveal } from "../actions/places.ts";
import { cancelPrompt } from "../actions/prompt.ts";
import { openPaths } from "../actions/views.ts";
import { ask, request } from "../state/effects.ts";
import { optionsAt } from "../state/folders.ts";
import type { Found, PickerItem } from "../state/search_services.ts";
import type { State } from "../state/state.ts";
import type { Call, Command } from "./command.ts";

function search(state: State, title: string, root: string | null, go: (state: State, path: string) => State): State {
  const end = (later: State): State => request(later, "search.fuzzyQuery", null);
  const take = (later: State, item: PickerItem | undefined): State => item ? go(end(later), item.value) : end(later);
  const show = (later: State, found: Found | null): State => {
    const { picker, prompt } = later;
    if (!found || picker?.title !== title || prompt!.left + prompt!.right !== found.query) return later;
    const note = `${found.matches}/${found.total}${found.walking ? "..." : ""}`;
    return { ...later, picker: { ...picker, items: found.items, note } };
  };
  const opened = openPicker(state, {
    title,
    changed: (later, text) => request(later, "search.fuzzyQuery", { text, final: false }, { done: show }),
    cancelled: end,
    choose(later, item, text, index) {
      if (index > 0) return take(later, item);
      // Keys may have come faster than results, so the first row is asked for once more.
      const final = item === undefined || item.query !== text;
      if (!final) return take(later, item);
      return ask(later, "search.fuzzyQuery", { text, final }, (last, found) => take(last, found?.items[0]), {
        subject: title,
      });
    },
  });
  const { hidden, hiddenfiles } = optionsAt(state, state.cwd);
  return request({ ...opened, picker: { ...opened.picker!, previews: true } }, "search.fuzzy", {
    root,
    hidden,
    hiddenfiles,
  }, { report: show });
}

function viewMatches(state: State, { context }: Call): State {
  const { picker, prompt } = state;
  if (!prompt || !picker?.previews) return state;
  const query = { text: prompt.left + prompt.right, final: true };
  return ask(state, "search.fuzzyMatches", query, (later, paths) => {
    if (!paths || paths.length === 0) return later;
    return openPaths(cancelPrompt(later), paths, context);
  }, { subject: picker.title });
}

/** Fuzzy searching. */
export const FUZZY: readonly Command[] = [
  {
    name: "fuzzy-find",
    keys: "gf",
    summary: "Search the tree below the folder as you type, and jump to a file.",
    added: true,
    run: (state, { context }) =>
      search(state, "find; Ctrl+V lists all", state.cwd, (later, path) => reveal(later, path, context)),
  },
  {
    name: "fuzzy-view",
    keys: "c:<c-v>",
    summary: "In a fuzzy search, show all the matches like a folder.",
    added: true,
    run: viewMatches,
  },
  {
    name: "fuzzy-jump",
    keys: "gz",
    summary: "Search the visited folders, the most used first, and go to one.",
    added: true,
    run: (state, { context }) => {
      return search(state, "fuzzy-jump", null, (later, path) => changeFolder(later, path, { context, marks: true }));
    },
  },
];
