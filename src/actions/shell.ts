import type { ShellPrefix } from "../lang/ast.ts";
import { echo, fail, request } from "../state/effects.ts";
import { joinQueues } from "../state/queue.ts";
import type { Context, State } from "../state/state.ts";
import { shellCommand } from "../state/variables.ts";
import { refresh } from "./loading.ts";
import { leavePreview } from "./previews.ts";
import { closePrompt, openPrompt } from "./prompt.ts";
import { joinServer } from "./sharing.ts";

/** Sets the queue aside while a child owns the terminal. */
export function park(state: State): State {
  return { ...leavePreview(state, ""), parked: { queue: state.queue }, queue: null };
}

/** Takes the queue up again, and looks for what the child changed. */
export function unpark(state: State): State {
  return refresh({ ...state, parked: null, queue: joinQueues(state.parked?.queue ?? null, state.queue) }, true);
}

function openPipe(state: State, id: number): State {
  return openPrompt(state, {
    mode: "pipe",
    prefix: ">",
    takesEmpty: true,
    stays: true,
    enter: (later, text) => openPipe(request(echo(later, ""), "shell.input", { id, text }), id),
  });
}

/** Starts a shell command. `variables` are exported beside the usual ones; `failed` runs after an error. */
export function runShell(
  state: State,
  script: { readonly prefix: ShellPrefix; readonly text: string; readonly program?: string },
  context: Context,
  variables: Readonly<Record<string, string>> = {},
  failed: (state: State) => State = (same) => same,
): State {
  const id = state.serial + 1;
  const command = shellCommand(state, script, context.args, context.count);
  const input = {
    ...command,
    variables: { ...command.variables, ...variables },
    id,
    waitmsg: state.options.waitmsg,
    program: script.program,
  };
  const started = joinServer({ ...state, serial: id });
  const finish = (later: State): State => {
    if (script.prefix === "&") return refresh(later, false);
    if (script.prefix !== "%") return unpark(later);
    if (later.piping !== id) return refresh(later, false);
    return refresh({ ...later.prompt?.mode === "pipe" ? closePrompt(later) : later, piping: 0 }, true);
  };
  const prepared = script.prefix === "&"
    ? started
    : script.prefix === "%"
    ? openPipe({ ...echo(started, ""), piping: id }, id)
    : park(started);
  return request(prepared, "shell.run", input, {
    done: finish,
    failed: (later, message) => failed(fail(finish(later), message)),
    report: (later, line) => echo(later, line),
  });
}
