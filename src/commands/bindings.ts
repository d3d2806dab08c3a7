// What each key does: the defaults, overlaid with the person's own bindings.

import { stockStatement } from "../actions/stock.ts";
import { callOf, MAP_MODES, type MapMode, type Statement } from "../lang/ast.ts";
import { parse } from "../lang/parser.ts";
import type { Stock } from "../shell/defaults.ts";
import type { Maps } from "../state/maps.ts";
import type { State } from "../state/state.ts";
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

const NUMBERED_TABS = 9;

/** The default keys that run a shell command. */
export const SHELL_MAPS: Readonly<Record<string, Stock>> = { e: "edit", i: "page", w: "shell" };

/** What each key sequence does, in each mode. */
export type Bindings = Readonly<Record<MapMode, ReadonlyMap<string, Statement>>>;

function defaultBindings(
  state: State,
  commands: Iterable<Command>,
): Record<MapMode, Map<string, Statement>> {
  const tables = { n: new Map<string, Statement>(), v: new Map<string, Statement>(), c: new Map<string, Statement>() };
  const add = (modes: readonly MapMode[], keys: string, body: Statement): void => {
    for (const mode of modes) tables[mode].set(keys, body);
  };
  for (const { name, keys, added } of commands) {
    for (const key of keys?.split(" ") ?? []) {
      const limited = key.length > 2 && key[1] === ":";
      const body: Statement = added && name !== "help" ? { ...callOf(name), stock: "added" } : callOf(name);
      add(limited ? [key[0] as MapMode] : MAP_MODES.map, limited ? key.slice(2) : key, body);
    }
  }
  add(MAP_MODES.map, "<enter>", { ...callOf("open"), stock: "added" });
  for (let tab = 1; tab <= NUMBERED_TABS; tab++) {
    add(MAP_MODES.map, `<a-${tab}>`, { ...callOf("tab-go", [String(tab)]), stock: "added" });
  }
  for (const map of parse(LF_MAPS).statements) if (map.kind === "map") add(MAP_MODES[map.keyword], map.keys, map.body!);
  const basis = { options: state.options, host: state.host };
  for (const [key, stock] of Object.entries(SHELL_MAPS)) add(MAP_MODES.map, key, stockStatement(stock, "f", basis));
  return tables;
}

/** Binds keys, or unbinds them. A key that dlf added gives way when it would shadow them. */
function overlay(table: Map<string, Statement>, keys: string, body: Statement | null): void {
  if (!body) {
    table.delete(keys);
    return;
  }
  for (let end = 1; end < keys.length; end++) {
    if (table.get(keys.slice(0, end))?.stock === "added") table.delete(keys.slice(0, end));
  }
  table.set(keys, body);
}

const known = new WeakMap<Maps, { readonly shell: readonly string[]; readonly bindings: Bindings }>();

/** The bindings in force. */
export function bindingsOf(state: State, builtins: ReadonlyMap<string, Command>): Bindings {
  const { maps, options: { shell } } = state;
  const old = known.get(maps);
  if (old?.shell === shell) return old.bindings;
  const bindings = defaultBindings(state, builtins.values());
  for (const mode of ["n", "v", "c"] as const) {
    if (maps.cleared && mode !== "c") bindings[mode] = new Map([[":", callOf("read")]]);
    for (const [keys, body] of maps[mode].entries()) overlay(bindings[mode], keys, body);
  }
  known.set(maps, { shell, bindings });
  return bindings;
}

/** Whether a key in a mode does what it does by default, since the person has not bound it. */
export function isDefaultKey({ maps }: State, mode: MapMode, keys: string): boolean {
  return !maps[mode].has(keys);
}
