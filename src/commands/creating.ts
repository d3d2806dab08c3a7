import { resolved } from "../actions/expansion.ts";
import { openPrompt } from "../actions/prompt.ts";
import { naming } from "../actions/targets.ts";
import { instant } from "../actions/tasks.ts";
import { callOf } from "../lang/ast.ts";
import { ask, fail } from "../state/effects.ts";
import { typeOf } from "../state/listing.ts";
import { enqueue } from "../state/queue.ts";
import type { State } from "../state/state.ts";
import type { Call, Command } from "./command.ts";

type Maker = "mkdir" | "touch";

/** Whether a path as typed can only be a folder, as `dir/` and `dir/.` can. */
function namesFolder(state: State, typed: string): boolean {
  return ["", ".", ".."].includes(typed.slice(state.host.paths.nameStart(typed)));
}

function make(state: State, kind: Maker, path: string): State {
  return instant(state, { kind, sources: [path] }, `${kind} ${naming(state, [path])}`);
}

function touch(state: State, { args: [typed] }: Call): State {
  const path = resolved(state, typed);
  if (!namesFolder(state, typed)) return make(state, "touch", path);
  return ask(state, "folders.inspect", { path, follow: true }, (later, stat) => {
    if (!stat) return make(later, "mkdir", path);
    return typeOf(stat) === "folder" ? make(later, "touch", path) : fail(later, `touch: ${path}: not a directory`);
  }, { subject: path });
}

function create(state: State, kind: Maker, typed: string, { context }: Call): State {
  if (state.commands.has(kind)) return enqueue(state, [callOf(kind, [typed])], context);
  const path = resolved(state, typed);
  return ask(state, "folders.inspect", { path, follow: false }, (later, taken) => {
    return taken ? fail(later, `'${typed}' already exists`) : make(later, kind, path);
  }, { subject: path });
}

function askName(state: State, call: Call, thing: "file" | "folder"): State {
  return openPrompt(state, {
    mode: "create",
    prefix: `new ${thing}: `,
    completes: "file",
    stays: true,
    enter(later, typed) {
      return create(later, thing === "folder" || namesFolder(later, typed) ? "mkdir" : "touch", typed, call);
    },
  });
}

const added = true;

/** Making files and folders. */
export const CREATING: readonly Command[] = [
  {
    name: "new-file",
    keys: "a",
    summary: "Ask for a name and create that file; a last `/` makes it a folder.",
    added,
    run: (state, call) => askName(state, call, "file"),
  },
  {
    name: "new-folder",
    keys: "A",
    summary: "Ask for a name and create that folder.",
    added,
    run: (state, call) => askName(state, call, "folder"),
  },
  {
    name: "mkdir",
    usage: "PATH",
    takes: "folders",
    summary: "Create a folder, and its parents.",
    added,
    run: (state, { args }) => make(state, "mkdir", resolved(state, args[0])),
  },
  {
    name: "touch",
    usage: "PATH",
    takes: "files",
    summary: "Create an empty file, or set a file's times to now. A last `/` means a folder.",
    added,
    run: touch,
  },
];
