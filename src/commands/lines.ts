import { openLine } from "../actions/lines.ts";
import type { Command } from "./command.ts";

function reader(name: string, prefix: string, summary: string, formerly?: string): Command {
  return { name, keys: prefix, summary, formerly: formerly ? [formerly] : [], run: (state) => openLine(state, prefix) };
}

/** Reading a command. */
export const LINES: readonly Command[] = [
  reader("read", ":", "Read a command."),
  reader("shell", "$", "Read a shell command that gets the terminal.", "read-shell"),
  reader("shell-pipe", "%", "Read a shell command that talks on the bottom line."),
  reader("shell-wait", "!", "Read a shell command that gets the terminal, then waits for a key.", "read-shell-wait"),
  reader("shell-async", "&", "Read a shell command that runs in the background.", "read-shell-async"),
];
