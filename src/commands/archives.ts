import { orWithPassword } from "../actions/archive_views.ts";
import { resolved } from "../actions/expansion.ts";
import { naming, requireHighlighted, unhighlighted } from "../actions/targets.ts";
import { startTask } from "../actions/tasks.ts";
import { NEEDS_PASSWORD } from "../state/archive_services.ts";
import { readingOf } from "../state/sources.ts";
import type { State } from "../state/state.ts";
import type { Call, Command } from "./command.ts";

/** Extracts encrypted archives in turn, each with the password that was typed for it before, or else with a new one. */
function unlock(state: State, [archive, ...rest]: readonly string[], into: string, tried: boolean): State {
  if (archive === undefined) return state;
  const again = (later: State): State => startExtraction(later, [archive], into, rest);
  return state.passwords.has(archive) && !tried ? again(state) : orWithPassword(archive, again)(state, NEEDS_PASSWORD);
}

/** `waiting` are encrypted archives that come afterwards. A password is only tried on its own archive. */
function startExtraction(state: State, sources: readonly string[], into: string, waiting: readonly string[]): State {
  const alone = sources.length === 1;
  const known = readingOf(state, sources[0]);
  return startTask(state, { kind: "extract", sources, into, reading: alone ? known : { ...known, password: "" } }, {
    title: `extract ${naming(state, sources)}`,
    then(later, { errors, cancelled }) {
      // A prompt that opened over another would take what is being typed there.
      if (cancelled || later.prompt) return later;
      const locked = sources.filter((archive) => errors.includes(`${archive}: not extracted: ${NEEDS_PASSWORD}`));
      return unlock(later, [...locked, ...waiting], into, alone && locked.length > 0);
    },
  });
}

function extract(state: State, { args }: Call): State {
  const sources = requireHighlighted(state);
  return startExtraction(unhighlighted(state), sources, resolved(state, args[0] ?? "."), []);
}

function compress(state: State, { args }: Call): State {
  const sources = requireHighlighted(state);
  const name = args[0] ?? `${state.host.paths.name(sources.length === 1 ? sources[0] : state.cwd)}.zip`;
  const operation = { kind: "compress", sources, archive: resolved(state, name) } as const;
  return startTask(unhighlighted(state), operation, { title: `compress ${naming(state, sources)}` });
}

const listing = true;
const added = true;

/** Packing and unpacking. */
export const ARCHIVES: readonly Command[] = [
  {
    name: "extract",
    keys: "X",
    usage: "[FOLDER]",
    takes: "folders",
    summary: "Unpack archives (zip, tar, 7z, rar, iso) and gz, xz, zst or bz2 files, by default here.",
    listing,
    added,
    run: extract,
  },
  {
    name: "compress",
    usage: "[ARCHIVE]",
    takes: "files",
    summary: "Pack the files into a zip, tar, tar.gz or tar.zst archive, by default a zip.",
    listing,
    added,
    run: compress,
  },
];
