import { openLine } from "../actions/lines.ts";
import type { Command } from "./command.ts";

function reader(name: string, prefix: string, summary: string, formerly?: string): Command {
  return { name, keys: prefix, summary, formerly: formerly ? [formerly] : [], run: (state) => openLine(state, prefix) };
}

/** Reading a command. */
export const LINES: readonly Command[] = [
  reader("read", ":", "Type a command."),
  reader("shell", "$", "Run a shell command in the terminal.", "read-shell"),
  reader("shell-pipe", "%", "Run a shell command on the bottom line."),
  reader("shell-wait", "!", "Run a shell command in the terminal, then wait for a key.", "read-shell-wait"),
  reader("shell-async", "&", "Run a shell command in the background.", "read-shell-async"),
];
