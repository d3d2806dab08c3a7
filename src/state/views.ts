// A view shows a source of entries that is not a plain folder: a walk's findings, the trash, or an archive.
//
// Whatever a pane can show has a place, which is its key among the state's folders. A plain folder's place is its path.
// That of a level of a view is the level's path, a NUL, and the view's number.

import type { Paths } from "../text/path.ts";
import { Table } from "./table.ts";
import type { Walk } from "./walk_services.ts";

/** Where the entries of a view come from. A walk's `id` is the one that its services know. */
export type Source =
  | { readonly kind: "walk"; readonly id: number; readonly walk: Walk }
  | { readonly kind: "trash" }
  | { readonly kind: "archive" };

/** A view that is open. */
export interface View {
  readonly id: number;
  readonly source: Source;
  /** The path of its top level. That of an archive is the archive's own, and those of its entries go on from there. */
  readonly root: string;
  /** The place that it was opened from. */
  readonly from: string;
  /** Whether it still has the largest or the newest first, because no `sortby` was set since it was opened. */
  readonly ownOrder: boolean;
  /** The option `reverse` when it was opened. */
  readonly reverse: boolean;
}

/** The place of a level of a view. */
export function placeIn({ id }: Pick<View, "id">, level: string): string {
  return `${level}\0${id}`;
}

/** The path that the rows of a place start from. */
export function topOf(place: string): string {
  const end = place.indexOf("\0");
  return end < 0 ? place : place.slice(0, end);
}

/** The view that a place is a level of, or null for a plain folder. */
export function viewAt({ views }: { readonly views: Table<View> }, place: string): View | null {
  const end = place.indexOf("\0");
  return end < 0 ? null : views.get(place.slice(end + 1)) ?? null;
}

/** What a view shows, in one word. */
export function kindOf({ source }: View): Walk["kind"] | "trash" | "archive" {
  return source.kind === "walk" ? source.walk.kind : source.kind;
}

/** Whether the folders in a view are further levels of it. Those in other views are plain folders. */
export function hasLevels(view: View): boolean {
  return kindOf(view) === "usage" || kindOf(view) === "archive";
}

/** The path of `path` from `top`, which holds it. */
export function below(paths: Paths, top: string, path: string): string {
  return path.slice(top.length + (top.endsWith(paths.separator) ? 0 : 1));
}
