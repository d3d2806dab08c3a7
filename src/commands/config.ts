// Reading configs, and what `set` does.

import { callOf, located, type Statement } from "../lang/ast.ts";
import { parseColumns } from "../lang/columns.ts";
import { MAX_DEPTH } from "../lang/parser.ts";
import { expand } from "../lang/words.ts";
import { ask, fail } from "../state/effects.ts";
import { optionsAt, placed } from "../state/folders.ts";
import type { Host } from "../state/host.ts";
import type { Options } from "../state/options.ts";
import { enqueue, TOP } from "../state/queue.ts";
import type { Services } from "../state/services.ts";
import { checkLocal, readSetting } from "../state/settings.ts";
import type { Context, State } from "../state/state.ts";
import { Table } from "../state/table.ts";
import { withColors, withIcons } from "../state/theme.ts";
import { splitKeys } from "../text/keys.ts";
import { expandHome } from "../text/path.ts";
import { withShellDefaults } from "./bindings.ts";
import { type Call, type Command, resolved } from "./command.ts";
import { scopeOf } from "./expansion.ts";
import { runText } from "./lines.ts";
import { alignParents } from "./places.ts";

type ConfigFile = ReturnType<Services["readConfigs"]>[number];

const MAX_PUSHED = 10_000;

/** Expands `~` at the start of a path, or after the `!` of a pattern. */
export function homeExpander({ home, paths }: Host): (path: string) => string {
  return (path) => path.startsWith("!") ? `!${expandHome(path.slice(1), home, paths)}` : expandHome(path, home, paths);
}

/** Fits every cursor to the size of the panes and to `scrolloff`. */
export function refit(state: State): State {
  const folders = state.folders.entries().reduce(
    (table, [path, folder]) => folder.contents ? table.with(path, placed(state, folder, folder.index)) : table,
    state.folders,
  );
  return { ...state, folders };
}

function loadRuler(state: State, path: string): State {
  if (path === "") return { ...state, ruler: null };
  const file = state.host.paths.resolve(state.host.configFolders[1], path);
  return ask(state, "compileRuler", file, (later, ruler) => ({ ...later, ruler }));
}

/** Whether a change needs `afterChange` even before the first frame. Until then `define` makes the others. */
export function hasConsequences(changes: Partial<Options>): boolean {
  return "shell" in changes || "rulerfile" in changes;
}

function afterChange(state: State, changes: Partial<Options>): State {
  if (changes.shell) return withShellDefaults(state, false);
  if (changes.rulerfile !== undefined) return loadRuler(state, changes.rulerfile);
  if (changes.ratios || "preview" in changes || "hidden" in changes || changes.hiddenfiles) return alignParents(state);
  return "scrolloff" in changes || "drawbox" in changes || changes.borderstyle ? refit(state) : state;
}

/** Carries out `set` or `setlocal`. Throws with the reason when it is wrong. */
export function applySet(state: State, { folder, name, values }: Statement & { kind: "set" }): State {
  const expandPath = homeExpander(state.host);
  if (folder) {
    const path = resolved(state, expandPath(expand(folder, scopeOf(state))));
    const setting = readSetting(name, values, optionsAt(state, path), expandPath);
    checkLocal(name, setting);
    return {
      ...state,
      localOptions: state.localOptions.with(path, { ...state.localOptions.get(path), ...setting.changes }),
    };
  }
  const { changes, user } = readSetting(name, values, state.options, expandPath);
  if (user) return { ...state, userOptions: state.userOptions.with(user[0], user[1]) };
  // Setting the same list again must not look like a change that needs every folder sifted.
  if (changes.hiddenfiles?.join("\0") === state.options.hiddenfiles.join("\0")) return state;
  return afterChange({ ...state, options: { ...state.options, ...changes } }, changes);
}

function runFile(state: State, path: string, file: ConfigFile, context: Context): State {
  if (!file) return state;
  if ("error" in file) return fail(state, file.error);
  if (context.files.includes(file.real)) return fail(state, `source: ${path} is already being read, which would loop`);
  if (context.files.length >= MAX_DEPTH) return fail(state, `source: files nest more than ${MAX_DEPTH} deep`);
  return runText(state, file.text, path, { ...TOP, depth: context.depth, files: [...context.files, file.real] });
}

/** The `lfrc` files that are read at the start, each followed by its version for this system. */
export function configFiles(host: Host, chosen: string | undefined): string[] {
  const files = chosen
    ? [host.paths.resolve(host.cwd, chosen)]
    : host.configFolders.map((folder) => host.paths.join(folder, "lfrc"));
  return files.flatMap((file) => [file, `${file}.${host.os}`]);
}

/** The `colors` and `icons` files. */
export function themeFiles({ configFolders, paths }: Host): string[] {
  return ["colors", "icons"].flatMap((name) => configFolders.map((folder) => paths.join(folder, name)));
}

/** Reads the text of one of `themeFiles`. */
export function parseThemeFile(text: string, path: string): ReturnType<typeof parseColumns> {
  return path.endsWith("icons") ? parseColumns(text, path, 1, 3) : parseColumns(text, path, 2, 2);
}

function applyThemeFile(state: State, path: string, file: ConfigFile): State {
  if (!file || "error" in file) return file ? fail(state, file.error) : state;
  const { rows, errors } = parseThemeFile(file.text, path);
  const theme = (path.endsWith("icons") ? withIcons : withColors)(state.theme, rows, homeExpander(state.host));
  return errors.reduce((next, { at, message }) => fail(next, located(at, message)), { ...state, theme });
}

/** Reads the colours, icons and `lfrc` files. */
export function loadConfig(state: State): State {
  const themes = themeFiles(state.host);
  const paths = [...themes, ...configFiles(state.host, state.flags.config)];
  return ask(state, "readConfigs", paths, (later, files) => {
    const steps = paths.map((path, i) => (last: State): State => {
      if (i < themes.length) return applyThemeFile(last, path, files[i]);
      const missing = state.flags.config && i === themes.length && !files[i];
      return missing ? fail(last, `${path}: no such file or directory`) : runFile(last, path, files[i], TOP);
    });
    return enqueue(later, steps);
  }, { subject: "the config" });
}

function source(state: State, { args, at, context }: Call): State {
  const { paths } = state.host;
  // Beside the file that it stands in, which may be a link. From a key or a hook, the current folder counts too.
  const beside = at.file === "" ? [] : [at.file, context.files.at(-1) ?? at.file].map(paths.parent);
  const bases = beside.length > 0 && context.files.length > 0 ? beside : [...beside, state.cwd];
  const candidates = [...new Set(bases.map((base) => paths.resolve(base, args[0])))];
  return ask(state, "readConfigs", candidates, (later, files) => {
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
    run: (state) => {
      const only = (): Table<Statement> => Table.of([[":", callOf("read")]]);
      return { ...state, maps: state.maps.map((maps) => ({ ...maps, n: only(), v: only() })) };
    },
  },
];
