// Copying and moving files into a folder, also out of archives.

import { ask, fail } from "../state/effects.ts";
import { memberOf, readingOf } from "../state/sources.ts";
import type { State } from "../state/state.ts";
import { orWithPassword } from "./archive_views.ts";
import { needsPassword } from "./passwords.ts";
import { naming } from "./targets.ts";
import { startTask, type TaskPlan } from "./tasks.ts";

/** How a paste is made. */
export type PasteKind = "copy" | "move" | "symlink" | "hardlink";

function extractEntries(state: State, archive: string, entries: readonly string[], into: string): State {
  const members = entries.map((path) => memberOf(state, archive, path));
  const again = (later: State): State => extractEntries(later, archive, entries, into);
  return startTask(state, { kind: "extract", sources: [archive], into, members, reading: readingOf(state, archive) }, {
    title: `extract ${naming(state, entries)} to ${into}`,
    then(later, { errors, made }) {
      const locked = made.length === 0 && errors.find(needsPassword);
      return locked ? orWithPassword(archive, again)(later, locked) : later;
    },
  });
}

/** Starts the tasks that bring files into a folder. `then` runs after the one for the files that are in no archive. */
export function pasteInto(
  state: State,
  kind: PasteKind,
  files: readonly string[],
  into: string,
  then: TaskPlan["then"] = undefined,
): State {
  const { parent } = state.host.paths;
  const folders = new Set<string>();
  for (const path of files) folders.add(parent(path));
  return ask(state, "folders.archivesOf", [...folders], (later, archives) => {
    if (archives.size > 0 && kind !== "copy") {
      return fail(later, `${[...archives.values()][0]}: what is in an archive can only be copied`);
    }
    const groups = Map.groupBy(files, (path) => archives.get(parent(path)) ?? "");
    for (const [archive, entries] of groups) if (archive !== "") later = extractEntries(later, archive, entries, into);
    const sources = groups.get("");
    if (!sources) return later;
    const title = `${kind} ${naming(later, sources)} to ${into}`;
    return startTask(later, { kind, sources, into }, { title, awaited: kind !== "copy" && kind !== "move", then });
  }, { subject: parent(files[0]) });
}
