// The question about a conflict, with what is needed to answer it.

import type { Menu, State } from "../state/state.ts";
import { type Conflict, newerOf } from "../state/task_services.ts";
import { showText } from "../text/escape.ts";
import { humanize } from "../text/format.ts";
import { formatTime } from "../text/time_layout.ts";

/** The line that asks, the two files above it, and whether they are folders that can be merged. */
export function conflictQuestion(state: State, conflict: Conflict): { question: string; menu: Menu; merges: boolean } {
  const newer = newerOf(conflict);
  const row = (label: string, side: "existing" | "arriving"): string => {
    const { size, time, isFolder } = conflict[side];
    const amount = isFolder ? "folder" : `${humanize(size, state.options.sizeunits)} (${size} bytes)`;
    const age = newer === side ? "  newer" : newer ? "" : "  same time";
    return `  ${label.padEnd(9)} ${formatTime(time, "2006-01-02 15:04:05")}  ${amount.padEnd(26)}${age}`;
  };
  const merges = conflict.existing.isFolder && conflict.arriving.isFolder;
  const choices = merges ? "[m]erge, merge only [n]ewer" : "[r]eplace, replace if [n]ewer";
  const name = showText(state.host.paths.name(conflict.path));
  const items = [row("existing", "existing"), row("pasted", "arriving")];
  return {
    question: `[k]eep both, [s]kip, ${choices} (capital: for all) `,
    menu: {
      header: `'${name}' exists in ${showText(state.host.paths.parent(conflict.path))}`,
      items,
      inColumns: false,
      chosen: -1,
    },
    merges,
  };
}
