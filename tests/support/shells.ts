import { parse } from "../../src/lang/parser.ts";
import { shellLaunch } from "../../src/shell/launch.ts";
import { parseTemplate } from "../../src/shell/template.ts";

/** Keeps PowerShell off the network. */
export const QUIET_POWERSHELL = { POWERSHELL_TELEMETRY_OPTOUT: "1", POWERSHELL_UPDATECHECK: "Off" };

/** A command after `set shell SHELL`. */
export function commandOf(shell: string, { settings = {}, ...command }) {
  const words = parseTemplate(parse(`set shell ${shell}`).statements[0].values.map((word) => word.text));
  const defaults = {
    shellflag: shell === "cmd" ? "/c" : "-c",
    shellopts: [],
    shellrc: "",
    ifs: "",
    filesep: "\n",
    unsafe: false,
  };
  const blank = { prefix: "$", text: "", args: [], cwd: "/", variables: {}, file: "", selected: [], visual: [] };
  return { ...blank, ...command, settings: { ...defaults, shell: words, ...settings } };
}

/** The launch for a command after `set shell SHELL`. */
export function launchOf(shell: string, { os = "linux", env = {}, spillPath = "/spill", ...command }) {
  return shellLaunch(commandOf(shell, command), { os, env, spillPath });
}
