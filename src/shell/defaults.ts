import type { ShellPrefix } from "../lang/ast.ts";
import type { Os } from "../text/path.ts";
import type { Dialect } from "./template.ts";

/** The shell commands that dlf brings along. */
export type Stock = "open" | "edit" | "page" | "shell" | "doc" | "query";

/** The subject of a default command that acts on its arguments, and not on the file in a variable. */
export const ALL_ARGUMENTS = "@";

/** How a dialect runs the program in a variable, and how it writes variables. */
interface Grammar {
  run(variable: string): string;
  value(variable: string): string;
  /** The command's arguments, one word each. */
  readonly args: string;
  readonly self: string;
  query(kind: string): string;
}

const POSIX: Grammar = {
  run: (name) => `$${name}`,
  value: (name) => `"$${name}"`,
  args: '"$@"',
  self: '"$lf"',
  query: (kind) => `"query $id ${kind}"`,
};

const GRAMMARS: Readonly<Record<Dialect, Grammar>> = {
  posix: POSIX,
  other: POSIX,
  fish: { ...POSIX, args: "$argv" },
  nu: {
    run: (name) => `^$env.${name}`,
    value: (name) => `$env.${name}`,
    args: "...($env.lf_json_args | from json)",
    self: "^$env.lf",
    query: (kind) => `$"query ($env.id) ${kind}"`,
  },
  cmd: {
    run: (name) => `%${name}%`,
    value: (name) => `%${name}%`,
    // They are added to the end of the line.
    args: "",
    self: "%lf%",
    query: (kind) => `"query %id% ${kind}"`,
  },
  pwsh: {
    run: (name) => `& $env:${name}`,
    // Outside Windows, a program would get what the name matches as a pattern, were it not for the quotes.
    value: (name) => `"$env:${name}"`,
    args: "$args",
    self: "& $env:lf",
    query: (kind) => `"query $env:id ${kind}"`,
  },
};

/** What the default commands depend on. */
export interface StockContext {
  readonly dialect: Dialect;
  readonly os: Os;
  /** Whether `$OPENER` is cmd's `start`, which other shells do not have. */
  readonly startOpens: boolean;
}

/** Opens files as Windows would, from a shell that is not cmd. */
function windowsOpener(dialect: Dialect, files: string, several: boolean): string {
  if (dialect === "pwsh") return `Invoke-Item -LiteralPath ${files}`;
  if (dialect === "nu") return several ? `[${files}] | each { start $in }` : `start ${files}`;
  // Explorer's exit status is 1 when all is well.
  return several ? `for file in ${files}; do explorer.exe "$file"; done; true` : `explorer.exe ${files}; true`;
}

function operandOf({ args, value }: Grammar, subject: string): string {
  return subject === ALL_ARGUMENTS ? args : value(subject);
}

/** A default command in a dialect. `subject` is the kind of a query, the variable with the file, or `ALL_ARGUMENTS`. */
export function stockCommand(
  stock: Stock,
  context: StockContext,
  subject: string = "f",
): { prefix: ShellPrefix; text: string } {
  const { dialect } = context;
  const { run, self, query } = GRAMMARS[dialect];
  const files = operandOf(GRAMMARS[dialect], subject);
  const onFiles = (variable: string): string => `${run(variable)} ${files}`.trimEnd();
  // Windows' `more` ends at the last page without waiting.
  const paged = context.os === "windows" ? "!" : "$";
  switch (stock) {
    case "open": {
      const foreign = context.startOpens && dialect !== "cmd";
      const text = foreign ? windowsOpener(dialect, files, subject === ALL_ARGUMENTS) : onFiles("OPENER");
      return { prefix: "&", text };
    }
    case "edit":
      return { prefix: "$", text: onFiles("EDITOR") };
    case "page":
      return { prefix: paged, text: onFiles("PAGER") };
    case "shell":
      return { prefix: "$", text: run("SHELL") };
    case "doc":
      return { prefix: paged, text: `${self} -doc | ${run("PAGER")}` };
    case "query":
      return { prefix: paged, text: `${self} -remote ${query(subject)} | ${run("PAGER")}` };
  }
}

/** A command that only runs the program in `EDITOR`, `PAGER`, `OPENER` or `SHELL`, as the default ones do. */
export interface VariableCall {
  readonly variable: string;
  /** The code before the program, which pipes dlf's own output into it; or "". */
  readonly source: string;
  /** The code after the program, with its space; or "". */
  readonly operand: string;
  /** The variable that `operand` reads, `ALL_ARGUMENTS`, or "". */
  readonly subject: string;
}

/** Takes a command apart when it has the shape of a default one. */
export function variableCall(written: string, dialect: Dialect): VariableCall | null {
  const grammar = GRAMMARS[dialect];
  const text = written.trim();
  for (const variable of ["EDITOR", "PAGER", "OPENER", "SHELL"]) {
    const [source, operand, ...others] = text.split(grammar.run(variable));
    if (operand === undefined || others.length > 0) continue;
    if (source !== "" && !(source.startsWith(`${grammar.self} -`) && source.endsWith(" | "))) continue;
    const named = /(\w+)\W*$/.exec(operand)?.[1] ?? "";
    const subject = [ALL_ARGUMENTS, named].find((name) => operand.trim() === operandOf(grammar, name));
    if (subject !== undefined || operand === "") return { variable, source, operand, subject: subject ?? "" };
  }
  return null;
}
