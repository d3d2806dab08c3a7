// From a shell command to the process that runs it.

import { encode } from "../text/bytes.ts";
import { type Os, ROOT } from "../text/path.ts";
import { CMD_LINE, cmdArgv, cmdText } from "./cmd.ts";
import { type Launch, reportsMissing, type ShellCommand } from "./command.ts";
import { fileVariables, mentions } from "./lists.ts";
import { powerShellArgv } from "./powershell.ts";
import { quoteCmd, quoteFor, quotePosix, requireCmdText, requireUnicode } from "./quoting.ts";
import { ARGUMENTS_WORD, type Dialect, dialectOf, isTemplate, PLACEHOLDER, shellName } from "./template.ts";

/** Where a command runs. */
export interface Surroundings {
  readonly os: Os;
  /** The inherited environment, with `lf` and its folder on PATH. */
  readonly env: Readonly<Record<string, string>>;
  /** The path for the `spill` file. */
  readonly spillPath: string;
  /** Whether the back end can pass only valid Unicode. */
  readonly unicodeOnly?: boolean;
}

/** A process to start, and the script to write to `spillPath` first when values are too large to pass. */
export interface ShellLaunch extends Launch {
  readonly spill: string | null;
}

/** The most bytes in one value, and in argv and environment together, that are handed to each system. */
const LIMITS: Readonly<Record<Os, { readonly value: number; readonly total: number }>> = {
  linux: { value: 128 * 1024 - 64, total: 1024 * 1024 },
  darwin: { value: 128 * 1024 - 64, total: 512 * 1024 },
  windows: { value: 32_000, total: 32_000 },
};

function size(text: string): number {
  return (/^[\0-\x7f]*$/.test(text) ? text.length : encode(text).length) + 9;
}

function templateOf(command: ShellCommand, dialect: Dialect, os: Os): readonly string[] {
  const { shell, shellopts, shellflag } = command.settings;
  if (isTemplate(shell)) return shell;
  // Windows' default flag is cmd's, which no other shell knows.
  const flag = shellflag === "/c" && dialect !== "cmd" ? "-c" : shellflag;
  const dashes = dialect === "posix" || dialect === "fish" && command.args.length > 0 ||
    dialect === "other" && os !== "windows";
  return [shell[0], ...shellopts, ...flag ? [flag] : [], "$c", ...dashes ? ["--"] : [], "$a"];
}

/** The command with the start-up file, `IFS` and the spill file before it. */
function withPrelude(command: ShellCommand, dialect: Dialect, spillPath: string | null): string {
  const { shell, shellrc, ifs } = command.settings;
  const load = (path: string): string => `${dialect === "posix" ? "." : "source"} ${quoteFor(dialect, path)}`;
  const spill = spillPath === null ? "" : `${load(spillPath)}; `;
  if (dialect === "posix") {
    const setIfs = ifs === "" ? "" : `IFS=${quotePosix(ifs)}; `;
    if (shellrc === "") return spill + setIfs + command.text;
    // The file may fail under -e, and may change "$@". Aliases apply only to text that is parsed afterwards.
    const aliases = shellName(shell) === "bash" ? "shopt -s expand_aliases; " : "";
    const restore = spillPath === null ? `set -- ${command.args.map(quotePosix).join(" ")}; ` : spill;
    const loading = `case $- in *e*) set +e; ${load(shellrc)}; set -e;; *) ${load(shellrc)};; esac`;
    return `${aliases}${loading}; ${restore}${setIfs}eval ${quotePosix(command.text)}`;
  }
  if (shellrc === "") return spill + command.text;
  if (dialect === "other") throw new Error("shellrc: dlf does not know how this shell loads a file");
  return dialect === "cmd"
    ? `call ${quoteCmd(shellrc)} & ${command.text}`
    : `${load(shellrc)}\n${spill}${command.text}`;
}

/** What stands for `$c`. */
function codeOf(command: ShellCommand, dialect: Dialect, spillPath: string | null): string {
  if (dialect === "cmd") {
    const line = withPrelude({ ...command, text: cmdText(command.text) }, dialect, spillPath);
    requireCmdText(line);
    return line;
  }
  if (dialect !== "nu" || !reportsMissing(command)) return withPrelude(command, dialect, spillPath);
  // nu has no status for a program that it cannot find.
  const status = "if $error.msg == 'External command failed' { 127 } else { $error.exit_code? | default 1 }";
  return withPrelude({ ...command, text: `try { ${command.text}\n} catch {|error| exit (${status}) }` }, dialect, null);
}

/** Throws when the shell would start in another folder than this one, and run the command there. */
function requireFolder(cwd: string, dialect: Dialect, os: Os): void {
  if (dialect === "nu" || dialect === "pwsh") requireUnicode(cwd, dialect === "nu" ? "nu" : "PowerShell");
  if (dialect === "pwsh" && os !== "windows" && cwd.includes("\\")) {
    throw new Error(`PowerShell cannot enter a folder that has a backslash in its path: ${cwd}`);
  }
  if (dialect === "cmd" && cwd.startsWith("\\\\")) {
    throw new Error("cmd cannot start in a network folder; map it to a drive letter, or set shell pwsh");
  }
  if (os === "windows" && /[. ](\\|$)/.test(cwd.replace(/^\\\\[^\\]*/, ""))) {
    throw new Error(`Windows cannot start a program below a name that ends in a dot or space: ${cwd}`);
  }
}

