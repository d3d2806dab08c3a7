import { openLine } from "../actions/lines.ts";
import { openPicker } from "../actions/picker.ts";
import { callOf, describe, type Statement } from "../lang/ast.ts";
import { inform } from "../state/effects.ts";
import { enqueue } from "../state/queue.ts";
import type { PickerItem } from "../state/search_services.ts";
import type { State } from "../state/state.ts";
import { compareText } from "../text/format.ts";
import { pad } from "../text/width.ts";
import { bindingsOf } from "./bindings.ts";
import { arity, type Call, type Command } from "./command.ts";

/** The command that a binding stands for, when it calls one or starts typing one. */
function boundName(statement: Statement): string | undefined {
  if (statement.kind !== "call") return undefined;
  if (statement.args.length === 0) return statement.name;
  return statement.name === "push" ? /^:([\w-]+)<space>$/.exec(statement.args[0].text)?.[1] : undefined;
}

function help(state: State, { builtins }: Call): State {
  const keys = new Map<string, Set<string>>();
  const others = new Map<string, Statement>();
  for (const mode of ["n", "v", "c"] as const) {
    for (const [key, statement] of bindingsOf(state, builtins)[mode].entries()) {
      const name = boundName(statement) ?? describe(statement);
      if (!boundName(statement)) others.set(name, statement);
      if (!key.includes("m-")) keys.set(name, (keys.get(name) ?? new Set<string>()).add(key));
    }
  }
  const summaries = new Map([...builtins.values()].map(({ name, summary }) => [name, summary.replaceAll("`", "")]));
  for (const [name, body] of state.commands.entries()) {
    if (name !== "open" || !body.stock) summaries.set(name, describe(body));
  }
  const keysOf = (name: string): string => [...keys.get(name) ?? []].sort((a, b) => a.length - b.length).join(" ");
  const row = (value: string, name: string, summary: string): PickerItem => ({
    text: `${pad(name, 20)} ${pad(keysOf(value), 12)} ${summary}`,
    value,
  });
  const editsLine = (name: string): number => Number(name.startsWith("cmd-"));
  const rows = [
    ...[...summaries].sort(([a], [b]) => editsLine(a) - editsLine(b) || compareText(a, b))
      .map(([name, summary]) => row(name, name, summary)),
    ...[...others.keys()].sort().map((text) => row(text, "(map)", text)),
  ];
  return openPicker(state, {
    title: "help: type to search, Enter runs, Esc closes",
    rows: () => rows,
    choose(later, item) {
      if (!item) return later;
      const command = state.commands.has(item.value) ? undefined : builtins.get(item.value);
      if (command && arity(command)[0] > 0) return openLine(later, ":", `${item.value} `);
      return enqueue(later, [others.get(item.value) ?? callOf(item.value)]);
    },
  });
}

function messages(state: State): State {
  if (state.messages.length === 0) return inform(state, "no messages");
  const rows = state.messages.map((text) => ({ text, value: "" })).reverse();
  return openPicker(state, { title: "messages, newest first", wraps: true, rows: () => rows, choose: (same) => same });
}

/** Looking things up. */
export const HELP: readonly Command[] = [
  {
    name: "help",
    keys: "<f-1>",
    summary: "Search the commands and their keys; Enter runs one.",
    added: true,
    run: help,
  },
  { name: "messages", keys: "gm", summary: "Show past errors and messages in full.", added: true, run: messages },
];
