import { showWhole } from "../actions/picker.ts";
import { park, unpark } from "../actions/shell.ts";
import { callOf } from "../lang/ast.ts";
import { parse } from "../lang/parser.ts";
import { ask, fail, request } from "../state/effects.ts";
import { enqueue } from "../state/queue.ts";
import { targets } from "../state/selection.ts";
import type { State } from "../state/state.ts";
import { shellCommand } from "../state/variables.ts";
import type { Call, Command } from "./command.ts";

function withFiles(state: State, { args, context, builtins }: Call): State {
  const [name, ...rest] = args;
  if (!state.commands.has(name) && !builtins.has(name)) throw new Error(`command not found: ${name}`);
  const files = targets(state);
  if (files.length === 0) throw new Error("no file selected");
  return enqueue(state, [callOf(name, [...rest, ...files])], { ...context, depth: context.depth + 1 });
}

function explain(state: State, { args, context }: Call): State {
  // The name of a custom command stands for its text, and the other words for its arguments.
  const custom = state.commands.get(args[0]);
  const written = parse(args.join(" ")).statements[0];
  const script = custom?.kind === "shell" ? custom : written?.kind === "shell" ? written : null;
  const command = shellCommand(
    state,
    script ?? { prefix: "$", text: args.join(" ") },
    custom ? args.slice(1) : [],
    context.count,
  );
  return ask(state, "shell.explain", command, (later, argv) => showWhole(later, "shell-explain", argv));
}

/** Commands about shell commands. */
export const SHELL: readonly Command[] = [
  {
    name: "with-files",
    usage: "COMMAND [ARG...]",
    takes: "command",
    summary: "Call a command with the selection, or else the current file, as its last arguments.",
    listing: true,
    added: true,
    run: withFiles,
  },
  {
    name: "shell-explain",
    usage: "TEXT...",
    summary: "Show the argv that would run a shell command, without running it.",
    listing: true,
    added: true,
    run: explain,
  },
  {
    name: "suspend",
    keys: "<c-z>",
    summary: "Stop dlf and return to the shell, until `fg`.",
    added: true,
    terminal: true,
    run: (state) =>
      request(park(state), "terminal.suspend", null, {
        done: unpark,
        failed: (later, text) => fail(unpark(later), text),
      }),
  },
];
