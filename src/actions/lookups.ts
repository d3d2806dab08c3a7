// Searching and filtering the current pane by name, also while the pattern is typed.

import { compileFilter } from "../state/arrange.ts";
import { fail } from "../state/effects.ts";
import { folderAt, here, lengthOf, placed, placeOf, siftingOf, withFolder } from "../state/folders.ts";
import { namesFor } from "../state/names.ts";
import { whenListed } from "../state/queue.ts";
import type { Lookup, Prompt, State } from "../state/state.ts";
import { matcher, type Method } from "../text/match.ts";
import { messageOf } from "../text/thrown.ts";
import { openPrompt } from "./prompt.ts";

/** Up to `most` rows that match, in the order in which a search from the cursor meets them. Its own row comes last. */
export function matches(
  state: State,
  { pattern, backward }: Lookup,
  method: Method,
  most: number,
  wraps: boolean,
): number[] {
  const folder = here(state);
  const length = lengthOf(folder);
  const compiled = matcher(pattern, method, state.options);
  if (length === 0) return [];
  const names = namesFor(folder.contents!.listing, compiled);
  const found: number[] = [];
  for (let step = 1; step <= length && found.length < most; step++) {
    const at = folder.index + (backward ? -step : step);
    if (!wraps && (at < 0 || at >= length)) break;
    if (compiled.test(names[folder.contents!.order[(at + length) % length]])) found.push((at + length) % length);
  }
  return found;
}

/** Moves from match to match, `count` times. A visual range goes along round the end of the list. */
export function seek(state: State, lookup: Lookup, method: Method, count: number = 1): State {
  const { wrapscan } = state.options;
  const found = matches(state, lookup, method, count, wrapscan);
  if (found.length === 0) return state;
  const direction = lookup.backward ? -1 : 1;
  // More than one whole round through the matches changes nothing further.
  const steps = !wrapscan ? found.length : Math.min(count, found.length + count % found.length);
  let folder = here(state);
  for (let step = 0; step < steps; step++) {
    const index = found[step % found.length];
    if (index === folder.index) continue;
    const wrapped = (index - folder.index) * direction < 0;
    folder = { ...placed(state, folder, index), wraps: folder.wraps + (wrapped ? direction : 0) };
  }
  return withFolder(state, folder);
}

/** Searches, and has the matches highlighted. Throws when the pattern is malformed. */
export function search(state: State, lookup: Lookup, count: number = 1): State {
  const shown = { ...state, search: { ...state.search, shownIn: placeOf(state) } };
  return seek(shown, lookup, state.options.searchmethod as Method, count);
}

/** Begins a new search. */
export function searchFor(state: State, lookup: Lookup): State {
  try {
    return search({ ...state, search: lookup }, lookup);
  } catch (error) {
    return fail(state, `search: ${messageOf(error)}`);
  }
}

/** Opens the prompt of a search. */
export function openSearch(state: State, backward: boolean): State {
  const { path, index, row, wraps } = here(state);
  const back = (later: State): State => {
    const search = { ...later.search, shownIn: undefined };
    if (!later.options.incsearch) return { ...later, search };
    return withFolder({ ...later, search }, { ...placed(later, folderAt(later, path), index, row), wraps });
  };
  const changed = (later: State, pattern: string): State => {
    try {
      const typed = { ...later, search: { pattern, backward } };
      return pattern === "" ? typed : search(back(typed), typed.search);
    } catch {
      // A pattern that is still being typed is often malformed.
      return back(later);
    }
  };
  return openPrompt({ ...state, search: { ...state.search, backward } }, {
    mode: "search",
    prefix: backward ? "?" : "/",
    completes: "name",
    enter: (later, pattern) => searchFor(back(later), { pattern, backward }),
    cancelled: back,
    changed: state.options.incsearch ? changed : undefined,
  });
}

/** Shows only the names that match. Throws when a pattern is malformed. */
export function setFilter(state: State, words: readonly string[]): State {
  const folder = { ...here(state), filter: words.filter(Boolean) };
  compileFilter(siftingOf(state, folder));
  // The error may be that of the old filter, under a `filtermethod` that has changed since.
  return withFolder(state, folder.error ? { ...folder, stale: "force", urgent: true } : folder);
}

/** Opens the prompt of a filter, which with `live` applies while it is typed. */
export function openFilter(state: State, text: string, live: boolean): State {
  const { path, filter } = here(state);
  const apply = (later: State, typed: string, loud: boolean): State => {
    try {
      return setFilter(later, typed.split(" "));
    } catch (error) {
      return loud ? fail(later, `filter: ${messageOf(error)}`) : later;
    }
  };
  // The cursor stays on the file that the filter has brought it to.
  const restore = (later: State): State =>
    whenListed(later, (last) => withFolder(last, { ...folderAt(last, path), filter }));
  return openPrompt(state, {
    mode: "filter",
    prefix: "filter: ",
    left: text,
    takesEmpty: true,
    stays: true,
    enter: (later, typed) => apply(later, typed, true),
    changed: live ? (later, typed) => apply(later, typed, false) : undefined,
    cancelled: live ? restore : undefined,
  });
}

function liveLookup({ prompt }: State): Prompt | null {
  return prompt?.changed && (prompt.mode === "search" || prompt.mode === "filter") ? prompt : null;
}

/** Takes back what an open prompt has done to a folder that is about to be left. */
export function suspendLookup(state: State): State {
  return liveLookup(state)?.cancelled?.(state) ?? state;
}

/** Applies an open prompt to the folder that was entered. */
export function resumeLookup(state: State): State {
  if (!liveLookup(state)) return state;
  return whenListed(state, (later) => {
    const prompt = liveLookup(later);
    if (!prompt) return later;
    const { mode, prefix, left, right } = prompt;
    const opened = mode === "search" ? openSearch(later, prefix === "?") : openFilter(later, "", true);
    return opened.prompt!.changed?.({ ...opened, prompt: { ...opened.prompt!, left, right } }, left + right) ?? opened;
  });
}
