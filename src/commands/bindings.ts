// The tables of keys and custom commands: their defaults, and changes to them.

import { callOf, MAP_MODES, type MapMode, NOWHERE, type ShellPrefix, type Statement } from "../lang/ast.ts";
import { parse } from "../lang/parser.ts";
import { type Stock, stockCommand, type StockContext } from "../shell/defaults.ts";
import { dialectOf, shellName } from "../shell/template.ts";
import { lookup } from "../state/host.ts";
import type { Maps, State } from "../state/state.ts";
import { Table } from "../state/table.ts";
import { normalKeys } from "../text/keys.ts";
import type { Command } from "./command.ts";

const LF_MAPS = `
map zh set hidden!
map zr set reverse!
map zn set info
map zs set info size
map zt set info time
map za set info size:time
map sn :set sortby natural; set info
map ss :set sortby size; set info size
map st :set sortby time; set info time
map sa :set sortby atime; set info atime
map sb :set sortby btime; set info btime
map sc :set sortby ctime; set info ctime
map se :set sortby ext; set info
map gh cd ~
nmap <space> :toggle; down`;

const ADDED_MAPS = { a: ":touch<space>", A: ":mkdir<space>" };
const SHELL_MAPS: Readonly<Record<string, Stock>> = { e: "edit", i: "page", w: "shell" };
const QUERIES = ["maps", "nmaps", "vmaps", "cmaps", "cmds", "jumps"];

/** The names of the default custom commands. */
export const STOCK_COMMANDS: readonly string[] = ["open", "doc", ...QUERIES];

/** What the default shell commands depend on in a state. */
export function stockContext({ options, host }: Pick<State, "options" | "host">): StockContext {
  const startOpens = host.os === "windows" && !lookup(host, "OPENER");
  return { dialect: dialectOf(options.shell), os: host.os, startOpens, zsh: shellName(options.shell) === "zsh" };
}

/** A default shell command, whose text is worked out when it is read. */
function stockStatement(stock: Stock, subject: string, basis: Pick<State, "options" | "host">): Statement {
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

/** Writes the default shell commands in the dialect of `shell`: all of them, or those that are still the defaults. */
export function withShellDefaults(state: State, all: boolean): State {
  const basis = { options: state.options, host: state.host };
  const put = (table: Table<Statement>, key: string, stock: Stock): Table<Statement> =>
    all || table.get(key)?.stock === "shell"
      ? table.with(key, stockStatement(stock, stock === "query" ? key : "f", basis))
      : table;
  const keyed = (table: Table<Statement>): Table<Statement> =>
    Object.entries(SHELL_MAPS).reduce((now, [key, stock]) => put(now, key, stock), table);
  const commands = QUERIES.reduce(
    (now, kind) => put(now, kind, "query"),
    put(put(state.commands, "open", "open"), "doc", "doc"),
  );
  return { ...state, commands, maps: state.maps.map((maps) => ({ ...maps, n: keyed(maps.n), v: keyed(maps.v) })) };
}

/** The default keys, apart from those that run a shell. */
export function defaultMaps(commands: Iterable<Command>): Maps {
  const entries: Record<MapMode, [string, Statement][]> = { n: [], v: [], c: [] };
  const add = (modes: readonly MapMode[], keys: string, body: Statement): void => {
    for (const mode of modes) entries[mode].push([keys, body]);
  };
  for (const { name, keys, added } of commands) {
    for (const key of keys?.split(" ") ?? []) {
      const limited = key.length > 2 && key[1] === ":";
      const body: Statement = added && name !== "help" ? { ...callOf(name), stock: "added" } : callOf(name);
      add(limited ? [key[0] as MapMode] : MAP_MODES.map, limited ? key.slice(2) : key, body);
    }
  }
  for (const [key, typed] of Object.entries(ADDED_MAPS)) {
    add(MAP_MODES.map, key, { ...callOf("push", [typed]), stock: "added" });
  }
  for (const map of parse(LF_MAPS).statements) if (map.kind === "map") add(MAP_MODES[map.keyword], map.keys, map.body!);
  return { n: Table.of(entries.n), v: Table.of(entries.v), c: Table.of(entries.c) };
}

/** Binds keys, or unbinds them. A key that dlf added gives way when it would shadow them. */
function bind(table: Table<Statement>, keys: string, body: Statement | null): Table<Statement> {
  for (let end = 1; body && end < keys.length; end++) {
    if (table.get(keys.slice(0, end))?.stock === "added") table = table.with(keys.slice(0, end), undefined);
  }
  return table.with(keys, body ?? undefined);
}

/** The tables after some `map` statements. */
export function withBindings(before: Maps, statements: readonly (Statement & { kind: "map" })[]): Maps {
  const maps = { ...before };
  for (const { keyword, keys, body } of statements) {
    for (const mode of MAP_MODES[keyword]) maps[mode] = bind(maps[mode], normalKeys(keys), body);
  }
  return maps;
}
