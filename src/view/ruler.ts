// The data and functions of a `rulerfile` template.

import { compileTemplate, type Template } from "../lang/template.ts";
import type { Functions } from "../lang/template_functions.ts";
import type { Fields, Value } from "../lang/template_values.ts";
import { currentFile, here, lengthOf, placeOf } from "../state/folders.ts";
import { type OptionName, OPTIONS, optionText } from "../state/options.ts";
import { selectedPaths, visualPaths } from "../state/selection.ts";
import type { State } from "../state/state.ts";
import { variable } from "../state/variables.ts";
import { showName, showText } from "../text/escape.ts";
import { humanize, permissions } from "../text/format.ts";
import { extension } from "../text/path.ts";
import { formatted } from "../text/style.ts";
import { messageOf } from "../text/thrown.ts";
import { formatTime } from "../text/time_layout.ts";
import { freeText, progressTexts, scrollText } from "./status.ts";

const SPACER = "\x1f";
const shown = new WeakMap<object, { readonly key: string; readonly paths: readonly string[] }>();

/** Paths to show, made once for each selection or clipboard, so that a large one does not slow each key. */
function pathsOnce(owner: object, key: string, make: () => Iterable<string>): readonly string[] {
  if (shown.get(owner)?.key !== key) shown.set(owner, { key, paths: Array.from(make(), showText) });
  return shown.get(owner)!.paths;
}

function statFields(state: State): Fields | null {
  const file = currentFile(state);
  if (!file?.details?.stat) return null;
  const { stat, user, group, target, count } = file.details;
  const [folder, name] = [state.host.paths.parent(file.path), state.host.paths.name(file.path)];
  const time = (value: number) => (): string => formatTime(value, state.options.timefmt);
  return {
    Path: showText(file.path),
    Name: showName(name),
    Extension: file.isFolder ? "" : showName(extension(name)),
    Size: stat.size,
    DirSize: state.sizes.get(folder)?.get(name) ?? -1,
    DirCount: count ?? -1,
    Permissions: permissions(stat.mode),
    ModTime: time(stat.time),
    AccessTime: time(stat.atime),
    BirthTime: time(stat.btime),
    ChangeTime: time(stat.ctime),
    LinkCount: String(stat.links),
    User: showText(user),
    Group: showText(group),
    Target: showText(target ?? ""),
    CustomInfo: state.custom.get(folder)?.get(name) ?? "",
  };
}

function fields(state: State): Fields {
  const folder = here(state);
  const { clipboard, options } = state;
  const total = lengthOf(folder);
  const all = folder.contents?.listing.count ?? 0;
  const index = Math.min(folder.index + 1, total);
  const noted = (mode: string) => (): Value =>
    clipboard.mode === mode ? pathsOnce(clipboard, "", () => clipboard.paths) : [];
  return {
    SPACER,
    Message: state.message,
    Keys: showText(state.digits + state.keys),
    Progress: () => progressTexts(state),
    Copy: noted("copy"),
    Cut: noted("move"),
    Select: () =>
      pathsOnce(state.selection, options.selmode === "dir" ? placeOf(state) : "", () => selectedPaths(state)),
    Visual: () => visualPaths(state).map(showText),
    Index: index,
    Total: total,
    Hidden: all - total,
    All: all,
    LinePercentage: `${total > 0 ? Math.floor(index * 100 / total) : 100}%`,
    ScrollPercentage: () => scrollText(state),
    Filter: folder.filter.map(showText),
    Mode: folder.anchor >= 0 ? "VISUAL" : "NORMAL",
    Options: Object.fromEntries(
      Object.keys(OPTIONS).map((name) => [name, () => optionText(options, name as OptionName)]),
    ),
    UserOptions: () => Object.fromEntries(state.userOptions.entries()),
    Stat: () => statFields(state),
  };
}

function functions(state: State): Functions {
  return {
    df: () => freeText(state),
    env: (name: string) => showText(variable(state, name) ?? ""),
    humanize: (size: number) => humanize(size, state.options.sizeunits),
    join: (items: string[], separator: string) => items.join(separator),
    lower: (text: string) => text.toLowerCase(),
    upper: (text: string) => text.toUpperCase(),
    substr: (text: string, start: number, length: number) =>
      [...text].slice(Math.max(0, start), Math.max(0, start + length)).join(""),
  };
}

/** Compiles a ruler file. Throws with the reason when it is wrong. */
export function compileRuler(source: string): Template {
  return compileTemplate(source, ["df", "env", "humanize", "join", "lower", "upper", "substr"]);
}

/** The pieces between the spacers of a ruler. */
export function rulerPieces(state: State, template: Template): readonly string[] {
  try {
    return template(fields(state), functions(state)).replace(/[\r\n]/g, "").split(SPACER);
  } catch (error) {
    return [formatted(state.options.errorfmt, showText(`rulerfile: ${messageOf(error)}`))];
  }
}
