import { closePrompt, openPrompt } from "../actions/prompt.ts";
import { compileFilter } from "../state/arrange.ts";
import { fail } from "../state/effects.ts";
import { currentFile, focus, folderAt, here, lengthOf, placed, siftingOf, withFolder } from "../state/folders.ts";
import { allNames } from "../state/listing.ts";
import { whenListed } from "../state/queue.ts";
import type { Lookup, State } from "../state/state.ts";
import { moveTo } from "../actions/cursor.ts";
import { matcher, type Method } from "../text/match.ts";
import { messageOf } from "../text/thrown.ts";
import type { Call, Command } from "./command.ts";

/** Up to `most` rows that match, in the order in which a search from the cursor meets them. */
function matches(state: State, { pattern, backward }: Lookup, method: Method, most: number, wraps: boolean): number[] {
  const folder = here(state);
  const length = lengthOf(folder);
  const compiled = matcher(pattern, method, state.options);
  if (length === 0) return [];
  const names = allNames(folder.contents!.listing, compiled.ignoreCase, compiled.ignoreDiacritics);
  const found: number[] = [];
  for (let step = 1; step <= length && found.length < most; step++) {
    const at = folder.index + (backward ? -step : step);
    if (!wraps && (at < 0 || at >= length)) break;
    if (compiled.test(names[folder.contents!.order[(at + length) % length]])) found.push((at + length) % length);
  }
  return found;
}

function seek(state: State, lookup: Lookup, method: Method, count: number = 1): State {
  const { wrapscan } = state.options;
  const found = matches(state, lookup, method, count, wrapscan);
  if (found.length === 0) return state;
  return moveTo(state, found[wrapscan ? (count - 1) % found.length : found.length - 1]);
}

const findMethod = (state: State): Method => state.options.anchorfind ? "prefix" : "text";
const searchMethod = (state: State): Method => state.options.searchmethod as Method;

function findTyped(state: State, character: string, backward: boolean): State {
  const find = { pattern: state.prompt!.left + character, backward };
  const { findlen, wrapscan } = state.options;
  const all = matches(state, find, findMethod(state), 2, true);
  if (findlen === 0 ? all.length > 1 : [...find.pattern].length < findlen) {
    return { ...state, prompt: { ...state.prompt!, left: find.pattern } };
  }
  const found = findlen === 0 ? all : matches(state, find, findMethod(state), 1, wrapscan);
  const closed = { ...closePrompt(state), find };
  return found.length > 0 ? moveTo(closed, found[0]) : fail(closed, `find: pattern not found: ${find.pattern}`);
}

function openFind(state: State, backward: boolean): State {
  return openPrompt(state, {
    mode: "find",
    prefix: backward ? "find-back: " : "find: ",
    typed: (later, character) => findTyped(later, character, backward),
    enter: (later, pattern) =>
      seek({ ...later, find: { pattern, backward } }, { pattern, backward }, findMethod(later)),
  });
}

function runSearch(state: State, search: Lookup): State {
  try {
    return seek({ ...state, search }, search, searchMethod(state));
  } catch (error) {
    return fail(state, `search: ${messageOf(error)}`);
  }
}

function openSearch(state: State, backward: boolean, { args }: Call): State {
  if (args[0]) return runSearch(state, { pattern: args[0], backward });
  const { path, index, row } = here(state);
  const back = (later: State): State =>
    later.options.incsearch ? withFolder(later, placed(later, folderAt(later, path), index, row)) : later;
  return openPrompt(state, {
    mode: "search",
    prefix: backward ? "?" : "/",
    enter: (later, pattern) => runSearch(back(later), { pattern, backward }),
    cancelled: back,
    changed(later, pattern) {
      try {
        return later.options.incsearch && pattern
          ? seek(back(later), { pattern, backward }, searchMethod(later))
          : back(later);
      } catch {
        // A pattern that is still being typed is often malformed.
        return back(later);
      }
    },
  });
}

function setFilter(state: State, words: readonly string[]): State {
  const folder = { ...here(state), filter: words.filter(Boolean) };
  compileFilter(siftingOf(state, folder));
  // The error may be that of the old filter, under a `filtermethod` that has changed since.
  return withFolder(state, folder.error ? { ...folder, stale: "force", urgent: true } : folder);
}

function openFilter(state: State, { args }: Call): State {
  const { filter } = here(state);
  const name = currentFile(state)?.name;
  const apply = (later: State, text: string, loud: boolean): State => {
    try {
      return setFilter(later, text.split(" "));
    } catch (error) {
      return loud ? fail(later, `filter: ${messageOf(error)}`) : later;
    }
  };
  return openPrompt(state, {
    mode: "filter",
    prefix: "filter: ",
    left: (args.length > 0 ? args : filter).join(" "),
    takesEmpty: true,
    stays: true,
    enter: (later, text) => apply(later, text, true),
    changed: (later, text) => later.options.incfilter ? apply(later, text, false) : later,
    cancelled(later) {
      const restored = withFolder(later, { ...here(later), filter });
      return name ? whenListed(restored, (last) => focus(last, last.cwd, name)) : restored;
    },
  });
}

function again(name: string, keys: string, summary: string, which: "find" | "search", reverse: boolean): Command {
  const run = (state: State, { count }: Call): State => {
    const lookup = { pattern: state[which].pattern, backward: state[which].backward !== reverse };
    return seek(state, lookup, (which === "find" ? findMethod : searchMethod)(state), count);
  };
  return { name, keys, summary, listing, run };
}

const listing = true;

/** Finding and filtering by name. */
export const SEARCHING: readonly Command[] = [
  {
    name: "find",
    keys: "f",
    summary: "Jump to a name by its first letter.",
    listing,
    run: (state) => openFind(state, false),
  },
  {
    name: "find-back",
    keys: "F",
    summary: "Jump back to a name by its first letter.",
    listing,
    run: (state) => openFind(state, true),
  },
  again("find-next", ";", "Repeat the last find.", "find", false),
  again("find-prev", ",", "Repeat the last find the other way.", "find", true),
  {
    name: "search",
    keys: "/",
    usage: "[PATTERN]",
    summary: "Search the names below the cursor.",
    listing,
    run: (state, call) => openSearch(state, false, call),
  },
  {
    name: "search-back",
    keys: "?",
    usage: "[PATTERN]",
    summary: "Search the names above the cursor.",
    listing,
    run: (state, call) => openSearch(state, true, call),
  },
  again("search-next", "n", "Repeat the last search.", "search", false),
  again("search-prev", "N", "Repeat the last search the other way.", "search", true),
  {
    name: "filter",
    usage: "[PATTERN...]",
    summary: "Read patterns and show only the names that match.",
    listing,
    run: openFilter,
  },
  {
    name: "setfilter",
    usage: "[PATTERN...]",
    summary: "Show only the names that match; `!` before a pattern negates it.",
    run: (state, { args }) => setFilter(state, args),
  },
];
