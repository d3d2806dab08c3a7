// What the services are told about the source of a view.

import type { Reading } from "./archive_services.ts";
import type { SourceRequest } from "./folder_services.ts";
import { currentView } from "./folders.ts";
import type { State } from "./state.ts";
import { below, topOf, viewAt } from "./views.ts";

/** How an archive is read. */
export function readingOf(state: State, archive: string): Reading {
  return { encoding: state.options.archiveencoding, password: state.passwords.get(archive) ?? "" };
}

/** The path within an archive of one of its entries. */
export function memberOf(state: State, archive: string, path: string): string {
  const { paths } = state.host;
  return below(paths, archive, path).replaceAll(paths.separator, "/");
}

/** The archive that the current pane shows the inside of, if it does. */
export function currentArchive(state: State): string | null {
  const view = currentView(state);
  return view?.source.kind === "archive" ? view.root : null;
}

/** The source of a place, or null for a plain folder. */
export function sourceOf(state: State, place: string): SourceRequest | null {
  const view = viewAt(state, place);
  if (!view) return null;
  const { source, root } = view;
  if (source.kind === "walk") return { kind: "walk", id: source.id };
  if (source.kind === "trash") return source;
  const inner = memberOf(state, root, topOf(place));
  return { kind: "archive", place: { archive: root, inner, reading: readingOf(state, root) } };
}
