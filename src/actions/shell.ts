import type { ShellPrefix } from "../lang/ast.ts";
import type { ShellCommand } from "../shell/command.ts";
import { mentions } from "../shell/lists.ts";
import { dialectOf } from "../shell/template.ts";
import { echo, fail, request } from "../state/effects.ts";
import { matchLine } from "../state/folders.ts";
import { joinQueues } from "../state/queue.ts";
import { currentArchive } from "../state/sources.ts";
import type { Context, State } from "../state/state.ts";
import { shellCommand } from "../state/variables.ts";
import { withRealFiles } from "./archive_views.ts";
import { editingAt } from "./editors.ts";
import { refresh } from "./loading.ts";
import { leavePreview } from "./previews.ts";
import { closePrompt, openPrompt } from "./prompt.ts";
import { joinServer } from "./sharing.ts";

const FILE_VARIABLES = ["f", ...["fx", "fs", "fv"].flatMap((list) => [list, `lf_quoted_${list}`, `lf_json_${list}`])];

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

/** The text of a shell command. `program` is as in `ShellRun`, and `stock` as in a statement. */
export interface Script {
  readonly prefix: ShellPrefix;
  readonly text: string;
  readonly program?: string;
  readonly stock?: string;
}

/** Starts a shell command. `variables` are exported beside the usual ones; `failed` runs after an error. */
export function runShell(
  state: State,
  script: Script,
  context: Context,
  variables: Readonly<Record<string, string>> = {},
  failed: (state: State) => State = (same) => same,
): State {
  const usual = shellCommand(state, script, context.args, context.count);
  const line = script.stock && script.text.includes("EDITOR") ? matchLine(state) : undefined;
  const given = { ...usual, variables: { ...usual.variables, ...variables } };
  const command = line ? editingAt(given, line) : given;
  if (!currentArchive(state)) return start(state, command, script, failed);
  const { file, selected, visual, args } = command;
  const dialect = dialectOf(state.options.shell);
  const needed = args.length > 0 || FILE_VARIABLES.some((name) => mentions(script.text, name, dialect));
  return withRealFiles(state, [file, ...selected, ...visual, ...args], needed, (later, real) => {
    const lists = { selected: selected.map(real).filter(Boolean), visual: visual.map(real).filter(Boolean) };
    return start(later, { ...command, ...lists, file: real(file), args: args.map(real) }, script, failed);
  });
}

function start(state: State, command: ShellCommand, script: Script, failed: (state: State) => State): State {
  const id = state.serial + 1;
  const input = { ...command, id, waitmsg: state.options.waitmsg, program: script.program };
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
