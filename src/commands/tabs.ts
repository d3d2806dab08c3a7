import { resolved } from "../actions/expansion.ts";
import { changeFolder } from "../actions/places.ts";
import { goToTab, savedTabs, showTab } from "../actions/tabs.ts";
import type { State } from "../state/state.ts";
import type { Call, Command } from "./command.ts";

function turn(state: State, call: Call, direction: number): State {
  const { length } = state.tabs;
  return goToTab(state, (state.tab + direction * call.count % length + length) % length, call.context);
}

function create(state: State, call: Call): State {
  const path = resolved(state, call.args[0] ?? ".");
  const jumps = { list: [path], index: 0 };
  return changeFolder(state, path, { context: call.context, jumps }, (later) => {
    return {
      ...later,
      tabs: savedTabs(later).toSpliced(later.tab + 1, 0, { path, name: null, index: 0, row: 0, jumps, other: null }),
      other: null,
      tab: later.tab + 1,
    };
  });
}

function close(state: State, call: Call): State {
  if (state.tabs.length === 1) throw new Error("this is the only tab");
  return showTab(state, state.tabs.toSpliced(state.tab, 1), Math.max(0, state.tab - 1), call.context);
}

function go(state: State, { args, context }: Call): State {
  const number = /^\d+$/.test(args[0]) ? Number(args[0]) : 0;
  if (number < 1 || number > state.tabs.length) throw new Error(`there is no tab ${args[0]}`);
  return goToTab(state, number - 1, context);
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
  { name: "tab-go", usage: "NUMBER", summary: "Go to a tab by its number.", added, run: go },
  { name: "tab-close", keys: "<c-w>", summary: "Close the tab.", added, run: close },
];
