import { openLine } from "../actions/lines.ts";
import { openPicker, placesOf } from "../actions/picker.ts";
import { callOf, describe, type Statement } from "../lang/ast.ts";
import { inform } from "../state/effects.ts";
import type { Option } from "../state/option_types.ts";
import { OPTIONS } from "../state/options.ts";
import type { PickerRow } from "../state/picker_rows.ts";
import { enqueue } from "../state/queue.ts";
import type { State, Transition } from "../state/state.ts";
import { splitKeys } from "../text/keys.ts";
import { pad, width } from "../text/width.ts";
import { bindingsOf, isDefaultKey } from "./bindings.ts";
import { arity, type Call, type Command } from "./command.ts";
import { found, type Searchable, searchTerms } from "./help_search.ts";
import { type SheetLine, sheetRows, TOPICS } from "./key_sheet.ts";
import { actionOf, keyLabel, labelOf, OTHER_WORDS, plainSummary, wordingOf } from "./wording.ts";

type Builtins = Call["builtins"];

/** The keys of an action, as a keyboard names them, and the statement that they run. */
interface Bound {
  readonly keys: string[];
  readonly body: Statement;
}

/** A command, a binding or an option in the help's list. */
interface Entry extends Searchable {
  readonly section: string;
  readonly run: Transition;
}

const SECTIONS = ["Your own", "Commands", "More keys", "Editing the prompt", "Options"];
const KEYS_WIDTH = 14;
const NAME_WIDTH = 19;
/** How wide the keys of one action on the sheet may be before the further ones are left out. */
const SHEET_KEYS_WIDTH = 7;

function boundActions(state: State, builtins: Builtins): Map<string, Bound> {
  const actions = new Map<string, Bound>();
  for (const mode of ["n", "v", "c"] as const) {
    const table = bindingsOf(state, builtins)[mode];
    const isShadowed = (keys: string): boolean =>
      splitKeys(keys).some((_, end, all) => end > 0 && table.has(all.slice(0, end).join("")));
    // The person's own keys come first.
    const bindings = [...table].filter(([keys]) => !/<(\w-)?m-/.test(keys) && !isShadowed(keys))
      .sort(([a], [b]) => Number(isDefaultKey(state, mode, a)) - Number(isDefaultKey(state, mode, b)));
    for (const [keys, body] of bindings) {
      const action = actionOf(keys, body);
      const bound = actions.get(action) ?? { keys: [], body };
      if (!bound.keys.includes(keyLabel(keys))) bound.keys.push(keyLabel(keys));
      actions.set(action, bound);
    }
  }
  return actions;
}

function keysText(keys: readonly string[]): string {
  return keys.join(" ").replace("Alt+1 Alt+2 Alt+3 Alt+4 Alt+5 Alt+6 Alt+7 Alt+8 Alt+9", "Alt+1..9");
}

function sheetTopics(state: State, builtins: Builtins, actions: ReadonlyMap<string, Bound>): SheetLine[][] {
  const topics = Object.entries(TOPICS).map(([heading, listed]) => {
    const lines = listed.filter((action) => actions.has(action)).map((action) => {
      const { keys } = actions.get(action)!;
      const second = keys.slice(1).findLast((key) => width(`${keys[0]} ${key}`) <= SHEET_KEYS_WIDTH);
      return { keys: second ? `${keys[0]} ${second}` : keys[0], label: labelOf(state, action, builtins) };
    });
    return [{ keys: "", label: heading }, ...lines];
  });
  return topics.filter((lines) => lines.length > 1);
}

function sentence(label: string): string {
  return `${label[0].toUpperCase()}${label.slice(1)}.`;
}

function entriesOf(state: State, builtins: Builtins, actions: ReadonlyMap<string, Bound>): Entry[] {
  const entry = (section: string, action: string, name: string, summary: string, run: Transition): Entry => {
    const [label, searched] = wordingOf(action);
    const minor = section === "Editing the prompt" || section === "Options";
    return { section, name, keys: actions.get(action)?.keys ?? [], label, searched, summary, minor, run };
  };
  const running = (body: Statement): Transition => (later) => enqueue(later, [body]);
  const custom = state.commands.entries().filter(([name, body]) => name !== "open" || !body.stock);
  const commands = [...builtins.values()].filter(({ name }) => !custom.some(([own]) => own === name));
  const bindings = [...actions].filter(([action]) => !builtins.has(action) && !state.commands.has(action));
  const entries = [
    ...commands.map((command) => {
      const { name } = command;
      const run: Transition = arity(command)[0] > 0
        ? (later) => openLine(later, ":", `${name} `)
        : running(callOf(name));
      return entry(name.startsWith("cmd-") ? "Editing the prompt" : "Commands", name, name, plainSummary(command), run);
    }),
    ...custom.map(([name, body]) =>
      body.stock
        ? entry("Commands", name, name, sentence(labelOf(state, name, builtins)), running(callOf(name)))
        : entry("Your own", name, name, describe(body), running(callOf(name)))
    ),
    ...bindings.map(([action, { body }]) =>
      Object.hasOwn(OTHER_WORDS, action)
        ? entry("More keys", action, "", sentence(labelOf(state, action, builtins)), running(body))
        : entry("Your own", action, "", action, running(body))
    ),
    ...Object.entries<Option<unknown>>(OPTIONS).map(([name, option]) => {
      const line = `set ${name}${option.type === "bool" ? "!" : " "}`;
      return entry("Options", "", `set ${name}`, plainSummary(option), (later) => openLine(later, ":", line));
    }),
  ];
  return SECTIONS.flatMap((section) => entries.filter((one) => one.section === section));
}

function rowOf({ keys, name, summary }: Entry, place: number): PickerRow {
  const shownKeys = keysText(keys);
  const columns = pad(`${pad(shownKeys, KEYS_WIDTH - 1)} ${name}`, KEYS_WIDTH + NAME_WIDTH - 1);
  return {
    text: `${columns} ${summary}`,
    value: String(place),
    indent: KEYS_WIDTH + NAME_WIDTH,
    keys: [[0, shownKeys.length]],
  };
}

function heading(text: string): PickerRow {
  return { text, value: "", inert: true, headings: [[0, text.length]] };
}

function help(state: State, { builtins }: Call): State {
  const actions = boundActions(state, builtins);
  const topics = sheetTopics(state, builtins, actions);
  const entries = entriesOf(state, builtins, actions);
  const rows = new Map(entries.map((entry, place) => [entry, rowOf(entry, place)]));
  const list = entries.flatMap((entry, i) => [
    ...entry.section === entries[i - 1]?.section ? [] : [heading(""), heading(entry.section)],
    rows.get(entry)!,
  ]);
  return openPicker(state, {
    title: "help: type to search, Down lists all, Enter runs, Esc closes",
    wraps: true,
    search(now, query) {
      if (query.trim() === "") return [...sheetRows(topics, now.width), ...list];
      const forms = searchTerms(query).flat();
      return found(entries, query).map((entry) => {
        const row = rows.get(entry)!;
        return { ...row, matched: placesOf(row.text, forms) };
      });
    },
    choose: (later, item) => item ? entries[Number(item.value)].run(later) : later,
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
    summary: "Show the everyday keys, and search all commands and options.",
    added: true,
    run: help,
  },
  { name: "messages", keys: "gm", summary: "Show past errors and messages in full.", added: true, run: messages },
];
