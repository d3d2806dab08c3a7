import { resolved } from "../actions/expansion.ts";
import { changeFolder, goTo } from "../actions/places.ts";
import { currentFile, here } from "../state/folders.ts";
import type { State, Tab } from "../state/state.ts";
import type { Call, Command } from "./command.ts";

/** The tabs, with the current one as it is now. */
function saved(state: State): Tab[] {
  const name = here(state).wanted ?? currentFile(state)?.name ?? null;
  return state.tabs.with(state.tab, { path: state.cwd, name, jumps: state.jumps });
}

function show(state: State, tabs: readonly Tab[], tab: number, { context }: Call): State {
  const { path, name, jumps } = tabs[tab];
  return goTo({ ...state, tabs, tab }, path, { context, name, jumps });
}

function turn(state: State, call: Call, direction: number): State {
  const { length } = state.tabs;
  return show(state, saved(state), (state.tab + direction * call.count % length + length) % length, call);
}

function create(state: State, call: Call): State {
  const path = resolved(state, call.args[0] ?? ".");
  const jumps = { list: [path], index: 0 };
  return changeFolder(state, path, { context: call.context, jumps }, (later) => {
    return {
      ...later,
      tabs: saved(later).toSpliced(later.tab + 1, 0, { path, name: null, jumps }),
      tab: later.tab + 1,
    };
  });
}

function close(state: State, call: Call): State {
  if (state.tabs.length === 1) throw new Error("this is the only tab");
  return show(state, state.tabs.toSpliced(state.tab, 1), Math.max(0, state.tab - 1), call);
}

const added = true;

/** Tabs. */
export const TABS: readonly Command[] = [
  {
    name: "tab-new",
    keys: "<c-t>",
    usage: "[FOLDER]",
    takes: "folders",
    summary: "Open a tab, by default here.",
    added,
    run: create,
  },
  { name: "tab-next", keys: "gt", summary: "Go to the next tab.", added, run: (state, call) => turn(state, call, 1) },
  {
    name: "tab-prev",
    keys: "gT",
    summary: "Go to the previous tab.",
    added,
    run: (state, call) => turn(state, call, -1),
  },
  { name: "tab-close", keys: "<c-w>", summary: "Close the tab.", added, run: close },
];
