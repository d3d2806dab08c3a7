import { resolved } from "../actions/expansion.ts";
import { openPicker } from "../actions/picker.ts";
import { naming, requireHighlighted, unhighlighted } from "../actions/targets.ts";
import { instant, startTask } from "../actions/tasks.ts";
import { ask, inform } from "../state/effects.ts";
import type { State } from "../state/state.ts";
import { abbreviateHome } from "../text/path.ts";
import type { Call, Command } from "./command.ts";

function restore(state: State): State {
  return ask(state, "tasks.listTrash", null, (later, trashed) => {
    if (trashed.length === 0) return inform(later, "the trash is empty");
    const { home, paths } = later.host;
    const rows = trashed.map(({ path, origin, deleted }) => ({
      text: `${deleted.replace("T", " ")}  ${abbreviateHome(origin, home, paths)}`,
      value: path,
    }));
    return openPicker(later, {
      title: "trash: Enter restores, Esc closes",
      rows: () => rows,
      choose: (last, item) => item ? instant(last, { kind: "restore", sources: [item.value] }, "restore") : last,
    });
  }, { subject: "the trash" });
}

function trash(state: State, { args }: Call): State {
  const sources = args.length > 0 ? args.map((arg) => resolved(state, arg)) : requireHighlighted(state);
  const title = `trash ${naming(state, sources)}`;
  return startTask(args.length > 0 ? state : unhighlighted(state), { kind: "trash", sources }, {
    title,
    awaited: true,
  });
}

const listing = true;
const added = true;

/** The trash. */
export const TRASH: readonly Command[] = [
  {
    name: "trash",
    keys: "D",
    usage: "[PATH...]",
    takes: "files",
    summary: "Move the files to the trash.",
    listing,
    added,
    run: trash,
  },
  { name: "trash-restore", keys: "gr", summary: "Pick a file in the trash and put it back.", added, run: restore },
];
