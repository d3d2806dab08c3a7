import { parse } from "../../src/lang/parser.ts";
import { shellLaunch } from "../../src/shell/launch.ts";
import { parseTemplate } from "../../src/shell/template.ts";

/** The launch for a command after `set shell SHELL`. */
export function launchOf(shell: string, { os = "linux", env = {}, spillPath = "/spill", settings = {}, ...command }) {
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
  return shellLaunch({ ...blank, ...command, settings: { ...defaults, shell: words, ...settings } }, {
    os,
    env,
    spillPath,
  });
}
