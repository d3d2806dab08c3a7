// Texts that both kinds of ruler show.

import { here, lengthOf } from "../state/folders.ts";
import { layoutOf } from "../state/layout.ts";
import type { State } from "../state/state.ts";
import { humanize } from "../text/format.ts";
import { progressText } from "./progress.ts";

/** Where the pane is scrolled to, as Vim says it. */
export function scrollText(state: State): string {
  const folder = here(state);
  const above = folder.index - folder.row;
  const below = Math.max(0, lengthOf(folder) - above - layoutOf(state).rows);
  if (above === 0 || below === 0) return above > 0 ? "Bot" : below > 0 ? "Top" : "All";
  return `${String(Math.floor(above * 100 / (above + below))).padStart(2)}%`;
}

/** The progress of each running task. */
export function progressTexts({ tasks, options }: State): string[] {
  return tasks.filter((task) => task.status === "running").map((task) => progressText(task, options.sizeunits));
}

/** The free space, as the ruler shows it. */
export function freeText({ freeSpace, options }: State): string {
  return freeSpace === null ? "" : `df: ${humanize(freeSpace, options.sizeunits)}`;
}
