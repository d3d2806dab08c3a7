import { resolved } from "../actions/expansion.ts";
import { naming, requireHighlighted, unhighlighted } from "../actions/targets.ts";
import { startTask } from "../actions/tasks.ts";
import type { State } from "../state/state.ts";
import type { Call, Command } from "./command.ts";

function extract(state: State, { args }: Call): State {
  const sources = requireHighlighted(state);
  const operation = {
    kind: "extract",
    sources,
    into: resolved(state, args[0] ?? "."),
    reading: { encoding: state.options.archiveencoding, password: "" },
  } as const;
  return startTask(unhighlighted(state), operation, { title: `extract ${naming(state, sources)}` });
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
    summary: "Unpack zip, tar and tar.gz archives, by default here.",
    listing,
    added,
    run: extract,
  },
  {
    name: "compress",
    usage: "[ARCHIVE]",
    takes: "files",
    summary: "Pack the files into a zip, tar or tar.gz archive, by default a zip.",
    listing,
    added,
    run: compress,
  },
];
