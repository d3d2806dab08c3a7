import { orWithPassword } from "../actions/archive_views.ts";
import { resolved } from "../actions/expansion.ts";
import { naming, requireHighlighted, unhighlighted } from "../actions/targets.ts";
import { startTask } from "../actions/tasks.ts";
import { NEEDS_PASSWORD } from "../state/archive_services.ts";
import { readingOf } from "../state/sources.ts";
import type { State } from "../state/state.ts";
import type { Call, Command } from "./command.ts";

/** Asks for the password of each of the archives in turn, and extracts it. */
function unlock(state: State, [archive, ...rest]: readonly string[], into: string): State {
  if (archive === undefined) return state;
  const again = (later: State): State => startExtraction(later, [archive], into, rest);
  return orWithPassword(archive, again)(state, NEEDS_PASSWORD);
}

/** `waiting` are archives whose password is asked for afterwards. A password is only tried on its own archive. */
function startExtraction(state: State, sources: readonly string[], into: string, waiting: readonly string[]): State {
  const known = readingOf(state, sources[0]);
  const reading = sources.length === 1 ? known : { ...known, password: "" };
  return startTask(state, { kind: "extract", sources, into, reading }, {
    title: `extract ${naming(state, sources)}`,
    then(later, { errors, cancelled }) {
      const locked = sources.filter((archive) => errors.includes(`${archive}: not extracted: ${NEEDS_PASSWORD}`));
      // A prompt that opened over another would take what is being typed there.
      return cancelled || later.prompt ? later : unlock(later, [...locked, ...waiting], into);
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