/**
 * Whether Git Bash and its kin would alter this argument. They split the command line by rules of their own: they halve
 * backslashes in quotes, and read quotes, patterns and `@file` in a word that has no space and so stands in none.
 */
function misreadByGitBash(word: string): boolean {
  return /\\["\\]|\\$|^@/.test(word) || !word.includes(" ") && /['"*?[{~()\r\n]/.test(word);
}

function fillTemplate(template: readonly string[], dialect: Dialect, text: string, args: readonly string[]): string[] {
  const quoted = (): string => args.map((arg) => quoteFor(dialect, arg)).join(" ");
  const fill = (word: string): string =>
    word.replace(PLACEHOLDER, (_, isCommand?: string) => isCommand ? text : quoted());
  if (dialect === "cmd") return cmdArgv(template, fill);
  return template.flatMap((word, i) => {
    if (!ARGUMENTS_WORD.test(word)) return [i === 0 ? word : fill(word)];
    // nu ignores what follows -c, but would take a leading dash for its own flag. It reads $lf_json_args.
    if (dialect === "nu") return args.some((arg) => arg.startsWith("-") || !arg.isWellFormed()) ? [] : args;
    const shield = dialect === "fish" && args[0]?.startsWith("-") && !template.slice(0, i).includes("--");
    // A POSIX shell takes the first word after its command for $0.
    const zero = dialect === "posix" && args.length > 0 && /^(\$c|\$cmd|%c)$/.test(template[i - 1]);
    return shield || zero ? ["--", ...args] : args;
  });
}

/** zsh parses a command in quadratic time, which is a minute for 100,000 words. So it gets them this many at a time. */
const ZSH_WORDS = 3000;

function spillScript(
  shell: readonly string[],
  values: readonly (readonly [string, string])[],
  args: readonly string[] | null,
): string {
  const dialect = dialectOf(shell);
  const word = (text: string): string => quoteFor(dialect, text);
  const fish = dialect === "fish";
  const lines = values.map(([name, value]) => fish ? `set -g ${name} ${word(value)}` : `${name}=${word(value)}`);
  if (args) {
    const words = args.map(word);
    const perLine = shellName(shell) === "zsh" ? ZSH_WORDS : words.length;
    lines.push(`${fish ? "set -g argv" : "set --"} ${words.splice(0, perLine).join(" ")}`);
    while (words.length > 0) lines.push(`set -- "$@" ${words.splice(0, perLine).join(" ")}`);
  }
  return `${lines.join("\n")}\n`;
}

/** Turns a shell command into argv and environment. Throws with the reason when it cannot be run whole and safely. */
export function shellLaunch(
  command: ShellCommand,
  { os, env: inherited, spillPath, unicodeOnly }: Surroundings,
): ShellLaunch {
  const dialect = dialectOf(command.settings.shell);
  const limit = LIMITS[os];
  const spills = dialect === "posix" || dialect === "fish";
  const tooLarge = (what: string, bytes: number): Error =>
    new Error(`${what} ${bytes} bytes, more than the system passes to this shell; select fewer files`);
  if ([command.text, ...command.args].some((text) => text.includes("\0"))) {
    throw new Error("a command cannot hold a NUL byte");
  }

  const env: Record<string, string> = { ...inherited, ...command.variables };
  const large: [string, string][] = [];
  let room = limit.total / 2;
  for (const [name, value] of fileVariables(command, dialect, os)) {
    delete env[name];
    if (value === null) continue;
    const bytes = size(value);
    if (bytes <= (dialect === "cmd" ? CMD_LINE : limit.value) && (os === "windows" || bytes <= room)) {
      env[name] = value;
      room -= bytes;
    } else if (!mentions(command.text, name, dialect)) continue;
    else if (spills) large.push([name, value]);
    else throw tooLarge(`$${name} has`, bytes);
  }
  for (const [name, value] of Object.entries(env)) {
    const unfit = value.includes("\0") || size(value) > limit.value ||
      (dialect === "nu" || unicodeOnly) && !value.isWellFormed();
    if (unfit && mentions(command.text, name, dialect)) {
      throw new Error(`$${name} cannot be passed exactly here: ${value.slice(0, 500)}`);
    }
    if (unfit) delete env[name];
  }
  requireFolder(command.cwd, dialect, os);

  const argBytes = command.args.reduce((sum, arg) => sum + size(arg), 0);
  const misread = os === "windows" && command.args.some(misreadByGitBash);
  const argsSpill = spills && (misread || argBytes > Math.min(limit.value, limit.total) / 4);
  const spill = argsSpill || large.length > 0
    ? spillScript(command.settings.shell, large, argsSpill || command.settings.shellrc !== "" ? command.args : null)
    : null;
  const template = templateOf(command, dialect, os);
  let code = dialect === "pwsh" ? "" : codeOf(command, dialect, spill && spillPath);
  if (os === "windows" && dialect === "posix" && misreadByGitBash(code)) {
    env.lf_command = code;
    code = 'eval "$lf_command"';
  }
  const argv = dialect === "pwsh"
    ? powerShellArgv(template, command)
    : fillTemplate(template, dialect, code, argsSpill ? [] : command.args);
  const sizes = argv.map(size);
  const total = sizes.reduce((sum, bytes) => sum + bytes);
  if (total > limit.total || sizes.some((bytes) => bytes > limit.value)) throw tooLarge("the command line has", total);
  const cwd = os === "windows" && command.cwd === ROOT ? command.variables.OLDPWD : command.cwd;
  return { argv, env, cwd, raw: dialect === "cmd", spill };
}
