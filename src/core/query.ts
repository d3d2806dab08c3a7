// Answers `query` from the state.

import { absorb, allMarks } from "../actions/sharing.ts";
import { bindingsOf } from "../commands/bindings.ts";
import { BUILTINS } from "../commands/registry.ts";
import { describe, type MapMode } from "../lang/ast.ts";
import { ask, request } from "../state/effects.ts";
import { currentFile, shownPaths } from "../state/folders.ts";
import { selectedPaths, targets, visualPaths } from "../state/selection.ts";
import type { State } from "../state/state.ts";
import { plainText } from "../text/escape.ts";
import { compareText, tabTable } from "../text/format.ts";

function table(state: State, rows: readonly (readonly string[])[]): string[] {
  return tabTable(rows.map((row) => row.map(plainText)), state.options.tabstop);
}

function maps(state: State, modes: readonly MapMode[]): string[] {
  const rows = new Map<string, string[]>();
  for (const mode of modes) {
    for (const [keys, body] of bindingsOf(state, BUILTINS)[mode].entries()) {
      const text = describe(body);
      rows.set(`${keys}\0${text}`, [(rows.get(`${keys}\0${text}`)?.[0] ?? "") + mode, keys, text]);
    }
  }
  const sorted = [...rows.values()].sort((a, b) => compareText(a[1], b[1]) || compareText(a[0], b[0]));
  return table(state, [["mode", "key", "command"], ...sorted]);
}

function jumps(state: State): string[] {
  const { list, index } = state.jumps;
  const digits = String(Math.max(index, list.length - 1 - index)).length;
  const rows = list.map((
    path,
    i,
  ) => [`${i === index ? ">" : " "} ${String(Math.abs(i - index)).padStart(digits)}`, path]);
  return table(state, [["  jump", "path"], ...rows.reverse()]);
}

function history(state: State): string[] {
  const lines = state.history ?? [];
  const rows = lines.map((line, i) => [String(i + 1).padStart(String(lines.length).length), line]);
  return table(state, [["number", "command"], ...rows]);
}

/** The records of each kind of query. */
export const QUERIES: Readonly<Record<string, (state: State) => readonly string[]>> = {
  maps: (state) => maps(state, ["n", "v"]),
  nmaps: (state) => maps(state, ["n"]),
  vmaps: (state) => maps(state, ["v"]),
  cmaps: (state) => maps(state, ["c"]),
  cmds: (state) => {
    const rows = state.commands.entries().sort(([a], [b]) => compareText(a, b)).map((
      [name, body],
    ) => [name, describe(body)]);
    return table(state, [["name", "command"], ...rows]);
  },
  jumps,
  history,
  files: shownPaths,
  f: (state) => currentFile(state) ? [currentFile(state)!.path] : [],
  fs: selectedPaths,
  fv: visualPaths,
  fx: targets,
  clipboard: ({ clipboard }) => [clipboard.mode, ...clipboard.paths],
  marks: (state) => allMarks(state).map(([key, path]) => `${key}:${path}`),
  tags: (state) => [...state.tags].map(([path, tag]) => `${path}:${tag}`).sort(compareText),
};

/** Replies from the state as it is. */
export function answerNow(state: State, kind: string, id: number): State {
  if (Object.hasOwn(QUERIES, kind)) {
    return request(state, "remote.reply", { id, records: QUERIES[kind](state), error: "" });
  }
  return request(state, "remote.reply", {
    id,
    records: [],
    error: `unknown kind ${kind}; the kinds are ${Object.keys(QUERIES).join(", ")}`,
  });
}

/** Replies, after reading what is stored if the query is about that. */
export function answer(state: State, kind: string, id: number): State {
  const failed = (later: State, error: string): State => request(later, "remote.reply", { id, records: [], error });
  if (kind === "clipboard" || kind === "marks" || kind === "tags") {
    return ask(state, "store.read", [kind], (later, stored) => answerNow(absorb(later, stored), kind, id), { failed });
  }
  if (kind !== "history" || state.history) return answerNow(state, kind, id);
  return ask(state, "store.readHistory", null, (later, lines) => answerNow({ ...later, history: lines }, kind, id), {
    failed,
  });
}
