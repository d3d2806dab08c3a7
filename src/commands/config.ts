import { runFile } from "../actions/config.ts";
import { located } from "../lang/ast.ts";
import { ask, fail } from "../state/effects.ts";
import { cleared } from "../state/maps.ts";
import type { State } from "../state/state.ts";
import { splitKeys } from "../text/keys.ts";
import type { Call, Command } from "./command.ts";

const MAX_PUSHED = 10_000;

function source(state: State, { args, at, context }: Call): State {
  const { paths } = state.host;
  // Beside the file that it stands in, which may be a link. From a key or a hook, the current folder counts too.
  const beside = at.file === "" ? [] : [at.file, context.files.at(-1) ?? at.file].map(paths.parent);
  const bases = beside.length > 0 && context.files.length > 0 ? beside : [...beside, state.cwd];
  const candidates = [...new Set(bases.map((base) => paths.resolve(base, args[0])))];
  return ask(state, "store.readConfigs", candidates, (later, files) => {
    const found = files.findIndex(Boolean);
    if (found < 0) return fail(later, located(at, `source: ${candidates[0]}: no such file or directory`));
    return runFile(later, candidates[found], files[found], context);
  }, { subject: candidates[0] });
}

function push(state: State, { args, context }: Call): State {
  const depth = context.depth + 1;
  const keys = args.flatMap(splitKeys).map((key) => ({ kind: "input", input: { kind: "key", key }, depth } as const));
  if (state.pushed.length + keys.length <= MAX_PUSHED) return { ...state, pushed: [...state.pushed, ...keys] };
  return fail({ ...state, pushed: [] }, `push: more than ${MAX_PUSHED} keys are waiting; does a key push itself?`);
}

/** Commands that belong to configuration. */
export const CONFIG: readonly Command[] = [
  { name: "source", usage: "FILE", takes: "files", summary: "Read a config file.", quiet: true, run: source },
  { name: "push", usage: "KEYS", summary: "Act as if keys were typed.", quiet: true, run: push },
  {
    name: "clearmaps",
    summary: "Remove every `map`, `nmap` and `vmap`, except `:`.",
    quiet: true,
    run: (state) => ({ ...state, maps: cleared(state.maps) }),
  },
];
