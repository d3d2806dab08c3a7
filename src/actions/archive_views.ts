// Archives as views: entering one, and getting real files out of it.

import { ask, fail } from "../state/effects.ts";
import { currentArchive, memberOf, readingOf } from "../state/sources.ts";
import type { Context, State, Transition } from "../state/state.ts";
import { askPassword, needsPassword } from "./passwords.ts";
import { openView } from "./views.ts";

/** Goes on with a failure's message; or, when a password would cure it, asks for one and tries again. */
export function orWithPassword(archive: string, again: Transition): (state: State, message: string) => State {
  return (state, message) => {
    if (!needsPassword(message)) return fail(state, message);
    const remember = (later: State, password: string): State =>
      again({ ...later, passwords: later.passwords.with(archive, password) });
    return askPassword(state, archive, remember, state.passwords.has(archive));
  };
}

/** Reads the index of an archive, and shows its top level. */
export function enterArchive(state: State, archive: string, context: Context): State {
  const place = { archive, inner: "", reading: readingOf(state, archive) };
  return ask(state, "archives.findings", place, (later) => openView(later, { kind: "archive" }, archive, context), {
    subject: archive,
    failed: orWithPassword(archive, (later) => enterArchive(later, archive, context)),
  });
}

/** Enters a file if it is an archive, and else goes on with `otherwise`. */
export function enterOr(state: State, path: string, context: Context, otherwise: Transition): State {
  if (currentArchive(state)) return otherwise(state);
  return ask(
    state,
    "archives.enterable",
    path,
    (later, enters) => enters ? enterArchive(later, path, context) : otherwise(later),
    {
      subject: path,
      failed: otherwise,
    },
  );
}

/**
 * Goes on with a function that gives a real file for each of `paths`: itself, or a temporary copy when it is inside
 * the archive on screen. Unless they are `needed`, entries that take long or need a password are "".
 */
export function withRealFiles(
  state: State,
  paths: readonly string[],
  needed: boolean,
  then: (state: State, real: (path: string) => string) => State,
): State {
  const archive = currentArchive(state);
  const inside = [...new Set(paths)].filter((path) =>
    archive && path !== archive && state.host.paths.contains(archive, path)
  );
  if (!archive || inside.length === 0) return then(state, (path) => path);
  const members = inside.map((path) => memberOf(state, archive, path));
  const go = (later: State, copies: readonly string[]): State => {
    const byPath = new Map(inside.map((path, i) => [path, copies[i] ?? ""]));
    return then(later, (path) => byPath.get(path) ?? path);
  };
  return ask(state, "archives.copies", { archive, members, reading: readingOf(state, archive), preview: !needed }, go, {
    subject: inside[0],
    failed: needed
      ? orWithPassword(archive, (later) => withRealFiles(later, paths, true, then))
      : (later) => go(later, []),
  });
}
