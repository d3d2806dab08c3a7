// Carries out one statement.

import { resolved, scopeOf, withHomes } from "../actions/expansion.ts";
import { applySet } from "../actions/settings.ts";
import { runShell } from "../actions/shell.ts";
import type { Command } from "../commands/command.ts";
import { argumentProblem, builtin, BUILTINS, HOOKS, OVERRIDABLE, yields } from "../commands/registry.ts";
import { refusalIn } from "../commands/views.ts";
import { located, type Statement, type Word } from "../lang/ast.ts";
import { MAX_DEPTH } from "../lang/parser.ts";
import { expand } from "../lang/words.ts";
import { ask, echo, fail } from "../state/effects.ts";
import { currentView } from "../state/folders.ts";
import { mapped } from "../state/maps.ts";
import { enqueue } from "../state/queue.ts";
import type { Context, State } from "../state/state.ts";
import { nearest } from "../text/nearest.ts";
import { expandHome } from "../text/path.ts";
import { messageOf } from "../text/thrown.ts";

type CallStatement = Statement & { kind: "call" };

const MAX_REPEATS = 100_000;

/** Commands whose path must exist, and for which lf expands `~` even in quotes. */
const FINDS_HOME = ["cd", "select", "source", "toggle", "addcustominfo"];

function customBody(state: State, { name }: CallStatement): Statement | undefined {
  return yields(name) ? state.commands.get(name) : undefined;
}

function usesFiles(word: Word): boolean {
  return word.text.includes("$") && /\$\{?f[svx]?\b/.test(word.text);
}

/** What a statement has to wait for. */
export function needs(state: State, statement: Statement): { listing: boolean; terminal: boolean } {
  if (statement.kind === "shell") {
    return { listing: true, terminal: statement.prefix === "$" || statement.prefix === "!" };
  }
  if (statement.kind !== "call") return { listing: false, terminal: false };
  const command = customBody(state, statement) ? undefined : builtin(statement.name);
  return { listing: !!command?.listing || statement.args.some(usesFiles), terminal: !!command?.terminal };
}

function runBuiltin(
  state: State,
  command: Command,
  args: readonly string[],
  { at }: Statement,
  context: Context,
): State {
  const overridden = OVERRIDABLE.includes(command.name) && state.commands.has(command.name);
  const problem = refusalIn(state, command.name) || (overridden ? "" : argumentProblem(command, args));
  // The place is named only while a file is being read, not when a key from that file is pressed.
  const where = (message: string): string => context.files.length > 0 ? located(at, message) : message;
  if (problem) return fail(state, where(problem));
  try {
    // What is deleted in the trash takes its record along.
    const purges = command.name === "delete" && !overridden && currentView(state)?.source.kind === "trash";
    return (purges ? BUILTINS.get("trash")! : command).run(state, {
      args,
      count: context.times,
      context,
      at,
      builtins: BUILTINS,
    });
  } catch (error) {
    return fail(state, where(`${command.name}: ${messageOf(error)}`));
  }
}

/** Gives a quoted `~/x`, which lf expands, its home meaning unless a file called `~` is here. */
function withQuotedHome(
  state: State,
  args: readonly string[],
  then: (state: State, args: readonly string[]) => State,
): State {
  const homed = args.map((arg) => expandHome(arg, state.host.home, state.host.paths));
  if (homed[0] === args[0]) return then(state, args);
  return ask(
    state,
    "folders.inspect",
    { path: resolved(state, "./~"), follow: false },
    (later, stat) => then(later, stat ? args : homed),
  );
}

function call(state: State, statement: CallStatement, context: Context): State {
  const { name, args: words } = statement;
  const body = customBody(state, statement);
  const command = body ? undefined : builtin(name);
  const quiet = statement.hook || command?.quiet || state.prompt?.mode === "pipe" || HOOKS.includes(name);
  if (!quiet) state = echo(state, "");
  if (!body && !command) {
    const guess = nearest(name, [...BUILTINS.keys(), ...state.commands.keys()]);
    const message = `command not found: ${name}${guess ? `; did you mean ${guess}?` : ""}`;
    return fail(state, context.files.length > 0 ? located(statement.at, message) : message);
  }
  if (command && !command.takes && !OVERRIDABLE.includes(name)) {
    return runBuiltin(state, command, words.map((word) => word.text), statement, context);
  }
  return withHomes(state, words, (later) => {
    const scope = scopeOf(later, context.count);
    const args = words.map((word) => expand(word, scope));
    if (body) {
      return enqueue(later, [body], { args, count: context.times, times: 1, depth: context.depth + 1, files: [] });
    }
    if (!FINDS_HOME.includes(name) || args.length === 0) return runBuiltin(later, command!, args, statement, context);
    return withQuotedHome(later, args, (last, paths) => runBuiltin(last, command!, paths, statement, context));
  });
}

/** Stops commands that call themselves without end, and goes on with what comes after them. */
function unwind(state: State): State {
  let { queue } = state;
  while (queue && queue.context.depth > 0) queue = queue.next;
  return fail({ ...state, queue, pushed: [] }, `commands nest more than ${MAX_DEPTH} deep; does one call itself?`);
}

/** Carries out a statement. */
export function evaluate(state: State, statement: Statement, context: Context): State {
  if (context.depth > MAX_DEPTH) return unwind(state);
  switch (statement.kind) {
    case "set":
      try {
        return applySet(state, statement);
      } catch (error) {
        return fail(state, context.files.length > 0 ? located(statement.at, messageOf(error)) : messageOf(error));
      }
    case "map":
      return { ...state, maps: mapped(state.maps, statement) };
    case "cmd": {
      const name = statement.name === "open-file" ? "open" : statement.name;
      return { ...state, commands: state.commands.with(name, statement.body ?? undefined) };
    }
    case "call":
      return call(state, statement, context);
    case "shell":
      // As in lf, `$lf_count` tells a count only to a command that was called with it by name.
      return runShell(state, statement, context.times > 1 ? { ...context, count: 1 } : context);
    case "list": {
      const times = Math.min(context.times, MAX_REPEATS) - 1;
      const count = times > 0 ? 1 : context.count;
      const repeated = times > 0 ? enqueue(state, [statement], { ...context, count, times }) : state;
      return enqueue(repeated, statement.items, { ...context, args: [], count, times: 1 });
    }
  }
}
