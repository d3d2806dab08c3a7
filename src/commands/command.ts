import type { Position } from "../lang/ast.ts";
import { enqueue } from "../state/queue.ts";
import type { Context, State } from "../state/state.ts";

/** One use of a command. */
export interface Call {
  readonly args: readonly string[];
  readonly count: number;
  readonly context: Context;
  readonly at: Position;
  readonly builtins: ReadonlyMap<string, Command>;
}

/** The declaration of a command. Dispatch, completion, help, `-check` and the reference all come from it. */
export interface Command {
  readonly name: string;
  readonly summary: string;
  /** Its arguments, such as `PATH [TEXT]` or `PATH...`, from which their least and greatest number follow. */
  readonly usage?: string;
  /** What its arguments are. Paths are expanded and completed. */
  readonly takes?: "files" | "folders" | "command";
  /** Whether it acts on the current folder's rows, and so waits until they are there. */
  readonly listing?: boolean;
  /** Whether it leaves the message line as it is. */
  readonly quiet?: boolean;
  /** Whether a person's `cmd` of the same name runs in its place. So it is with all that dlf adds to lf's. */
  readonly added?: boolean;
  /** Whether it needs the terminal, and so waits while a child has it. */
  readonly terminal?: boolean;
  /** Names that it had in earlier lf releases. */
  readonly formerly?: readonly string[];
  /** Its default keys, separated by spaces; `n:`, `v:` or `c:` before one limits it to a mode. */
  readonly keys?: string;
  readonly run: (state: State, call: Call) => State;
}

/** The least and the greatest number of arguments. */
export function arity({ usage }: Command): [least: number, most: number] {
  const words = usage?.split(" ") ?? [];
  return [words.filter((word) => word[0] !== "[").length, usage?.includes("...") ? Infinity : words.length];
}

/** Runs the person's own command of this name and then `after`, or gives null when there is none. */
export function override(
  state: State,
  name: string,
  { args, context }: Call,
  after: (state: State) => State,
): State | null {
  const body = state.commands.get(name);
  return body ? enqueue(state, [body, after], { ...context, args, times: 1, depth: context.depth + 1 }) : null;
}
