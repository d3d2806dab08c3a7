// Text as one literal word in each dialect.

import { encode } from "../text/bytes.ts";
import type { Os } from "../text/path.ts";
import type { Dialect } from "./template.ts";

/** Throws unless the text is valid Unicode, which is all that some shells can hold. */
export function requireUnicode(text: string, shell: string): void {
  if (!text.isWellFormed()) throw new Error(`${shell} cannot carry a name that is not valid UTF-8: ${text}`);
}

/** One word for sh and its kin. */
export function quotePosix(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

function quoteFish(text: string): string {
  const quoted = text.replace(/['\\]/g, "\\$&");
  return `'${quoted.replace(/[\udc80-\udcff]/gu, (raw) => `'\\X${encode(raw)[0].toString(16)}'`)}'`;
}

function quoteNu(text: string): string {
  requireUnicode(text, "nu");
  const escape = (character: string): string => `\\u{${character.charCodeAt(0).toString(16)}}`;
  return `"${text.replace(/["\\]/g, "\\$&").replace(/[\0-\x1f]/g, escape)}"`;
}

/** PowerShell takes typographic single quotes for the plain one, so they are doubled too. */
function quotePowerShell(text: string): string {
  requireUnicode(text, "PowerShell");
  return `'${text.replace(/['\u2018-\u201b]/g, "$&$&")}'`;
}

/** One word for a program that splits its line by Microsoft's C rules, when no cmd comes between. */
export function quoteArgument(text: string): string {
  return /^[\w./:=-]+$/.test(text)
    ? text
    : `"${text.replace(/(\\*)("|$)/g, (_, slashes, quote) => slashes + slashes + (quote && '\\"'))}"`;
}

/** Throws unless the text can stand on a cmd command line. */
export function requireCmdText(text: string): void {
  requireUnicode(text, "cmd");
  if (/[\r\n]/.test(text)) throw new Error(`cmd cannot carry a line break: ${text}`);
}

/**
 * Text in double quotes, for a program that splits its line by Microsoft's C rules. cmd expands `%NAME%` even in quotes,
 * and again in a pipe or a batch file, so each `%` stands between two quotes, which spoil any variable's name.
 */
export function quoteWindows(text: string): string {
  requireCmdText(text);
  const inner = text.replace(/(\\*)(["%]|$)/g, (_, slashes: string, special: string) => {
    return slashes + slashes + (special === "%" ? '"%"' : special && '\\"');
  });
  return `"${inner}"`;
}

/** One word on a cmd command line. When it has quotes inside, cmd is kept from reading any of them by carets. */
export function quoteCmd(text: string): string {
  return /["%]/.test(text) ? quoteWindows(text).replace(/["^&|<>() \t,;=]/g, "^$&") : quoteWindows(text);
}

/** One literal word in a dialect. Throws when the shell cannot hold it, or its quoting is unknown. */
export function quoteFor(dialect: Dialect, text: string): string {
  switch (dialect) {
    case "posix":
      return quotePosix(text);
    case "fish":
      return quoteFish(text);
    case "nu":
      return quoteNu(text);
    case "pwsh":
      return quotePowerShell(text);
    case "cmd":
      return quoteCmd(text);
    case "other":
      throw new Error("dlf does not know how this shell quotes; give $a a word of its own");
  }
}

/** Words that are quoted already, as the arguments of a command. */
export function joinQuoted(dialect: Dialect, words: readonly string[], os: Os): string {
  // An array is one value to a cmdlet and several words to a program. But outside Windows, PowerShell gives a program
  // the files that its items match as patterns.
  const isArray = dialect === "pwsh" && words.length > 1 && (os === "windows" || !/[*?[]|^'~/m.test(words.join("\n")));
  return isArray ? `@(${words.join(", ")})` : words.join(" ");
}
