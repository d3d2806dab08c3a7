import { homeExpander, resolved, scopeOf, withHomes } from "../actions/expansion.ts";
import { editLine } from "../actions/prompt.ts";
import { KEYWORDS, MAP_MODES, type Word } from "../lang/ast.ts";
import { expand, quote, scanWord } from "../lang/words.ts";
import { quotePosix } from "../shell/quoting.ts";
import { dialectOf } from "../shell/template.ts";
import { ask } from "../state/effects.ts";
import { here } from "../state/folders.ts";
import { allNames, FOLDER, type Listing } from "../state/listing.ts";
import { namesFor } from "../state/names.ts";
import type { Option } from "../state/option_types.ts";
import { isOption, OPTIONS } from "../state/options.ts";
import type { State } from "../state/state.ts";
import { showName } from "../text/escape.ts";
import { lowerCase } from "../text/fold.ts";
import { compareText } from "../text/format.ts";
import { clusters } from "../text/width.ts";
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

/** What decides whether a name begins with what was typed. */
function looks(text: string): string {
  return lowerCase(text.normalize());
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
  const isLiteral = completes === "file" || completes === "name";
  const typed = isLiteral ? word.text : expand(word, scopeOf(state));
  const split = completes === "name" ? 0 : paths.nameStart(typed);
  // A leading `~` or variable stays as it was typed.
  const lead = isLiteral ? "" : /^[~$][\w.{}-]*\//.exec(word.pieces?.[0].text ?? word.text)?.[0] ?? "";
  const expanded = word.pieces?.[0].quoted ? "" : expand({ text: lead }, scopeOf(state));
  const [kept, folder] = expanded === "" ? ["", typed.slice(0, split)] : [lead, typed.slice(expanded.length, split)];
  const write = (name: string, whole: boolean): string => {
    if (isLiteral) return folder + name;
    const end = whole && !name.endsWith("/") ? " " : "";
    if (dialect === "cmd" || dialect === "pwsh" || dialect === "nu") {
      const mark = /^[\w.,/\\:-]*$/.test(folder + name) ? "" : dialect === "cmd" ? '"' : "'";
      return kept + mark + (folder + name).replaceAll("'", dialect === "pwsh" ? "''" : "'") + mark + end;
    }
    return kept + escaped(folder + name, quoteOdd) + end;
  };
  if (word.text === "~" && typed !== "~") return use(state, { before, names: ["~/"], write: (name) => name });
  const offerFrom = (later: State, listing: Listing): State => {
    const start = looks(typed.slice(split));
    const folded = namesFor(listing, { ignoreCase: true, ignoreDiacritics: false });
    const names = allNames(listing)
      .flatMap((name, entry) =>
        folded[entry].startsWith(start) ? [{ name, isFolder: listing.kinds[entry] & FOLDER }] : []
      )
      .filter(({ isFolder }) => isFolder || !foldersOnly)
      .sort((a, b) => compareText(a.name, b.name))
      .map(({ name, isFolder }) => isFolder && completes !== "name" ? `${name}/` : name);
    return use(later, { before, names, write });
  };
  const shown = here(state).contents?.listing;
  if (completes === "name") return shown ? offerFrom(state, shown) : state;
  const inFolder = typed.slice(0, split);
  const path = resolved(state, isLiteral ? homeExpander(state.host)(inFolder) : inFolder);
  return ask(state, "folders.list", path, offerFrom, { subject: path, failed: (same) => ({ ...same, menu: null }) });
}

/** Offers the items that a list such as `size:time` does not have yet. More may follow one, so a space comes last. */
function offerItems(state: State, before: string, typed: string, choices: readonly string[], use: Use): State {
  const items = typed.split(":");
  const last = items.pop()!;
  const names = choices.filter((name) => name.startsWith(last) && !items.includes(name)).sort(compareText);
  const write = (name: string, whole: boolean): string => whole && name === last ? `${name} ` : name;
  return use(state, { before: before + typed.slice(0, typed.length - last.length), names, write });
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
  if (!option || words.length > 2) return state;
  if (option.type === "[]string") return offerItems(state, before, typed, option.choices ?? [], use);
  return offerWords(state, before, typed, option.type === "bool" ? ["false", "true"] : option.choices ?? [], use);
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
  if (prompt.completes === "file" || prompt.completes === "name") {
    return offerFiles(state, "", { text: prompt.left }, false, use);
  }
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
    const [a, b] = [clusters(common), clusters(name)];
    const end = a.findIndex((character, i) => looks(character) !== looks(b[i] ?? ""));
    return end < 0 ? common : a.slice(0, end).join("");
  });
}

/** Completes as far as all names agree, and lists them when there are several. */
function extend(state: State, { before, names, write }: Offer, cycles: boolean): State {
  if (names.length === 0 || !state.prompt) return { ...state, menu: null };
  const original = state.prompt.left.slice(before.length);
  const edited = editLine(state, before + write(commonStart(names), names.length === 1), state.prompt.right);
  if (names.length === 1) return { ...edited, menu: null };
  const cycle = cycles ? { before, original, words: names.map((name) => write(name, false)) } : undefined;
  const menu = { header: "possible matches", items: names.map(showName), inColumns: true, chosen: -1 };
  return { ...edited, menu, prompt: { ...edited.prompt!, cycle } };
}

function cycleBy(state: State, call: Call, direction: number): State {
  const { prompt, menu } = state;
  if (!prompt?.cycle || !menu) return offer(state, call, (later, found) => extend(later, found, true));
  const { before, words } = prompt.cycle;
  const chosen = (Math.max(menu.chosen, direction < 0 ? 0 : -1) + direction + words.length) % words.length;
  const edited = editLine(state, before + words[chosen], prompt.right);
  return { ...edited, menu: { ...menu, chosen }, prompt: { ...edited.prompt!, cycle: prompt.cycle } };
}

function closeMenu(state: State, keep: boolean): State {
  const { prompt } = state;
  if (!prompt) return state;
  return editLine(
    { ...state, menu: null },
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
