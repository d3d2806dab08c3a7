import { callOf, type Statement } from "../lang/ast.ts";
import type { Context, Queue, State, Transition } from "./state.ts";

/** The context of a statement that nothing else led to. */
export const TOP: Context = { args: [], count: 1, times: 1, depth: 0, files: [] };

/** Puts statements or steps at the front of the queue, so that they run next and in order. */
export function enqueue(state: State, steps: readonly (Statement | Transition)[], context: Context = TOP): State {
  let queue = state.queue;
  for (let i = steps.length - 1; i >= 0; i--) queue = { step: steps[i], context, needsListing: false, next: queue };
  return { ...state, queue };
}

/** Runs a step next, once the current folder is listed. */
export function whenListed(state: State, step: Transition, context: Context = TOP): State {
  return { ...state, queue: { step, context, needsListing: true, next: state.queue } };
}

/** Runs a step after everything that has already arrived. */
export function later(state: State, step: Transition): State {
  return { ...state, inbox: [...state.inbox, { kind: "step", step }] };
}

function itemsOf(queue: Queue | null): Queue[] {
  const items: Queue[] = [];
  for (let item = queue; item; item = item.next) items.push(item);
  return items;
}

function chained(items: readonly Queue[], rest: Queue | null): Queue | null {
  return items.reduceRight<Queue | null>((next, item) => ({ ...item, next }), rest);
}

/** One queue followed by another. */
export function joinQueues(first: Queue | null, second: Queue | null): Queue | null {
  return chained(itemsOf(first), second);
}

/** A queue with only its steps, which finish the commands that have begun. */
export function withoutStatements(queue: Queue | null): Queue | null {
  return chained(itemsOf(queue).filter(({ step }) => typeof step === "function"), null);
}

/** Runs a hook such as `on-cd` next, if it is defined. */
export function hook(state: State, name: string, context: Context = TOP, args: readonly string[] = []): State {
  if (!state.commands.has(name)) return state;
  return enqueue(state, [{ ...callOf(name, args), hook: true }], { ...TOP, depth: context.depth });
}
