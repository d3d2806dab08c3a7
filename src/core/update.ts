// The core's one entry: apply an event, then run what can be run.

import { announceCursor } from "../actions/cursor.ts";
import { runText } from "../actions/lines.ts";
import { fail } from "../state/effects.ts";
import { here, isReady } from "../state/folders.ts";
import { whenListed, withoutStatements } from "../state/queue.ts";
import type { Arrival, Queue, State, Transition } from "../state/state.ts";
import { evaluate, needs } from "./evaluate.ts";
import { handleInput } from "./input.ts";
import { answer, answerNow } from "./query.ts";
import { reconcile } from "./reconcile.ts";

/** How often `on-select` may set itself off in one go. */
const MAX_SELECT_HOOKS = 1000;

function receive(state: State, arrival: Arrival): State {
  switch (arrival.kind) {
    case "input":
      return handleInput(state, arrival.input, arrival.depth);
    case "remote":
      return runText(state, arrival.text);
    case "step":
      return arrival.step(state);
    case "query": {
      const reply = (later: State): State => answer(later, arrival.text, arrival.id);
      return arrival.text.startsWith("f") && state.patience !== "stalled" ? whenListed(state, reply) : reply(state);
    }
  }
}

const isQuery = (arrival: Arrival): boolean => arrival.kind === "query";

/** Answers the queries that cannot wait for their turn, because the one who asks is in the way. */
function answerEarly(state: State): State | null {
  const query = state.inbox.find(isQuery);
  if (query?.kind !== "query") return null;
  return answerNow({ ...state, inbox: state.inbox.filter((arrival) => arrival !== query) }, query.text, query.id);
}

function runHead(state: State, { step, context, needsListing, next }: Queue): State | null {
  const need = typeof step === "function" ? { listing: needsListing, terminal: false } : needs(state, step);
  if (need.terminal && state.parked) return answerEarly(state);
  if (need.listing && !isReady(state, here(state))) {
    if (state.patience !== "stalled") return null;
    // What follows may count on this statement, as in `invert; delete`. The config is read to its end all the same.
    const queue = state.phase === "starting" ? next : withoutStatements(next);
    return fail({ ...state, queue }, `${state.cwd} is still loading`);
  }
  const rest = { ...state, queue: next };
  return typeof step === "function" ? step(rest) : evaluate(rest, step, context);
}

function takeArrival(state: State): State | null {
  if (state.parked) {
    // What a script sends waits until it ends, unless it asks a question, whose answer must reflect it.
    if (!state.inbox.some(isQuery)) return null;
    const at = state.inbox.findIndex((arrival) => arrival.kind === "remote" || isQuery(arrival));
    return receive({ ...state, inbox: state.inbox.toSpliced(at, 1) }, state.inbox[at]);
  }
  if (state.phase !== "running") return null;
  if (state.pushed.length > 0) return receive({ ...state, pushed: state.pushed.slice(1) }, state.pushed[0]);
  return state.inbox.length > 0 ? receive({ ...state, inbox: state.inbox.slice(1) }, state.inbox[0]) : null;
}

/** Runs `on-select` when the cursor has come to another file. */
function selectHook(state: State): State | null {
  if (!state.commands.has("on-select") || state.phase !== "running" || state.parked || !isReady(state, here(state))) {
    return null;
  }
  const announced = announceCursor(state);
  return announced === state ? null : announced;
}

/** Gives up a stalled wait when a key is pressed, so that the person can move away or quit. */
function abandon(state: State): State | null {
  const { waiting } = state;
  if (!waiting?.subject || state.patience !== "stalled" || !state.inbox.some(({ kind }) => kind === "input")) {
    return null;
  }
  const queue = state.phase === "starting" ? state.queue : null;
  return fail({ ...state, waiting: null, queue, patience: "fresh" }, `stopped waiting for ${waiting.subject}`);
}

/** Applies an event, runs every statement and key that can run, and requests what the screen then needs. */
export function update(before: State, event: Transition): State {
  let state = event(before);
  for (let hooks = 0;;) {
    let next = state.waiting ? abandon(state) : state.queue ? runHead(state, state.queue) : null;
    if (!state.waiting && !state.queue) {
      next = selectHook(state);
      if (next && ++hooks > MAX_SELECT_HOOKS) {
        next = fail({ ...next, queue: null }, "on-select keeps moving the cursor");
      }
      next ??= takeArrival(state);
    }
    if (!next) return reconcile(state);
    state = next;
  }
}

/** The event for things that arrive and wait for their turn. */
export function arrive(...arrivals: Arrival[]): Transition {
  return (state) => ({ ...state, inbox: [...state.inbox, ...arrivals] });
}
