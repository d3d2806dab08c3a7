import { withRealFiles } from "../actions/archive_views.ts";
import { runLine, runProgram, runStock } from "../actions/opening.ts";
import { narrow, openPicker } from "../actions/picker.ts";
import { openPrompt } from "../actions/prompt.ts";
import { naming, requireHighlighted } from "../actions/targets.ts";
import type { ShellPrefix } from "../lang/ast.ts";
import { ask, fail, request } from "../state/effects.ts";
import { currentFile } from "../state/folders.ts";
import type { Offer } from "../state/opening_services.ts";
import type { PickerRow } from "../state/picker_rows.ts";
import type { Context, State } from "../state/state.ts";
import { variable } from "../state/variables.ts";
import { extension } from "../text/path.ts";
import { messageOf } from "../text/thrown.ts";
import { pad, width } from "../text/width.ts";
import type { Call, Command } from "./command.ts";

/** What is being opened. */
interface Opening {
  readonly paths: readonly string[];
  /** What the choice is remembered under. */
  readonly extension: string;
  readonly context: Context;
}

/** A choice is `editor`, `pager`, or one of these followed by a command line or by a program's id. */
const COMMAND = "command:";
const PROGRAM = "program:";

/** Runs a typed command. It gets the terminal, unless it begins with another shell prefix or ends in `&`. */
function runTyped(state: State, typed: string, { paths, context }: Opening): State {
  const [, prefix, line, background] = /^\s*([%!&]|\$(?=\s))?\s*(.*?)\s*(&?)\s*$/s.exec(typed)!;
  if (line === "") throw new Error("a command is needed");
  return runLine(state, { prefix: (background || prefix || "$") as ShellPrefix, text: line }, paths, context);
}

function run(state: State, choice: string, opening: Opening, { programs }: Offer): State {
  const { paths, context } = opening;
  if (choice.startsWith(COMMAND)) return runTyped(state, choice.slice(COMMAND.length), opening);
  if (choice === "editor" || choice === "pager") {
    return runStock(state, choice === "editor" ? "edit" : "page", paths, context);
  }
  return runProgram(state, programs.find(({ id }) => PROGRAM + id === choice)!, paths, context);
}

/** Takes a step that may refuse, at a time when the command that led to it has already returned. */
function reporting(state: State, step: () => State): State {
  try {
    return step();
  } catch (error) {
    return fail(state, `open-with: ${messageOf(error)}`);
  }
}

function take(state: State, choice: string, opening: Opening, offer: Offer): State {
  const { extension } = opening;
  return reporting(state, () => request(run(state, choice, opening, offer), "opening.remember", { extension, choice }));
}

const TYPED = "your command";

/** Makes rows whose second column lines up with that of the longest of some programs' names. */
function rowMaker({ programs }: Offer): (value: string, name: string, detail: string) => PickerRow {
  const cells = Math.min(40, Math.max(20, ...programs.map(({ name }) => width(name) + 1)));
  return (value, name, detail) => ({ text: `${pad(name, cells)} ${detail}`, value });
}

/** The last choice, and then first what suits the file: the editor for text, and else the system's programs. */
function choices(state: State, offer: Offer): PickerRow[] {
  const { programs, isText, last } = offer;
  const row = rowMaker(offer);
  const forText = [
    row("editor", "Editor", variable(state, "EDITOR")!),
    row("pager", "Pager", variable(state, "PAGER")!),
  ];
  const listed = programs.map(({ id, name, argv }) => row(PROGRAM + id, name, state.host.paths.name(argv[0])));
  const rows = [
    ...last.startsWith(COMMAND) ? [row(last, last.slice(COMMAND.length), TYPED)] : [],
    ...isText ? [...forText, ...listed] : [...listed, ...forText],
  ];
  return [
    ...rows.sort((a, b) => Number(b.value === last) - Number(a.value === last)),
    row("", "Type a command...", ""),
  ];
}

/** The programs with a word that begins with what is typed, then the typed text as a command, then the last command. */
function matching(rows: readonly PickerRow[], query: string, offer: Offer): readonly PickerRow[] {
  const line = query.trim();
  if (line === "") return rows;
  const typed = rowMaker(offer)(COMMAND + line, line, TYPED);
  const isCommand = ({ value }: PickerRow): boolean => value === "" || value.startsWith(COMMAND);
  const programs = rows.filter((row) =>
    !isCommand(row) && ` ${row.text.toLowerCase()}`.includes(` ${line.toLowerCase()}`)
  );
  // A program that is named in full is meant, and not another that begins like it.
  const named = ({ text }: PickerRow): number => Number(text.endsWith(` ${line}`));
  return [
    ...narrow(programs, line).toSorted((a, b) => named(b) - named(a)),
    typed,
    ...rows.filter(({ value }) => value !== typed.value && value.startsWith(typed.value)),
  ];
}

function pick(state: State, opening: Opening, offer: Offer): State {
  const rows = choices(state, offer);
  return openPicker(state, {
    title: `open ${naming(state, opening.paths)} with: choose, or type a command`,
    search: (_, query) => matching(rows, query, offer),
    choose(later, item) {
      if (item?.value) return take(later, item.value, opening, offer);
      return openPrompt(later, {
        mode: "open-with",
        prefix: "open with: ",
        completes: "shell",
        stays: true,
        enter: (last, line) => take(last, COMMAND + line, opening, offer),
      });
    },
  });
}

function openWith(state: State, { args, context }: Call): State {
  const paths = requireHighlighted(state);
  const file = currentFile(state);
  // The choices follow the file under the cursor when it is among the files.
  const path = file && paths.includes(file.path) ? file.path : paths[0];
  const isFolder = path === file?.path && file.isFolder;
  const ending = isFolder ? "/" : extension(state.host.paths.name(path)).toLowerCase();
  return withRealFiles(state, paths, true, (later, real) => {
    const opening = { paths: paths.map(real), extension: ending, context };
    if (args.length > 0) return reporting(later, () => runTyped(later, args.join(" "), opening));
    const asked = { path: real(path), extension: ending };
    return ask(later, "opening.offer", asked, (last, offer) => pick(last, opening, offer), { subject: path });
  });
}

/** Opening files with a chosen program. */
export const OPENING: readonly Command[] = [
  {
    name: "open-with",
    keys: "O",
    usage: "[COMMAND...]",
    summary: "Open the files with a program that you choose or type.",
    listing: true,
    added: true,
    terminal: true,
    run: openWith,
  },
];
