// How commands talk: to the world through effects, and to the person through messages.

import { showText } from "../text/escape.ts";
import { formatted } from "../text/style.ts";
import type { ServiceName } from "./services.ts";
import type { Effect, State } from "./state.ts";

type Handlers<Kind extends ServiceName> = Pick<Effect<Kind>, "done" | "failed" | "report">;

const KEPT_MESSAGES = 1000;

/** Starts an effect and goes on. */
export function request<Kind extends ServiceName>(
  state: State,
  kind: Kind,
  input: Effect<Kind>["input"],
  handlers: Handlers<Kind> = {},
): State {
  return { ...state, effects: [...state.effects, { kind, input, ...handlers } as unknown as Effect] };
}

/**
 * Starts an effect and holds back later statements and keys until it ends. With a `subject`, the path that it waits
 * for, it is given up when it stalls, and its late result is dropped.
 */
export function ask<Kind extends ServiceName>(
  state: State,
  kind: Kind,
  input: Effect<Kind>["input"],
  done: NonNullable<Effect<Kind>["done"]>,
  more: Omit<Handlers<Kind>, "done"> & { readonly subject?: string } = {},
): State {
  const ticket = state.serial + 1;
  const resume = <T>(step: (state: State, value: T) => State) => (later: State, value: T): State =>
    later.waiting?.ticket === ticket ? step({ ...later, waiting: null }, value) : later;
  const waiting = { ticket, subject: more.subject ?? "" };
  const handlers = { done: resume(done), failed: resume(more.failed ?? fail), report: more.report };
  return request({ ...state, serial: ticket, waiting, patience: "fresh" }, kind, input, handlers);
}

/** Shows text, which may hold colour sequences. */
export function echo(state: State, message: string): State {
  return state.message === message ? state : { ...state, message };
}

/** Adds text to `messages` and to the log. */
export function record(state: State, text: string): State {
  return request({ ...state, messages: [...state.messages.slice(1 - KEPT_MESSAGES), text] }, "store.log", text);
}

/** Shows plain text, which may hold any name. */
export function inform(state: State, text: string): State {
  return echo(state, showText(text));
}

/** Shows that something went well. */
export function succeed(state: State, text: string): State {
  return echo(state, `\x1b[32m${showText(text)}\x1b[0m`);
}

/** Shows an error, and keeps it for `messages`. */
export function fail(state: State, text: string): State {
  if (state.phase === "starting") {
    state = noted(state, "errors", state.latest.errors ? `${state.latest.errors}\0${text}` : text);
  }
  return echo(record(state, text), formatted(state.options.errorfmt, showText(text)));
}

/** Notes what was last done for a purpose. */
export function noted(state: State, purpose: string, value: string | undefined): State {
  return state.latest[purpose] === value ? state : { ...state, latest: { ...state.latest, [purpose]: value } };
}
