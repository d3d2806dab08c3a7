import type { ShellPrefix } from "../lang/ast.ts";
import type { Os } from "../text/path.ts";
import type { Dialect } from "./template.ts";

/** The shell commands that dlf brings along. */
export type Stock = "open" | "edit" | "page" | "shell" | "doc" | "query";

/** How a dialect runs the program in a variable, which may hold flags too, and how it writes variables. */
interface Grammar {
  run(variable: string): string;
  value(variable: string): string;
  readonly self: string;
  query(kind: string): string;
}

const POSIX: Grammar = {
  run: (name) => `$${name}`,
  value: (name) => `"$${name}"`,
  self: '"$lf"',
  query: (kind) => `"query $id ${kind}"`,
};

const GRAMMARS: Readonly<Record<Dialect, Grammar>> = {
  posix: POSIX,
  other: POSIX,
  fish: { ...POSIX, run: (name) => `env (string split -n ' ' -- $${name})` },
  nu: {
    run: (name) => `run-external ...($env.${name} | split row ' ')`,
    value: (name) => `$env.${name}`,
    self: "^$env.lf",
    query: (kind) => `$"query ($env.id) ${kind}"`,
  },
  cmd: {
    run: (name) => `%${name}%`,
    value: (name) => `%${name}%`,
    self: "%lf%",
    query: (kind) => `"query %id% ${kind}"`,
  },
  pwsh: {
    run: (name) => `& (-split $env:${name})[0] @(-split $env:${name} | Select-Object -Skip 1)`,
    value: (name) => `$env:${name}`,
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
  /** Whether the shell is zsh, which splits a variable only when asked to. */
  readonly zsh: boolean;
}

const WINDOWS_OPENERS: Readonly<Partial<Record<Dialect, string>>> = {
  pwsh: "Invoke-Item -LiteralPath $env:f",
  nu: "start $env.f",
};

/** A default command in a dialect. `subject` is the kind of a query, or the variable with the file to edit. */
export function stockCommand(
  stock: Stock,
  context: StockContext,
  subject: string = "f",
): { prefix: ShellPrefix; text: string } {
  const { dialect } = context;
  const { value, self, query } = GRAMMARS[dialect];
  const run = context.zsh ? (name: string): string => `$=${name}` : GRAMMARS[dialect].run;
  // Windows' `more` ends at the last page without waiting.
  const paged = context.os === "windows" ? "!" : "$";
  switch (stock) {
    case "open": {
      const foreign = context.startOpens && dialect !== "cmd";
      const text = foreign ? WINDOWS_OPENERS[dialect] ?? 'explorer.exe "$f"; true' : `${run("OPENER")} ${value("f")}`;
      return { prefix: "&", text };
    }
    case "edit":
      return { prefix: "$", text: `${run("EDITOR")} ${value(subject)}` };
    case "page":
      return { prefix: paged, text: `${run("PAGER")} ${value("f")}` };
    case "shell":
      return { prefix: "$", text: run("SHELL") };
    case "doc":
      return { prefix: paged, text: `${self} -doc | ${run("PAGER")}` };
    case "query":
      return { prefix: paged, text: `${self} -remote ${query(subject)} | ${run("PAGER")}` };
  }
}
