// The default commands that run a shell, written in the dialect of `shell`.

import { NOWHERE, type ShellPrefix, type Statement } from "../lang/ast.ts";
import { type Stock, stockCommand, type StockContext } from "../shell/defaults.ts";
import { dialectOf } from "../shell/template.ts";
import { lookup } from "../state/host.ts";
import type { State } from "../state/state.ts";

const QUERIES = ["maps", "nmaps", "vmaps", "cmaps", "cmds", "jumps"];

/** The names of the default custom commands. */
export const STOCK_COMMANDS: readonly string[] = ["open", "doc", ...QUERIES];

/** What the default shell commands depend on in a state. */
export function stockContext({ options, host }: Pick<State, "options" | "host">): StockContext {
  const startOpens = host.os === "windows" && !lookup(host, "OPENER");
  return { dialect: dialectOf(options.shell), os: host.os, startOpens };
}

/** A default shell command, whose text is worked out when it is read. */
export function stockStatement(stock: Stock, subject: string, basis: Pick<State, "options" | "host">): Statement {
  const written = (): ReturnType<typeof stockCommand> => stockCommand(stock, stockContext(basis), subject);
  return {
    kind: "shell",
    at: NOWHERE,
    stock: "shell",
    get prefix(): ShellPrefix {
      return written().prefix;
    },
    get text(): string {
      return written().text;
    },
  };
}

/** Writes the default custom commands: all of them, or those that are still the defaults. */
export function withStockCommands(state: State, all: boolean): State {
  const basis = { options: state.options, host: state.host };
  let { commands } = state;
  for (const name of STOCK_COMMANDS) {
    if (!all && commands.get(name)?.stock !== "shell") continue;
    const statement = name === "open" || name === "doc"
      ? stockStatement(name, "f", basis)
      : stockStatement("query", name, basis);
    commands = commands.with(name, statement);
  }
  return { ...state, commands };
}
