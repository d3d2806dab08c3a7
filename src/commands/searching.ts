import { moveTo } from "../actions/cursor.ts";
import { matches, openFilter, openSearch, search, searchFor, seek, setFilter } from "../actions/lookups.ts";
import { closePrompt, openPrompt } from "../actions/prompt.ts";
import { fail } from "../state/effects.ts";
import { here } from "../state/folders.ts";
import type { Lookup, State } from "../state/state.ts";
import type { Method } from "../text/match.ts";
import type { Call, Command } from "./command.ts";

const findMethod = (state: State): Method => state.options.anchorfind ? "prefix" : "text";

function notFound(state: State): State {
  return fail(state, `find: pattern not found: ${state.find.pattern}`);
}

function runFind(state: State, find: Lookup): State {
  const moved = seek({ ...state, find }, find, findMethod(state));
  return here(moved).index === here(state).index ? notFound(moved) : moved;
}

function findTyped(state: State, character: string, backward: boolean): State {
  const find = { pattern: state.prompt!.left + character, backward };
  const { findlen } = state.options;
  const found = findlen === 0 ? matches(state, find, findMethod(state), 2, true) : [];
  if (findlen === 0 ? found.length > 1 : [...find.pattern].length < findlen) {
    return { ...state, find, prompt: { ...state.prompt!, left: find.pattern } };
  }
  const closed = { ...closePrompt(state), find };
  if (findlen > 0) return runFind(closed, find);
  return found.length > 0 ? moveTo(closed, found[0]) : notFound(closed);
}

function openFind(state: State, backward: boolean): State {
  return openPrompt({ ...state, find: { ...state.find, backward } }, {
    mode: "find",
    prefix: backward ? "find-back: " : "find: ",
    typed: (later, character) => findTyped(later, character, backward),
    enter: (later, pattern) => runFind(later, { pattern, backward }),
  });
}

function beginSearch(state: State, backward: boolean, { args }: Call): State {
  return args[0] ? searchFor(state, { pattern: args[0], backward }) : openSearch(state, backward);
}

function beginFilter(state: State, { args }: Call, live: boolean): State {
  return openFilter(state, (args.length > 0 ? args : here(state).filter).join(" "), live);
}

function again(name: string, keys: string, summary: string, which: "find" | "search", reverse: boolean): Command {
  const run = (state: State, { count }: Call): State => {
    const lookup = { pattern: state[which].pattern, backward: state[which].backward !== reverse };
    return which === "find" ? seek(state, lookup, findMethod(state), count) : search(state, lookup, count);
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
    run: (state, call) => beginSearch(state, false, call),
  },
  {
    name: "search-back",
    keys: "?",
    usage: "[PATTERN]",
    summary: "Search the names above the cursor.",
    listing,
    run: (state, call) => beginSearch(state, true, call),
  },
  again("search-next", "n", "Repeat the last search.", "search", false),
  again("search-prev", "N", "Repeat the last search the other way.", "search", true),
  {
    name: "filter",
    usage: "[PATTERN...]",
    summary: "Read patterns and show only the names that match.",
    listing,
    run: (state, call) => beginFilter(state, call, state.options.incfilter),
  },
  {
    name: "quick-filter",
    keys: "zf",
    summary: "Filter the names as you type.",
    listing,
    added: true,
    run: (state, call) => beginFilter(state, call, true),
  },
  {
    name: "setfilter",
    usage: "[PATTERN...]",
    summary: "Show only the names that match; `!` before a pattern negates it.",
    run: (state, { args }) => setFilter(state, args),
  },
];
