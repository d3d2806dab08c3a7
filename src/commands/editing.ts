import { insert, openLine } from "../actions/lines.ts";
import { cancelPrompt, closePrompt, editLine } from "../actions/prompt.ts";
import { ask, request } from "../state/effects.ts";
import type { Prompt, State } from "../state/state.ts";
import { clusters } from "../text/width.ts";
import type { Command } from "./command.ts";

function enter(state: State): State {
  const { prompt } = state;
  if (!prompt) return state;
  const text = prompt.left + prompt.right;
  if (text === "" && !prompt.takesEmpty) return state;
  return prompt.enter ? prompt.enter(closePrompt(state), text) : cancelPrompt(state);
}

function deleteBack(state: State): State {
  const { prompt } = state;
  if (!prompt) return state;
  const left = dropEnd(prompt.left, lastCharacter(prompt.left));
  if (prompt.left !== "") {
    return prompt.typed ? { ...state, prompt: { ...prompt, left } } : editLine(state, left, prompt.right);
  }
  if (prompt.mode === "shell") return openLine(state, ":", "", prompt.right);
  return prompt.stays || prompt.right !== "" ? state : cancelPrompt(state);
}

/** Steps through the history entries that begin with what was typed: `direction` 1 is back, -1 forward. */
function recall(state: State, direction: number): State {
  const { prompt, history } = state;
  if (prompt ? prompt.mode !== "command" && prompt.mode !== "shell" : direction < 0) return state;
  if (!history) {
    return ask(state, "store.readHistory", null, (later, lines) => recall({ ...later, history: lines }, direction));
  }
  const shown = prompt ? prompt.prefix + prompt.left : "";
  const typed = prompt?.recalled?.typed ?? shown;
  let back = (prompt?.recalled?.back ?? 0) + direction;
  while (back > 0 && back <= history.length && (!history.at(-back)!.startsWith(typed) || history.at(-back) === shown)) {
    back += direction;
  }
  if (back > history.length || back < 0) return state;
  const line = back === 0 ? typed : history.at(-back)!;
  if (line === "") return closePrompt(state);
  const opened = openLine(state, line[0], line.slice(1), prompt?.right);
  return { ...opened, prompt: { ...opened.prompt!, recalled: back > 0 ? { back, typed } : undefined } };
}

const lastCharacter = (text: string): string => clusters(text).at(-1) ?? "";
const firstCharacter = (text: string): string => clusters(text)[0] ?? "";
const dropEnd = (text: string, end: string): string => text.slice(0, text.length - end.length);

