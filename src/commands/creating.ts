import { resolved } from "../actions/expansion.ts";
import { naming } from "../actions/targets.ts";
import { instant } from "../actions/tasks.ts";
import type { Command } from "./command.ts";

function create(kind: "mkdir" | "touch"): Command["run"] {
  return (state, { args }) => {
    const sources = args.map((arg) => resolved(state, arg));
    return instant(state, { kind, sources }, `${kind} ${naming(state, sources)}`);
  };
}

const added = true;

/** Making files and folders. */
export const CREATING: readonly Command[] = [
  {
    name: "mkdir",
    usage: "PATH",
    takes: "folders",
    summary: "Make a folder, and its parents.",
    added,
    run: create("mkdir"),
  },
  {
    name: "touch",
    usage: "PATH",
    takes: "files",
    summary: "Make an empty file, or set a file's times to now.",
    added,
    run: create("touch"),
  },
];
