import { requireHighlighted } from "../actions/targets.ts";
import { inform, request } from "../state/effects.ts";
import type { State } from "../state/state.ts";
import { plural } from "../text/format.ts";
import type { Command } from "./command.ts";

function copyPath(state: State): State {
  const paths = requireHighlighted(state);
  const unfit = paths.find((path) => !path.isWellFormed() || paths.length > 1 && path.includes("\n"));
  if (unfit) throw new Error(`the clipboard holds lines of text, and this path is not one: ${unfit}`);
  return request(state, "terminal.copyText", paths.join("\n"), {
    done: (later) => inform(later, `sent ${plural(paths.length, "path")} to the terminal's clipboard`),
  });
}

const listing = true;
const added = true;

/** Telling about files. */
export const PROPERTIES: readonly Command[] = [
  {
    name: "copy-path",
    keys: "Y",
    summary: "Put the files' paths on the system clipboard.",
    listing,
    added,
    run: copyPath,
  },
];
