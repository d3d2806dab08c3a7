// Opening and closing the line at the bottom.

import type { Prompt, State, Transition } from "../state/state.ts";
import { showText } from "../text/escape.ts";

/** Opens a prompt, with an empty line unless one is given. */
export function openPrompt(state: State, prompt: Omit<Prompt, "left" | "right"> & Partial<Prompt>): State {
  return { ...state, prompt: { left: "", right: "", ...prompt }, menu: null, picker: null, keys: "", digits: "" };
}

/** Closes the prompt and its menu. */
export function closePrompt(state: State): State {
  return { ...state, prompt: null, menu: null };
}

/** Closes the prompt as Escape does. */
export function cancelPrompt(state: State): State {
  const cancelled = state.prompt?.cancelled;
  return cancelled ? cancelled(closePrompt(state)) : closePrompt(state);
}

/** Opens a prompt that takes one character. */
export function askKey(
  state: State,
  mode: string,
  prefix: string,
  answer: (state: State, key: string) => State,
): State {
  return openPrompt(state, { mode, prefix, takesEmpty: true, typed: (later, key) => answer(closePrompt(later), key) });
}

/** Asks a question, and goes on only when `y` is pressed. */
export function confirm(state: State, mode: string, question: string, yes: Transition): State {
  return askKey(
    state,
    mode,
    `${showText(question)} [y/N] `,
    (later, key) => key === "y" ? yes(later) : later,
  );
}

/** Replaces the text around the cursor. */
export function editLine(state: State, left: string, right: string): State {
  const { prompt } = state;
  if (!prompt || prompt.typed) return state;
  const same = left + right === prompt.left + prompt.right;
  const edited = { ...prompt, left, right, cycle: undefined, recalled: same ? prompt.recalled : undefined };
  const next = { ...state, prompt: edited, menu: state.picker || same ? state.menu : null };
  return prompt.changed && !same ? prompt.changed(next, left + right) : next;
}
