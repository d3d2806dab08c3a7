// The argv for PowerShell, which takes a script only as code, and rereads arguments that begin with a dash.

import { reportsMissing, type ShellCommand } from "./command.ts";
import { quoteFor, requireUnicode } from "./quoting.ts";
import { ARGUMENTS_WORD, PLACEHOLDER } from "./template.ts";

/** Comments (group 1); and here-strings, escapes and strings. */
const NOT_CODE =
  /(<#[^]*?#>|(?<![^\s;(){}|&])#.*)|@(['"])[ \t]*\r?\n[^]*?(?<=\n)\2@|`[^]|['‘-‛][^'‘-‛]*['‘-‛]|["“-„](?:`[^]|[^"“-„`])*["“-„]/g;
const KEYWORD =
  /^(begin|break|class|clean|continue|data|do|dynamicparam|end|enum|exit|filter|for|foreach|function|if|param|process|return|switch|throw|trap|try|using|while)(?![\w.-])/i;
const NAMED_BLOCK = /(^|[\n;)])\s*(begin|process|end|clean|dynamicparam)\s*\{/i;
const DASH = /^[-\u2013-\u2015]/;
const COMMAND_THEN_ARGUMENTS = new RegExp(
  String.raw`(?:\$cmd|\$c|%c)([\s\0]+)(?:\$args\b|\$a\b|%a\b(?!%))|${PLACEHOLDER.source}`,
  "g",
);

const literal = (text: string): string => quoteFor("pwsh", text);
const literals = (texts: readonly string[]): string => texts.map(literal).join(" ");

/** A script's top level, letter for letter: comments are blank, and strings and the insides of brackets are `_`. */
function outline(script: string): string {
  let depth = 0;
  return script.replace(NOT_CODE, (text, comment?: string) => (comment ? " " : "_").repeat(text.length))
    .replace(/[^]/g, (character) => {
      if (")}]".includes(character)) depth--;
      const shown = depth > 0 ? "_" : character;
      if ("({[".includes(character)) depth++;
      return shown;
    });
}

/** A one-line script up to the place for its arguments, or null when it expects them in `$args` or has no such place. */
function upToArguments(script: string): string | null {
  const top = outline(script).replace(/[\s;]+$/, "");
  if (script.includes("\n") || /(^|[\];])\s*param\s*\(/i.test(top)) return null;
  const parts = top.split(/(;|&&|\|\||\|)/);
  const last = parts.at(-1)!.trim().replace(/^\$[\w:]+\s*=\s*/, "");
  if (/[$@]\{?args\b/i.test(script) && !/^[&.]\s*\{/.test(last)) return null;
  // After a pipe, `foreach` is a command.
  const isCommand = parts.at(-2) === "|" || /^([&.~/\\]|\p{L}|\d+\p{L})/u.test(last) && !KEYWORD.test(last);
  return isCommand && !last.endsWith("&") ? script.slice(0, top.length) : null;
}

/** The statements that come before a command. */
function preludeOf({ cwd, settings: { shellrc } }: ShellCommand): string {
  // Windows PowerShell takes such a folder for a pattern, and then starts in its own.
  const enter = /[[\]`]/.test(cwd) ? `Set-Location -LiteralPath ${literal(cwd)} -ErrorAction Stop; ` : "";
  return enter + (shellrc === "" ? "" : `. ${literal(shellrc)}; `);
}

/**
 * Code that runs a script as if it stood alone, so that it may begin with `using` or `param` and end in a comment.
 * Words after this code are its arguments.
 */
function enclosed(command: ShellCommand, script: string, prelude: string = preludeOf(command)): string {
  // A block hides that its last command failed, and PowerShell has no status for a command that it cannot find.
  const status = reportsMissing(command)
    ? "if ($Error[0].Exception -is [Management.Automation.CommandNotFoundException]) { exit 127 }; exit 1"
    : "exit 1";
  const ending = NAMED_BLOCK.test(outline(script)) ? "" : `\nif (!$?) { ${status} }`;
  return `${prelude}. ([scriptblock]::Create(${literal(script + ending)}))`;
}

/** Whether a command needs more than its own text. */
function needsEnclosing(command: ShellCommand): boolean {
  return reportsMissing(command) || preludeOf(command) !== "";
}

/** The code for `$c`. `inside` says that other code follows it, and may have bound `$args`. */
function scriptOf(command: ShellCommand, inside: boolean): string {
  const { text } = command;
  const fragile = needsEnclosing(command) || inside && /#|^\s*using\s/im.test(text);
  return fragile ? `${enclosed(command, text)} @args` : text;
}

/** The code for `$c $a`, with `gap` between the two. */
function withArguments(command: ShellCommand, gap: string): string {
  const args = literals(command.args);
  const line = upToArguments(command.text);
  if (line === null) return enclosed(command, command.text) + gap + args;
  return needsEnclosing(command) ? enclosed(command, `${line} ${args}`) : line + gap + args;
}

/** Fills in words that PowerShell reads as code. */
function filledCode(words: readonly string[], command: ShellCommand): string[] {
  const template = words.join("\0");
  const fill = (whole: string, gap: string | undefined, isCommand: string | undefined, at: number): string => {
    if (gap === undefined && !isCommand) return literals(command.args);
    if (gap !== undefined && command.args.length > 0) return withArguments(command, gap);
    return scriptOf(command, at + whole.length < template.length);
  };
  return template.replace(COMMAND_THEN_ARGUMENTS, fill).split("\0");
}

/** The argv for a template, such that the script stays valid and every argument arrives as it is. */
export function powerShellArgv(template: readonly string[], command: ShellCommand): string[] {
  const flag = template.findIndex((word) => /^[-/](cwa|commandw\w*|f|file)$/i.test(word));
  // After -Command, which powershell.exe also assumes, the words are joined into code.
  if (flag < 0 || flag === template.length - 1) return [template[0], ...filledCode(template.slice(1), command)];

  command.args.forEach((arg) => requireUnicode(arg, "PowerShell"));
  const [before, target, after] = [template.slice(0, flag), template[flag + 1], template.slice(flag + 2)];
  const filled = (word: string): readonly string[] =>
    ARGUMENTS_WORD.test(word) ? command.args : filledCode([word], command);
  const [script] = filled(target);
  const args = after.flatMap(filled);
  if (!args.some((arg) => DASH.test(arg) && !after.includes(arg))) return [...before, template[flag], script, ...args];

  // PowerShell would take these for parameters, and split them at a colon. As code they are left alone.
  const words = after.map((word) => /^-\w+$/.test(word) ? word : literals(filled(word))).join(" ");
  if (/^.c/i.test(template[flag])) return [...before, template[flag], `${enclosed(command, script, "")} ${words}`];
  const path = /[\\/]/.test(script) ? script : `./${script}`;
  return [...before, "-Command", `& ${literal(path)} ${words}; if (!$?) { exit 1 }`];
}
