// How editors are told which line to open a file at.

import type { ShellCommand } from "../shell/command.ts";

/** The editors that take `+LINE` before the file. */
const PLUS =
  /^([gnm]?vim?|view|vis|nvi|vim\.\w+|nano|pico|emacs(client)?|mg|kak|hx|helix|micro|joe|jed|ne|mcedit|gedit)$/;
/** The editors that take `FILE:LINE`, and the flag that each needs for it. */
const COLON: Readonly<Record<string, string>> = { code: " -g", codium: " -g", cursor: " -g", subl: "", zed: "" };
/** The editors that take a flag with the line after it. */
const FLAGGED: Readonly<Record<string, string>> = { "kate": "-l ", "geany": "-l ", "mate": "-l ", "notepad++": "-n" };

/** The name of the program in a value of `EDITOR`, which may have a path, quotes and flags. */
function editorName(editor: string): string {
  const program = /^"([^"]*)"|^'([^']*)'|^(.*?\.(?:exe|cmd))(?: |$)|^\S+/i.exec(editor);
  const path = program?.slice(1).find(Boolean) ?? program?.[0] ?? "";
  return path.replace(/^.*[\\/]|\.(exe|cmd)$/gi, "").toLowerCase();
}

/** The default command for editing, changed so that it opens at a line. One for an unknown editor stays as it is. */
export function editingAt(command: ShellCommand, line: number): ShellCommand {
  const editor = command.variables.EDITOR;
  const name = editorName(editor);
  const withFlags = (flags: string): ShellCommand => ({
    ...command,
    variables: { ...command.variables, EDITOR: editor + flags },
  });
  if (PLUS.test(name)) return withFlags(` +${line}`);
  if (Object.hasOwn(FLAGGED, name)) return withFlags(` ${FLAGGED[name]}${line}`);
  return Object.hasOwn(COLON, name) ? { ...withFlags(COLON[name]), file: `${command.file}:${line}` } : command;
}
