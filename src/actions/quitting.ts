import { ask } from "../state/effects.ts";
import { enqueue, hook } from "../state/queue.ts";
import type { State } from "../state/state.ts";
import { plural } from "../text/format.ts";
import { confirm } from "./prompt.ts";

/** Runs `on-quit` and exits, cancelling any task. `chosen` is what `-print-selection` prints. */
export function leave(state: State, code: number, chosen: readonly string[] = []): State {
  const exit = (last: State): State =>
    ask(last, "terminal.exit", { code, cwd: last.cwd, chosen, autoquit: last.options.autoquit }, (same) => same);
  if (state.phase === "quitting") return exit(state);
  return hook(enqueue({ ...state, phase: "quitting", prompt: null, picker: null }, [exit]), "on-quit");
}

/** Leaves, after asking when tasks are running. */
export function quit(state: State, chosen: readonly string[] = []): State {
  const running = state.tasks.filter((task) => task.status === "running").length;
  if (running === 0) return leave(state, 0, chosen);
  const question = `${plural(running, "task")} still running; cancel and quit?`;
  return confirm(state, "quit", question, (later) => leave(later, 0, chosen));
}

/** Leaves at once, for a signal, whatever was waiting. */
export function terminate(state: State): State {
  return leave({ ...state, queue: null, waiting: null, parked: null, inbox: [], pushed: [] }, 3);
}
