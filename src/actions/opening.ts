// Opening a file that is not a folder, and starting a program on files.

import type { Statement } from "../lang/ast.ts";
import { ALL_ARGUMENTS, stockCommand, variableCall } from "../shell/defaults.ts";
import { mentions } from "../shell/lists.ts";
import { quoteFor } from "../shell/quoting.ts";
import { isTemplate, PLACEHOLDER } from "../shell/template.ts";
import { ask, fail, inform } from "../state/effects.ts";
import { currentFile } from "../state/folders.ts";
import { lookup } from "../state/host.ts";
import { FILE, FILES, type Obstacle, type Program } from "../state/opening_services.ts";
import { defaultOptions, type Options } from "../state/options.ts";
import { enqueue } from "../state/queue.ts";
import type { Context, State } from "../state/state.ts";
import { variable } from "../state/variables.ts";
import { withRealFiles } from "./archive_views.ts";
import { runShell, type Script } from "./shell.ts";
import { stockContext, stockStatement } from "./stock.ts";

/** How often a program that takes one file at a time is started for a selection. */
const MAX_STARTS = 50;
const USES_ARGUMENTS = /\$\{?[@*1-9]|\$argv\b/;

/** The program of a command line such as `code --wait`. */
function programIn(line: string): string {
  const [, quoted, bare] = /^\s*(?:["']([^"']+)["']|(\S*))/.exec(line)!;
  return quoted ?? bare;
}

/** Runs a shell statement next, and has its failure reported under the name of the program in `line`. */
function runAs(state: State, line: string, statement: Statement, args: readonly string[], context: Context): State {
  const named = { ...statement, program: programIn(line) };
  return enqueue(state, [named], { ...context, args, times: 1, depth: context.depth + 1 });
}

/** Opens the current file with the `open` command. Without a desktop, the default one hands text to the editor. */
export function openFile(state: State, args: readonly string[], context: Context): State {
  const command = state.commands.get("open");
  const file = currentFile(state);
  if (!command || !file) return state;
  if (!command.stock) return enqueue(state, [command], { ...context, args, times: 1, depth: context.depth + 1 });
  if (file.details?.error) return fail(state, `open: ${file.details.error}`);
  const opener = variable(state, "OPENER")!;
  const start = (later: State): State => runAs(later, opener, command, args, context);
  if (lookup(state.host, "OPENER")) return start(state);
  const decide = (later: State, obstacle: Obstacle | null): State => {
    if (!obstacle) return start(later);
    if (obstacle.isText) {
      return runAs(later, variable(later, "EDITOR")!, stockStatement("edit", "f", later), [], context);
    }
    if (obstacle.cause === "no opener") return fail(later, `open: ${opener} is not installed; try open-with`);
    return start(inform(later, `there is no desktop for ${programIn(opener)}; if nothing opens, try open-with`));
  };
  return withRealFiles(state, [file.path], true, (later, real) => {
    return ask(later, "opening.obstacle", { path: real(file.path), opener }, decide, { subject: file.path });
  });
}

/** Starts a shell command under other options than the state's, which stay as they are. */
function runUnder(state: State, changes: Partial<Options>, script: Script, context: Context): State {
  const { options } = state;
  return { ...runShell({ ...state, options: { ...options, ...changes } }, script, context), options };
}

/** Runs a command in the person's shell, with files as its arguments even when the template has no place for them. */
function runOnFiles(state: State, script: Script, paths: readonly string[], context: Context): State {
  const { shell } = state.options;
  const hasPlace = !isTemplate(shell) || [...shell.join(" ").matchAll(PLACEHOLDER)].some((match) => !match[1]);
  return runUnder(state, hasPlace ? {} : { shell: [...shell, "$a"] }, script, { ...context, args: paths });
}

/** Opens files in `$EDITOR` or `$PAGER`. */
export function runStock(state: State, stock: "edit" | "page", paths: readonly string[], context: Context): State {
  const program = programIn(variable(state, stock === "edit" ? "EDITOR" : "PAGER")!);
  return runOnFiles(state, { ...stockCommand(stock, stockContext(state), ALL_ARGUMENTS), program }, paths, context);
}

/** Runs a command line with files after its last word, unless it has a place of its own for them. */
export function runLine(state: State, { prefix, text }: Script, paths: readonly string[], context: Context): State {
  const basis = stockContext(state);
  const script = { prefix, text, program: programIn(text) };
  if (["f", "fx", "fs", "fv"].some((name) => mentions(text, name, basis.dialect))) {
    return runOnFiles(state, script, [], context);
  }
  // PowerShell gets the files at the end of the line by itself, and would take those in `$args` for patterns.
  if (basis.dialect === "pwsh" || USES_ARGUMENTS.test(text.replace(/'[^']*'/g, ""))) {
    return runOnFiles(state, script, paths, context);
  }
  const { operand } = variableCall(stockCommand("edit", basis, ALL_ARGUMENTS).text, basis.dialect)!;
  return runOnFiles(state, { ...script, text: text + operand }, paths, context);
}

/** The argv of each start that it takes for a program to open the files. */
export function startsOf({ name, argv }: Program, paths: readonly string[]): string[][] {
  if (argv.includes(FILES)) return [argv.flatMap((word) => word === FILES ? paths : [word])];
  if (paths.length > MAX_STARTS) {
    throw new Error(`${name} opens one file at a time, and is started for at most ${MAX_STARTS}`);
  }
  return paths.map((path) => argv.map((word) => word.split(FILE).join(path)));
}

/** Starts one of the system's programs. Its argv is known, so the system's shell starts it, whatever `shell` is. */
export function runProgram(state: State, program: Program, paths: readonly string[], context: Context): State {
  const { os } = state.host;
  const { shell, shellflag, shellopts, shellrc, ifs } = defaultOptions(os);
  const steps = startsOf(program, paths).map((argv) => (later: State): State => {
    const text = os === "windows" ? quoteFor("cmd", argv[0]) : '"$@"';
    const script: Script = { prefix: program.needsTerminal ? "$" : "&", text, program: program.name };
    const args = os === "windows" ? argv.slice(1) : argv;
    return runUnder(later, { shell, shellflag, shellopts, shellrc, ifs }, script, { ...context, args });
  });
  return enqueue(state, steps, context);
}
