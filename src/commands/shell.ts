import { callOf, type ShellPrefix } from "../lang/ast.ts";
import { parse } from "../lang/parser.ts";
import { ask, echo, fail, request } from "../state/effects.ts";
import { enqueue, joinQueues } from "../state/queue.ts";
import { targets } from "../state/selection.ts";
import type { Context, State } from "../state/state.ts";
import { shellJob } from "../state/variables.ts";
import type { Call, Command } from "./command.ts";
import { showWhole } from "./help.ts";
import { refresh } from "./loading.ts";
import { leavePreview } from "./previews.ts";
import { closePrompt, openPrompt } from "./prompt.ts";
import { joinServer } from "./sharing.ts";

/** Sets the queue aside while a child owns the terminal. */
function park(state: State): State {
  return { ...leavePreview(state, ""), parked: { queue: state.queue }, queue: null };
}

function unpark(state: State): State {
  return refresh({ ...state, parked: null, queue: joinQueues(state.parked?.queue ?? null, state.queue) }, true);
}

function openPipe(state: State, id: number): State {
  return openPrompt(state, {
    mode: "pipe",
    prefix: ">",
    takesEmpty: true,
    stays: true,
    enter: (later, text) => openPipe(request(echo(later, ""), "pipeInput", { id, text }), id),
  });
}

/** Starts a shell command. `variables` are exported beside the usual ones; `failed` runs after an error. */
export function runShell(
  state: State,
  command: { readonly prefix: ShellPrefix; readonly text: string },
  context: Context,
  variables: Readonly<Record<string, string>> = {},
  failed: (state: State) => State = (same) => same,
): State {
  const id = state.serial + 1;
  const job = shellJob(state, command, context.args, context.count);
  const input = { ...job, variables: { ...job.variables, ...variables }, id, waitmsg: state.options.waitmsg };
  const started = joinServer({ ...state, serial: id });
  const finish = (later: State): State => {
    if (command.prefix === "&") return refresh(later, false);
    if (command.prefix !== "%") return unpark(later);
    if (later.piping !== id) return refresh(later, false);
    return refresh({ ...later.prompt?.mode === "pipe" ? closePrompt(later) : later, piping: 0 }, true);
  };
  const prepared = command.prefix === "&"
    ? started
    : command.prefix === "%"
    ? openPipe({ ...echo(started, ""), piping: id }, id)
    : park(started);
  return request(prepared, "shell", input, {
    done: finish,
    failed: (later, message) => failed(fail(finish(later), message)),
    report: (later, line) => echo(later, line),
  });
}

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
  const command = custom?.kind === "shell" ? custom : written?.kind === "shell" ? written : null;
  const job = shellJob(
    state,
    command ?? { prefix: "$", text: args.join(" ") },
    custom ? args.slice(1) : [],
    context.count,
  );
  return ask(state, "explain", job, (later, argv) => showWhole(later, "shell-explain", argv));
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
      request(park(state), "suspend", null, { done: unpark, failed: (later, text) => fail(unpark(later), text) }),
  },
];
