// The prompts that take a command: `:` and the four shell prefixes.

import { located, NOWHERE, type ShellPrefix } from "../lang/ast.ts";
import { parse } from "../lang/parser.ts";
import { fail, request } from "../state/effects.ts";
import { enqueue, TOP } from "../state/queue.ts";
import type { Context, State } from "../state/state.ts";
import { KEPT_HISTORY } from "../state/store_services.ts";
import { editLine, openPrompt } from "./prompt.ts";

/** Runs lfrc text that comes from `file`, or from nowhere. Broken statements are reported and the rest still runs. */
export function runText(state: State, text: string, file: string = "", context: Context = TOP): State {
  const { statements, errors } = parse(text, file);
  const reports = errors.map(({ at, message }) => (later: State) => fail(later, located(at, message)));
  return enqueue(state, [...statements, ...reports], context);
}

function remember(state: State, line: string): State {
  if (state.history?.at(-1) === line) return state;
  const history = state.history && [...state.history.slice(1 - KEPT_HISTORY), line];
  return state.options.history ? request({ ...state, history }, "store.addHistory", line) : { ...state, history };
}

/** Opens the prompt for a command with the given prefix. */
export function openLine(state: State, prefix: string, left: string = "", right: string = ""): State {
  const enter = (later: State, text: string): State => {
    const remembered = remember(later, prefix + text);
    if (prefix === ":") return runText(remembered, text);
    return enqueue(remembered, [{ kind: "shell", prefix: prefix as ShellPrefix, text, at: NOWHERE }]);
  };
  const mode = prefix === ":" ? "command" : "shell";
  return openPrompt(state, { mode, prefix, left, right, completes: mode, enter });
}

/** Types text into the prompt. */
export function insert(state: State, text: string): State {
  const { prompt } = state;
  if (!prompt) return state;
  if (prompt.typed) return prompt.typed(state, text);
  if (prompt.prefix === ":" && prompt.left === "" && /^[$%!&]$/.test(text)) {
    return openLine(state, text, "", prompt.right);
  }
  return editLine(state, prompt.left + text, prompt.right);
}
