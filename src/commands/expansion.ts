import type { Word } from "../lang/ast.ts";
import { type Scope, tildeUser } from "../lang/words.ts";
import { ask } from "../state/effects.ts";
import type { State, Transition } from "../state/state.ts";
import { variable } from "../state/variables.ts";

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
    "homeOf",
    user,
    (later, home) => withHomes({ ...later, homes: later.homes.with(user, home) }, words, then),
  );
}
