import { resolved, scopeOf, withHomes } from "../actions/expansion.ts";
import { editLine } from "../actions/prompt.ts";
import { KEYWORDS, MAP_MODES, type Word } from "../lang/ast.ts";
import { expand, quote, scanWord } from "../lang/words.ts";
import { quotePosix } from "../shell/quoting.ts";
import { dialectOf } from "../shell/template.ts";
import { ask } from "../state/effects.ts";
import { allNames, FOLDER } from "../state/listing.ts";
import type { Option } from "../state/option_types.ts";
import { isOption, OPTIONS } from "../state/options.ts";
import type { State } from "../state/state.ts";
import { showName } from "../text/escape.ts";
import { compareText } from "../text/format.ts";
import type { Call, Command } from "./command.ts";

/** The line before the part that is completed, the names that fit, and how one is written, in part or `whole`. */
interface Offer {
  readonly before: string;
  readonly names: readonly string[];
  readonly write: (name: string, whole: boolean) => string;
}

type Use = (state: State, offer: Offer) => State;

/** The words of the last statement on a line. The last of them is the one being typed, and begins at `start`. */
function lastWords(line: string): { words: Word[]; start: number } {
  let words: Word[] = [];
  for (let at = 0;;) {
    if (line[at] === ";" || line[at] === "#" || line[at] === "|" || line[at] === ":" && words.length === 0) words = [];
    else if (!/\s/.test(line.charAt(at))) {
      const { word, end } = scanWord(line, at);
      words.push(word);
      if (end >= line.length) return { words, start: at };
      at = end - 1;
    }
    at++;
  }
}

/** Writes a path so that it reads back exactly, and so that more can be typed after it. */
function escaped(path: string, quoteOdd: (text: string) => string): string {
  return path.replace(/[\0-\x1f\x7f-\x9f\udc80-\udcff]+|[^\w.,/@+=\x80-\u{10ffff}-]/gu, (odd) => {
    return odd >= " " && odd < "\x7f" ? `\\${odd}` : quoteOdd(odd);
  });
}

function offerWords(state: State, before: string, typed: string, all: Iterable<string>, use: Use): State {
  const names = [...new Set(all)].filter((name) => name.startsWith(typed)).sort(compareText);
  return use(state, { before, names, write: (name, whole) => whole ? `${name} ` : name });
}

function offerFiles(state: State, before: string, word: Word, foldersOnly: boolean, use: Use): State {
  const { completes } = state.prompt!;
  const { paths } = state.host;
  const dialect = completes === "shell" ? dialectOf(state.options.shell) : null;
  const quoteOdd = dialect ? quotePosix : quote;
  const typed = completes === "file" ? word.text : expand(word, scopeOf(state));
  const split = paths.nameStart(typed);
  // A leading `~` or variable stays as it was typed.
  const lead = completes === "file" ? "" : /^[~$][\w.{}-]*\//.exec(word.pieces?.[0].text ?? word.text)?.[0] ?? "";
  const expanded = word.pieces?.[0].quoted ? "" : expand({ text: lead }, scopeOf(state));
  const [kept, folder] = expanded === "" ? ["", typed.slice(0, split)] : [lead, typed.slice(expanded.length, split)];
  const write = (name: string, whole: boolean): string => {
    if (completes === "file") return folder + name;
    const end = whole && !name.endsWith("/") ? " " : "";
    if (dialect === "cmd" || dialect === "pwsh" || dialect === "nu") {
      const mark = /^[\w.,/\\:-]*$/.test(folder + name) ? "" : dialect === "cmd" ? '"' : "'";
      return kept + mark + (folder + name).replaceAll("'", dialect === "pwsh" ? "''" : "'") + mark + end;
    }
    return kept + escaped(folder + name, quoteOdd) + end;
  };
  if (word.text === "~" && typed !== "~") return use(state, { before, names: ["~/"], write: (name) => name });
  const path = resolved(state, typed.slice(0, split));
  return ask(state, "folders.list", path, (later, listing) => {
    const start = typed.slice(split).toLowerCase();
    const names = allNames(listing).flatMap((name, entry) => {
      const isFolder = listing.kinds[entry] & FOLDER;
      return name.toLowerCase().startsWith(start) && (isFolder || !foldersOnly) ? [isFolder ? `${name}/` : name] : [];
    });
    return use(later, { before, names: names.sort(compareText), write });
  }, { subject: path, failed: (same) => same });
}

function offerSetting(state: State, before: string, words: readonly Word[], local: boolean, use: Use): State {
  const typed = words.at(-1)!.text;
  if (words.length === 1) {
    const names = Object.entries<Option<unknown>>(OPTIONS).filter(([, option]) => option.local || !local)
      .flatMap(([name, { type }]) => type === "bool" ? [name, `no${name}`, `${name}!`] : [name]);
    return offerWords(state, before, typed, names, use);
  }
  const option: Option<unknown> | null = isOption(words[0].text) ? OPTIONS[words[0].text] : null;
  if (option?.path) return offerFiles(state, before, words.at(-1)!, false, use);
  const item = option?.type === "[]string" ? typed.lastIndexOf(":") + 1 : 0;
  return offerWords(state, before + typed.slice(0, item), typed.slice(item), option?.choices ?? [], use);
}

