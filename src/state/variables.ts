// What shell commands, expansion and the ruler see of the state.

import type { ShellPrefix } from "../lang/ast.ts";
import type { ShellCommand } from "../shell/command.ts";
import { currentFile, here, matchLine, realFolderOf } from "./folders.ts";
import { lookup } from "./host.ts";
import { type OptionName, OPTIONS, optionText } from "./options.ts";
import { selectedPaths, targets, visualPaths } from "./selection.ts";
import type { State } from "./state.ts";

const FALLBACKS = {
  linux: { OPENER: "xdg-open", EDITOR: "vi", PAGER: "less", SHELL: "sh" },
  darwin: { OPENER: "open", EDITOR: "vi", PAGER: "less", SHELL: "sh" },
  // The empty title keeps `start` from taking a quoted path for the window's title.
  windows: { OPENER: 'start ""', EDITOR: "notepad", PAGER: "more", SHELL: "cmd" },
};

function modeOf(state: State): string {
  if (state.prompt) return state.prompt.cycle ? "compmenu" : state.prompt.mode;
  return here(state).anchor >= 0 ? "visual" : "normal";
}

/** The variables that dlf exports, apart from the files and `lf`. */
export function exported(state: State, count: number): Record<string, string> {
  const { host } = state;
  const variables: Record<string, string> = {};
  for (const [name, fallback] of Object.entries(FALLBACKS[host.os])) {
    variables[name] = (name === "EDITOR" && lookup(host, "VISUAL")) || lookup(host, name) || fallback;
  }
  for (const name of Object.keys(OPTIONS) as OptionName[]) variables[`lf_${name}`] = optionText(state.options, name);
  for (const [name, value] of state.userOptions.entries()) variables[`lf_user_${name}`] = value;
  for (const [name, value] of Object.entries(state.flags)) variables[`lf_flag_${name.replaceAll("-", "_")}`] = value;
  return Object.assign(variables, {
    id: String(host.pid),
    PWD: state.cwd,
    OLDPWD: host.cwd,
    LF_LEVEL: String((parseInt(lookup(host, "LF_LEVEL") ?? "") || 0) + 1),
    lf_width: String(state.width),
    lf_height: String(state.height),
    lf_count: String(count),
    lf_mode: modeOf(state),
    lf_other: state.other ? realFolderOf(state, state.other.path) : "",
    lf_line: String(matchLine(state) ?? ""),
  });
}

/** The value of one variable as a shell command would see it. */
export function variable(state: State, name: string, count: number = 1): string | undefined {
  if (name === "f") return currentFile(state)?.path ?? "";
  if (/^f[svx]$/.test(name)) {
    return (name === "fs" ? selectedPaths : name === "fv" ? visualPaths : targets)(state).join(state.options.filesep);
  }
  const own = exported(state, count);
  return Object.hasOwn(own, name) ? own[name] : lookup(state.host, name);
}

/** Everything that is needed to start a shell command. With `lists` off, the selection is left out. */
export function shellCommand(
  state: State,
  script: { readonly prefix: ShellPrefix; readonly text: string },
  args: readonly string[],
  count: number,
  lists: boolean = true,
): ShellCommand {
  const { shell, shellflag, shellopts, shellrc, ifs, filesep, unsafe } = state.options;
  return {
    prefix: script.prefix,
    text: script.text,
    args,
    cwd: state.cwd,
    settings: { shell, shellflag, shellopts, shellrc, ifs, filesep, unsafe },
    variables: exported(state, count),
    file: currentFile(state)?.path ?? "",
    selected: lists ? selectedPaths(state) : [],
    visual: lists ? visualPaths(state) : [],
  };
}