/** The text up to the end of the next word, or "" when there is none. */
function wordAhead(text: string): string {
  return /^[^\p{L}\p{N}]*[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/u.exec(text)?.[0] ?? "";
}

/** The text from the start of the last word, or "" when there is none. */
function wordBehind(text: string): string {
  return /$(?<=([\p{L}\p{N}\p{M}]+[^\p{L}\p{N}]*))/u.exec(text)?.[1] ?? "";
}

/** The new text left and right of the cursor, and what was cut out for `cmd-yank`. */
type Edit = (line: Prompt, killed: string) => [left: string, right: string, killed?: string];

const forward =
  (part: (right: string) => string, change = (text: string): string => text): Edit => ({ left, right }) => [
    left + change(part(right)),
    right.slice(part(right).length),
  ];
const backward =
  (part: (left: string) => string): Edit => ({ left, right }) => [dropEnd(left, part(left)), part(left) + right];
const cutAhead =
  (part: (right: string) => string): Edit => ({ left, right }) => [left, right.slice(part(right).length), part(right)];
const cutBehind =
  (part: (left: string) => string): Edit => ({ left, right }) => [dropEnd(left, part(left)), right, part(left)];
const whole = (text: string): string => text;

const transpose: Edit = ({ left, right }) => {
  const before = clusters(left + firstCharacter(right));
  if (before.length < 2) return [left, right];
  return [before.slice(0, -2).join("") + before.at(-1) + before.at(-2), right.slice(firstCharacter(right).length)];
};

const transposeWords: Edit = ({ left, right }) => {
  const wordsOf = (text: string): RegExpExecArray[] => [...text.matchAll(/[\p{L}\p{N}\p{M}]+/gu)];
  if (wordsOf(left).length < 2) return [left, right];
  const line = left + wordAhead(right);
  const [first, second] = wordsOf(line).slice(-2);
  const between = line.slice(first.index + first[0].length, second.index);
  const end = line.slice(second.index + second[0].length);
  return [line.slice(0, first.index) + second[0] + between + first[0] + end, right.slice(wordAhead(right).length)];
};

function edit(name: string, keys: string, summary: string, change: Edit, formerly: string[] = []): Command {
  const run = (state: State): State => {
    if (!state.prompt) return state;
    const [left, right, killed] = change(state.prompt, state.killed);
    return editLine(killed ? { ...state, killed } : state, left, right);
  };
  return { name, keys: keys.replace(/\S+/g, "c:$&"), summary, formerly, run };
}

/** Editing the line at the bottom. */
export const EDITING: readonly Command[] = [
  { name: "cmd-insert", usage: "TEXT", summary: "Type text.", run: (state, { args }) => insert(state, args[0]) },
  {
    name: "cmd-escape",
    keys: "c:<esc>",
    summary: "Close the prompt.",
    run: (state) => state.prompt?.mode === "pipe" ? state : cancelPrompt(state),
  },
  { name: "cmd-enter", keys: "c:<enter> c:<c-j>", summary: "Accept the line.", run: enter },
  {
    name: "cmd-interrupt",
    keys: "c:<c-c>",
    summary: "Close the prompt, and stop a running `%` command.",
    run: (state) =>
      cancelPrompt(state.piping ? request(state, "shell.input", { id: state.piping, text: null }) : state),
  },
  {
    name: "cmd-history-prev",
    keys: "<c-p> c:<c-p> c:<up>",
    summary: "Recall the previous command that begins with what was typed.",
    formerly: ["cmd-hist-prev"],
    run: (state) => recall(state, 1),
  },
  {
    name: "cmd-history-next",
    keys: "<c-n> c:<c-n> c:<down>",
    summary: "Recall the next command that begins with what was typed.",
    formerly: ["cmd-hist-next"],
    run: (state) => recall(state, -1),
  },
  {
    name: "cmd-delete-back",
    keys: "c:<backspace>",
    summary: "Delete the character before the cursor.",
    run: deleteBack,
  },
  edit("cmd-delete", "<c-d> <delete>", "Delete the character under the cursor.", ({ left, right }) => {
    return [left, right.slice(firstCharacter(right).length)];
  }),
  edit("cmd-left", "<c-b> <left>", "Move left.", backward(lastCharacter)),
  edit("cmd-right", "<c-f> <right>", "Move right.", forward(firstCharacter)),
  edit("cmd-home", "<c-a> <home>", "Move to the start of the line.", backward(whole), ["cmd-beg"]),
  edit("cmd-end", "<c-e> <end>", "Move to the end of the line.", forward(whole)),
  edit("cmd-word", "<a-f>", "Move to the end of the next word.", forward(wordAhead)),
  edit("cmd-word-back", "<a-b>", "Move to the start of the previous word.", backward(wordBehind)),
  edit("cmd-delete-home", "<c-u>", "Cut to the start of the line.", cutBehind(whole), ["cmd-delete-beg"]),
  edit("cmd-delete-end", "<c-k>", "Cut to the end of the line.", cutAhead(whole)),
  edit("cmd-delete-word", "<a-d>", "Cut the next word.", cutAhead(wordAhead)),
  edit("cmd-delete-word-back", "<a-backspace>", "Cut the previous word.", cutBehind(wordBehind)),
  edit("cmd-delete-unix-word", "<c-w>", "Cut back to a space.", cutBehind((left) => /(?<=([^ ]* *))$/.exec(left)![1])),
  edit("cmd-yank", "<c-y>", "Put back what was last cut.", ({ left, right }, killed) => [left + killed, right], [
    "cmd-put",
  ]),
  edit("cmd-transpose", "<c-t>", "Swap the characters around the cursor.", transpose),
  edit("cmd-transpose-word", "<a-t>", "Swap the words around the cursor.", transposeWords),
  edit(
    "cmd-uppercase-word",
    "<a-u>",
    "Put the next word in capitals.",
    forward(wordAhead, (word) => word.toUpperCase()),
  ),
  edit(
    "cmd-lowercase-word",
    "<a-l>",
    "Put the next word in small letters.",
    forward(wordAhead, (word) => word.toLowerCase()),
  ),
  edit(
    "cmd-capitalize-word",
    "<a-c>",
    "Begin the next word with a capital.",
    forward(wordAhead, (word) => word.replace(/\S/u, (letter) => letter.toUpperCase())),
  ),
];