function offerInCommand(state: State, before: string, words: readonly Word[], call: Call, use: Use): State {
  const [{ text: name }, ...rest] = words;
  if (rest.length === 0) {
    const builtins = [...call.builtins.values()].map((command) => command.name);
    return offerWords(state, before, name, [...KEYWORDS, ...builtins, ...state.commands.keys()], use);
  }
  if (name === "set") return offerSetting(state, before, rest, false, use);
  if (name === "setlocal" && rest.length > 1) return offerSetting(state, before, rest.slice(1), true, use);
  if (Object.hasOwn(MAP_MODES, name) || name === "cmd") {
    return rest.length > 1 ? offerInCommand(state, before, rest.slice(1), call, use) : state;
  }
  const takes = name === "setlocal" ? "folders" : state.commands.has(name) ? "files" : call.builtins.get(name)?.takes;
  if (takes === "command" && rest.length === 1) {
    return offerWords(state, before, rest[0].text, state.commands.keys(), use);
  }
  return takes ? offerFiles(state, before, rest.at(-1)!, takes === "folders", use) : state;
}

function offer(state: State, call: Call, use: Use): State {
  const { prompt } = state;
  if (!prompt?.completes) return state;
  if (prompt.completes === "file") return offerFiles(state, "", { text: prompt.left }, false, use);
  // On Windows a backslash in a shell command is a separator, not an escape.
  const line = prompt.completes === "shell" && state.host.os === "windows"
    ? prompt.left.replaceAll("\\", "/")
    : prompt.left;
  const { words, start } = lastWords(line);
  const before = prompt.left.slice(0, start);
  const word = words.at(-1)!;
  return withHomes(state, [word], (later) => {
    if (prompt.completes === "command") return offerInCommand(later, before, words, call, use);
    if (words.length > 1 || word.text.includes("/")) return offerFiles(later, before, word, false, use);
    return ask(later, "shell.programs", word.text, (last, names) => offerWords(last, before, word.text, names, use), {
      subject: "PATH",
    });
  });
}

function commonStart(names: readonly string[]): string {
  return names.reduce((common, name) => {
    const [a, b] = [[...common], [...name]];
    const end = a.findIndex((character, i) => character.toLowerCase() !== b[i]?.toLowerCase());
    return end < 0 ? common : a.slice(0, end).join("");
  });
}

/** Completes as far as all names agree, and lists them when there are several. */
function extend(state: State, { before, names, write }: Offer, cycles: boolean): State {
  if (names.length === 0 || !state.prompt) return { ...state, menu: null };
  const original = write(commonStart(names), names.length === 1);
  const edited = editLine(state, before + original, state.prompt.right);
  if (names.length === 1) return edited;
  const cycle = cycles ? { before, original, words: names.map((name) => write(name, false)) } : undefined;
  const menu = { header: "possible matches", items: names.map(showName), inColumns: true, chosen: -1 };
  return { ...edited, menu, prompt: { ...edited.prompt!, cycle } };
}

function cycleBy(state: State, call: Call, direction: number): State {
  const { prompt, menu } = state;
  if (!prompt?.cycle || !menu) return offer(state, call, (later, found) => extend(later, found, true));
  const { before, words } = prompt.cycle;
  const chosen = (Math.max(menu.chosen, direction < 0 ? 0 : -1) + direction + words.length) % words.length;
  return { ...state, menu: { ...menu, chosen }, prompt: { ...prompt, left: before + words[chosen] } };
}

function closeMenu(state: State, keep: boolean): State {
  const { prompt } = state;
  if (!prompt) return state;
  return editLine(
    state,
    keep || !prompt.cycle ? prompt.left : prompt.cycle.before + prompt.cycle.original,
    prompt.right,
  );
}

/** Completing the word before the cursor. */
export const COMPLETION: readonly Command[] = [
  {
    name: "cmd-complete",
    keys: "c:<tab>",
    summary: "Complete the word, and list the choices.",
    formerly: ["cmd-comp"],
    run: (state, call) => offer(state, call, (later, found) => extend(later, found, false)),
  },
  {
    name: "cmd-menu-complete",
    summary: "List the choices, then step through them.",
    run: (state, call) => cycleBy(state, call, 1),
  },
  {
    name: "cmd-menu-complete-back",
    summary: "List the choices, then step back through them.",
    run: (state, call) => cycleBy(state, call, -1),
  },
  { name: "cmd-menu-accept", summary: "Keep the choice and close the list.", run: (state) => closeMenu(state, true) },
  { name: "cmd-menu-discard", summary: "Drop the choice and close the list.", run: (state) => closeMenu(state, false) },
];
