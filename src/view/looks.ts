// How an entry looks: its name as it is shown, its style and its icon.

import { pathIn } from "../state/folders.ts";
import { type Details, entryOf, FOLDER, type Listing, nameAt } from "../state/listing.ts";
import type { Folder, State } from "../state/state.ts";
import { type Icon, iconOf, styleOf, type Theme } from "../state/theme.ts";
import { showDecomposed, showName } from "../text/escape.ts";
import type { Style } from "../text/style.ts";
import { isPlain } from "../text/width.ts";

/** What is worked out once for an entry, and kept for as long as its details and the theme stay the same. */
export interface Look {
  readonly name: string;
  readonly path: string;
  /** The folder that the file is in and its name there, which in a view are not those of the pane and the row. */
  readonly own: { readonly folder: string; readonly name: string };
  readonly shown: string;
  readonly isFolder: boolean;
  readonly details: Details | undefined;
  readonly theme: Theme;
  readonly style: Style;
  readonly icon: Icon | null;
}

const looks = new WeakMap<Listing, Map<number, Look>>();

function shownName(listing: Listing, name: string): string {
  if (isPlain(name)) return showName(name);
  const composed = name.normalize();
  return composed !== name && entryOf(listing, composed) >= 0 ? showDecomposed(name) : showName(name);
}

/** The look of an entry of a folder. */
export function lookOf(state: State, folder: Folder, entry: number): Look {
  const { listing } = folder.contents!;
  const { theme, options: { icons } } = state;
  let known = looks.get(listing);
  if (!known || known.size > 1000) looks.set(listing, known = new Map());
  const old = known.get(entry);
  const name = old?.name ?? nameAt(listing, entry);
  const details = folder.detailed.byName.get(name);
  if (old && old.details === details && old.theme === theme && (old.icon !== null) === icons) return old;
  const { paths } = state.host;
  const path = pathIn(state, folder, name);
  const start = folder.contents!.findings ? paths.nameStart(name) : 0;
  const subject = { path, name: name.slice(start), kind: listing.kinds[entry], details };
  const shown = old?.shown ??
    (start > 0 ? name.split(paths.separator).map(showName).join(paths.separator) : shownName(listing, name));
  const icon = icons ? iconOf(theme, subject) : null;
  const own = folder.contents!.findings
    ? { folder: paths.parent(path), name: paths.name(path) }
    : { folder: folder.path, name };
  const isFolder = (listing.kinds[entry] & FOLDER) !== 0;
  const look = { name, path, own, shown, isFolder, details, theme, style: styleOf(theme, subject), icon };
  known.set(entry, look);
  return look;
}
