// Opening a file that is not a folder.

import { fail } from "../state/effects.ts";
import { currentFile } from "../state/folders.ts";
import { enqueue } from "../state/queue.ts";
import type { Context, State } from "../state/state.ts";

/** Opens the current file with the `open` command. */
export function openFile(state: State, args: readonly string[], context: Context): State {
  const error = currentFile(state)?.details?.error;
  const opener = state.commands.get("open");
  if (opener?.stock && error) return fail(state, `open: ${error}`);
  return opener ? enqueue(state, [opener], { ...context, args, times: 1, depth: context.depth + 1 }) : state;
}
