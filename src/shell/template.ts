// The value of the `shell` option: a program, or an argv template.

/** The languages that shells speak. An `other` shell gets its arguments only as separate words. */
export type Dialect = "posix" | "fish" | "nu" | "cmd" | "pwsh" | "other";

/** Finds `$c`, `$cmd` and `%c` (group 1), and `$a`, `$args` and `%a`. */
export const PLACEHOLDER = /(\$cmd\b|\$c\b|%c\b(?!%))|\$args\b|\$a\b|%a\b(?!%)/g;

/** Matches a word that is `$a`, `$args` or `%a`, and nothing else. */
export const ARGUMENTS_WORD = /^(\$a|\$args|%a)$/;

/** Whether the words are a template, and not just a program. */
export function isTemplate(words: readonly string[]): boolean {
  return words.some((word) => word.search(PLACEHOLDER) >= 0);
}

/** Splits at blanks, honouring both kinds of quote. A backslash is text, as it is in a Windows path. */
export function splitWords(text: string): string[] {
  return (text.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+|["']/g) ?? []).map((word) => {
    if (word === '"' || word === "'") throw new Error(`a ${word} quote is never closed`);
    return word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2");
  });
}

/** Reads the words after `set shell`. Throws with the reason when they cannot run a command. */
export function parseTemplate(written: readonly string[]): readonly string[] {
  const quoted = written.length === 1 && (isTemplate(written) || /^["']/.test(written[0]));
  const words = quoted ? splitWords(written[0]) : written;
  if (words.length === 0 || words[0] === "") throw new Error("a program is needed");
  if (isTemplate(words.slice(0, 1))) throw new Error("the first word must be the program");
  const hasCommand = words.some((word) => [...word.matchAll(PLACEHOLDER)].some((match) => match[1]));
  if (isTemplate(words) && !hasCommand) throw new Error("the template has $a but no $c, so no command would run");
  if (words.length > 1 && !hasCommand) throw new Error("several words need $c; quote a program path that has spaces");
  return words;
}

/** The option's value as text that `parseTemplate` reads back. */
export function templateText(words: readonly string[]): string {
  if (words.length === 1) return words[0];
  return words.map((word) => /^[^\s"']+$/.test(word) ? word : `'${word.replaceAll("'", `'"'"'`)}'`).join(" ");
}

/** The name of the shell in a template, which may stand after a wrapper such as `env` or `busybox`. */
export function shellName(words: readonly string[]): string {
  const names = words.map((word) => word.replace(/^.*[\\/]/, "").toLowerCase().replace(/\.exe$|-[\w.]+$/g, ""));
  return names.find((name) => /^((ba|da|a|z|m?k|ok|ya|po|pdk)?sh[\d.]*|fish|nu|cmd|pwsh|powershell)$/.test(name)) ?? "";
}

/** The dialect of the shell in a template. */
export function dialectOf(words: readonly string[]): Dialect {
  const name = shellName(words);
  if (name === "fish" || name === "nu" || name === "cmd") return name;
  return name === "" ? "other" : name === "pwsh" || name === "powershell" ? "pwsh" : "posix";
}
