// File operations as tasks: starting them, following them and reporting how they end.

import { fail, inform, record, request, succeed } from "../state/effects.ts";
import { expire, here } from "../state/folders.ts";
import { later } from "../state/queue.ts";
import type { State } from "../state/state.ts";
import type { Operation, Outcome, Policy, Resolution, Task } from "../state/task_services.ts";
import { conflictQuestion } from "../view/conflict.ts";
import { followMoves } from "./following.ts";
import { refresh } from "./loading.ts";
import { askKey, closePrompt } from "./prompt.ts";
import { showMade } from "./targets.ts";

const KEPT_TASKS = 100;
/** How many of a task's errors are shown. */
export const KEPT_ERRORS = 500;
const QUICK_LISTING = 10_000;

/** How a task is run. */
export interface TaskPlan {
  readonly title: string;
  /** Whether later statements wait for it, as they do for what is normally instant. */
  readonly awaited?: boolean;
  /** Runs when it has ended. */
  readonly then?: (state: State, outcome: Outcome) => State;
}

function changeTask(state: State, id: number, change: Partial<Task>): State {
  return { ...state, tasks: state.tasks.map((task) => task.id === id ? { ...task, ...change } : task) };
}

function report(state: State, { summary, errors, cancelled }: Outcome, title: string): State {
  if (errors.length === 0) {
    return cancelled ? inform(state, `cancelled: ${title}`) : summary ? succeed(state, summary) : state;
  }
  const listed = errors.slice(1, KEPT_ERRORS).reduce(record, state);
  return fail(listed, errors.length === 1 ? errors[0] : `${errors.length} failed (see :tasks); first: ${errors[0]}`);
}

function finish(state: State, id: number, plan: TaskPlan, outcome: Outcome): State {
  const status = outcome.cancelled ? "cancelled" : outcome.errors.length > 0 ? "failed" : "done";
  const awaited = state.waiting?.ticket === id;
  let next = changeTask(awaited ? { ...state, waiting: null } : state, id, {
    status,
    errors: outcome.errors,
    conflict: null,
  });
  next = followMoves(next, outcome.moved);
  // The next key should find the result, unless reading the folder again would hold keys up.
  const urgent = awaited || (here(next).contents?.listing.count ?? Infinity) < QUICK_LISTING;
  next = request(refresh(expire(next, next.cwd, "force", urgent), urgent), "remote.broadcast", "load");
  next = report(next, outcome, plan.title);
  if (next.prompt?.mode === "quit" && next.tasks.every((task) => task.status !== "running")) {
    // The question is settled. After a failure dlf stays, so that the failure is seen.
    const { typed } = next.prompt;
    next = status === "done"
      ? later(next, (last) => last.prompt?.typed === typed ? typed!(last, "y") : last)
      : closePrompt(next);
  }
  if (!plan.then) return next;
  const step = (last: State): State => plan.then!(last, outcome);
  return awaited ? step(next) : { ...next, inbox: [{ kind: "step", step }, ...next.inbox] };
}

/** Starts a file operation in the background. */
export function startTask(state: State, operation: Operation, plan: TaskPlan): State {
  const id = state.serial + 1;
  const { preserve, dupfilefmt, onconflict } = state.options;
  const task: Task = { id, title: plan.title, status: "running", progress: null, errors: [], conflict: null };
  const tasks = [
    ...state.tasks.filter((old, i, all) => old.status === "running" || i >= all.length - KEPT_TASKS),
    task,
  ];
  const waiting = plan.awaited ? { ticket: id, subject: plan.title } : state.waiting;
  const policy = { preserve, dupfilefmt, onconflict } as Policy;
  return request({ ...state, serial: id, tasks, waiting }, "tasks.run", { id, operation, policy }, {
    report(last, news) {
      // A question cannot be answered while keys are held back.
      const held = "conflict" in news && last.waiting?.ticket === id;
      return changeTask(held ? { ...last, waiting: null } : last, id, news);
    },
    done: (last, outcome) => finish(last, id, plan, outcome),
    failed: (last, error) =>
      finish(last, id, plan, { summary: "", errors: [error], made: [], moved: [], skipped: 0, cancelled: false }),
  });
}

const ANSWERS: ReadonlyMap<string, Resolution> = new Map([
  ["k", "keep-both"],
  ["s", "skip"],
  ["r", "replace"],
  ["n", "newer"],
]);

/** Puts the question of a task that has met a conflict, once the prompt is free. */
export function askConflict(state: State): State {
  const task = state.prompt ? undefined : state.tasks.find(({ conflict }) => conflict !== null);
  if (!task) return state;
  const answer = (last: State, resolution: Resolution | "cancel", all: boolean): State =>
    request(changeTask(last, task.id, { conflict: null }), "tasks.answer", { id: task.id, resolution, all });
  const { question, menu, merges } = conflictQuestion(state, task.conflict!);
  const asking = askKey(state, "conflict", question, (last, key) => {
    const letter = key.toLowerCase();
    const resolution = ANSWERS.get(merges && letter === "m" ? "r" : letter);
    return resolution ? answer(last, resolution, key !== letter) : last;
  });
  return {
    ...asking,
    menu,
    prompt: { ...asking.prompt!, takesEmpty: false, stays: true, cancelled: (last) => answer(last, "cancel", false) },
  };
}

/** Starts an operation that later statements wait for, and puts the cursor on what it makes. */
export function instant(state: State, operation: Operation, title: string): State {
  return startTask(state, operation, { title, awaited: true, then: showMade });
}

/** Clears up after operations that were interrupted, and says which those were. */
export function recoverTasks(state: State): State {
  return request(state, "tasks.sweep", null, { done: (last, messages) => messages.reduce(fail, last), failed: fail });
}
