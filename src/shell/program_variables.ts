// `EDITOR`, `PAGER`, `OPENER` and `SHELL` are commands, as git reads them: they may hold flags and quotes.

import type { Os } from "../text/path.ts";
import type { VariableCall } from "./defaults.ts";
import { quoteFor, quotePosix } from "./quoting.ts";
import { type Dialect, splitWords } from "./template.ts";

/** Text that means the same to every shell. */
const PLAIN_WORD = /^[\w./:+-]*$/;

/** The beginnings of a value that may be a program's path which lacks the quotes that it needs, longest first. */
export function unquotedPaths(value: string): string[] {
  const ends = Array.from(value.matchAll(/\S(?= |$)/g), ({ index }) => index + 1);
  return ends.reverse().map((end) => value.slice(0, end)).filter((path) => !PLAIN_WORD.test(path));
}

/** The words of a value on Windows, where a backslash is text. `path` is the one of `unquotedPaths` that exists, or "". */
export function windowsWords(value: string, path: string): string[] {
  return [...path ? [path] : [], ...splitWords(value.slice(path.length))];
}

/** Code that runs a program with arguments. */
function commandOf(dialect: Dialect, words: readonly string[]): string {
  const quoted = words.map((word) => quoteFor(dialect === "other" ? "posix" : dialect, word)).join(" ");
  return (dialect === "pwsh" ? "& " : dialect === "nu" ? "run-external " : "") + quoted;
}

/**
 * The code that runs the command in a variable, or null when the call does that as it stands. `path` is the one of
 * `unquotedPaths` that exists, or "".
 */
export function spelledOut(call: VariableCall, value: string, path: string, dialect: Dialect, os: Os): string | null {
  const { variable, source, operand } = call;
  const code = (path && quotePosix(path)) + value.slice(path.length);
  if (dialect === "posix") return `${source}eval ${path ? quotePosix(code) : `"$${variable}"`}${quotePosix(operand)}`;
  if (PLAIN_WORD.test(value)) return null;
  if (os !== "windows") return source + commandOf(dialect, ["/bin/sh", "-c", `${code} "$@"`, variable]) + operand;
  if (dialect !== "cmd" || value.startsWith("'")) {
    return source + commandOf(dialect, windowsWords(value, path)) + operand;
  }
  return path ? source + commandOf(dialect, [path]) + value.slice(path.length) + operand : null;
}
