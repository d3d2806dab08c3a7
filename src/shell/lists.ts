// The variables that carry files, and the guard that keeps a list from being misread.

import type { Os } from "../text/path.ts";
import type { ShellCommand } from "./command.ts";
import { joinQuoted, quoteFor, quoteWindows, requireCmdText, requireUnicode } from "./quoting.ts";
import type { Dialect } from "./template.ts";

/** Whether the text of a command uses a variable. */
export function mentions(text: string, name: string, dialect: Dialect): boolean {
  if (!/^\w+$/.test(name)) return false;
  const forms = dialect === "cmd" ? `[%!]${name}[%!:]` : String
    .raw`\$(?:\{[#!]?(?:\([^)]*\))?)?[=~^#]*(?:env[:.]"?)?${name}\b|(?:printenv\s+|environ\W+|getenv\W+)${name}\b`;
  return new RegExp(forms, dialect === "cmd" || dialect === "pwsh" ? "i" : "").test(text);
}

/** Throws when splitting the list at `filesep` or `ifs` would not give its names back. */
function guard(command: ShellCommand, dialect: Dialect, name: string, paths: readonly string[]): void {
  const { filesep, ifs, unsafe } = command.settings;
  // In cmd each path stands in quotes, which keep a space or a comma inside it.
  if (unsafe || dialect === "cmd") return;
  const splitters = dialect === "posix" ? [...ifs] : [];
  for (const path of paths) {
    const cause = filesep !== "" && path.includes(filesep)
      ? "filesep"
      : splitters.some((c) => path.includes(c))
      ? "ifs"
      : "";
    if (cause) throw new Error(`${cause} occurs in a name in $${name}; use with-files for ${path}`);
  }
}

/**
 * The variables with files and arguments; null means unset. One that cannot be given safely is unset, unless the
 * command uses it: then this throws with the reason.
 */
export function fileVariables(command: ShellCommand, dialect: Dialect, os: Os): [string, string | null][] {
  const plain = (path: string): string => {
    if (dialect === "nu" || dialect === "pwsh" || os === "windows") requireUnicode(path, "this shell");
    if (dialect !== "cmd") return path;
    // As in lf, `%f%` brings its own quotes.
    requireCmdText(path);
    if (path.includes('"')) throw new Error(`cmd cannot carry a double quote in a variable: ${path}`);
    return /%.+%/.test(path) ? quoteWindows(path) : `"${path}"`;
  };
  const quoted = (path: string): string => dialect === "cmd" ? plain(path) : quoteFor(dialect, path);
  const variable = (name: string, make: () => string): [string, string | null] => {
    try {
      return [name, make()];
    } catch (error) {
      if (mentions(command.text, name, dialect)) throw error;
      return [name, null];
    }
  };
  const current = command.file === "" ? [] : [command.file];
  const lists = Object.entries({
    fx: command.selected.length > 0 ? command.selected : current,
    fs: command.selected,
    fv: command.visual,
  });
  return [
    variable("f", () => current.map(plain).join("")),
    ...lists.map(([name, paths]) =>
      variable(name, () => {
        guard(command, dialect, name, paths);
        return paths.map(plain).join(
          dialect === "cmd" && command.settings.filesep === "\n" ? " " : command.settings.filesep,
        );
      })
    ),
    variable("lf_json_args", () => JSON.stringify(command.args)),
    ...lists.flatMap(([name, paths]) => [
      variable(`lf_quoted_${name}`, () => joinQuoted(dialect, paths.map(quoted), os)),
      variable(`lf_json_${name}`, () => JSON.stringify(paths)),
    ]),
  ];
}
