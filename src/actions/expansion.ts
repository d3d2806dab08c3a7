import type { Word } from "../lang/ast.ts";
import { type Scope, tildeUser } from "../lang/words.ts";
import { ask } from "../state/effects.ts";
import type { Host } from "../state/host.ts";
import type { State, Transition } from "../state/state.ts";
import { variable } from "../state/variables.ts";
import { expandHome } from "../text/path.ts";

/** What `~` and variables stand for in a state. */
export function scopeOf(state: State, count: number = 1): Scope {
  return {
    variable: (name) => variable(state, name, count),
    home: (user) => user === "" ? state.host.home : state.homes.get(user) || undefined,
  };
}

/** Goes on once the home folder of each `~user` in the words is known. */
export function withHomes(state: State, words: readonly Word[], then: Transition): State {
  const user = words.map(tildeUser).find((name) => name && !state.homes.has(name));
  if (!user) return then(state);
  return ask(
    state,
    "folders.homeOf",
    user,
    (later, home) => withHomes({ ...later, homes: later.homes.with(user, home) }, words, then),
  );
}

/** Expands `~` at the start of a path, or after the `!` of a pattern. */
export function homeExpander({ home, paths }: Host): (path: string) => string {
  return (path) => path.startsWith("!") ? `!${expandHome(path.slice(1), home, paths)}` : expandHome(path, home, paths);
}

/** A path argument as a clean, absolute path. */
export function resolved(state: State, path: string): string {
  return state.host.paths.resolve(state.cwd, path);
}
