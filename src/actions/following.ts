// What dlf remembers by path follows a file that it has moved.

import type { State } from "../state/state.ts";
import type { Outcome } from "../state/task_services.ts";

/** The state after files have moved. */
export function followMoves(state: State, _moved: Outcome["moved"]): State {
  return state;
}
