// Reading configs.

import { located } from "../lang/ast.ts";
import { parseColumns } from "../lang/columns.ts";
import { MAX_DEPTH } from "../lang/parser.ts";
import { ask, fail, inform } from "../state/effects.ts";
import type { Host } from "../state/host.ts";
import { enqueue, hook, later, TOP } from "../state/queue.ts";
import type { Context, State } from "../state/state.ts";
import type { ConfigFile } from "../state/store_services.ts";
import { withColors, withIcons } from "../state/theme.ts";
import { homeExpander } from "./expansion.ts";
import { runText } from "./lines.ts";

/** Runs a config file that has been read. */
export function runFile(state: State, path: string, file: ConfigFile, context: Context): State {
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

function pointToHelp(state: State): State {
  return announceScreen(state.message ? state : inform(state, "F1 shows the keys, q quits"));
}

/** Runs `on-redraw` once the start is over. */
function announceScreen(state: State): State {
  return later(state, (running) => hook(running, "on-redraw"));
}

/** Reads the colours, icons and `lfrc` files. */
export function loadConfig(state: State): State {
  const themes = themeFiles(state.host);
  const paths = [...themes, ...configFiles(state.host, state.flags.config)];
  return ask(state, "store.readConfigs", paths, (read, files) => {
    const steps = paths.map((path, i) => (last: State): State => {
      if (i < themes.length) return applyThemeFile(last, path, files[i]);
      const missing = state.flags.config && i === themes.length && !files[i];
      return missing ? fail(last, `${path}: no such file or directory`) : runFile(last, path, files[i], TOP);
    });
    const bare = !state.flags.config && files.slice(themes.length).every((file) => !file);
    return enqueue(read, [...steps, bare ? pointToHelp : announceScreen]);
  }, { subject: "the config" });
}
