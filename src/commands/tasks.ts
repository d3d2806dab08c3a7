import { confirm } from "../actions/prompt.ts";
import { openPicker } from "../actions/picker.ts";
import { KEPT_ERRORS } from "../actions/tasks.ts";
import { inform, request } from "../state/effects.ts";
import type { PickerItem } from "../state/search_services.ts";
import type { State } from "../state/state.ts";
import { progressText } from "../view/progress.ts";
import type { Command } from "./command.ts";

function taskRows(state: State): PickerItem[] {
  return state.tasks.toReversed().flatMap((task) => {
    const progress = task.status === "running" ? `  ${progressText(task, state.options.sizeunits)}` : "";
    const lines = [
      `${task.status.padEnd(9)} ${task.title}${progress}`,
      ...task.errors.slice(0, KEPT_ERRORS).map((error) => `  ${error}`),
    ];
    return lines.map((text) => ({ text, value: String(task.id) }));
  });
}

function listTasks(state: State): State {
  if (state.tasks.length === 0) return inform(state, "no tasks");
  return openPicker(state, {
    title: "tasks: Enter cancels a running one, Esc closes",
    wraps: true,
    rows: taskRows,
    choose(last, item) {
      const task = last.tasks.find(({ id, status }) => String(id) === item?.value && status === "running");
      if (!task) return last;
      return confirm(last, "cancel", `cancel ${task.title}?`, (sure) => {
        return request(sure, "tasks.answer", { id: task.id, resolution: "cancel", all: false });
      });
    },
  });
}

/** Following tasks. */
export const TASKS: readonly Command[] = [
  {
    name: "tasks",
    keys: "W",
    summary: "List file operations with their errors; Enter cancels one.",
    added: true,
    run: listTasks,
  },
];
