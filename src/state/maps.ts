// The person's own changes to the keys.

import { MAP_MODES, type MapMode, type Statement } from "../lang/ast.ts";
import { normalKeys } from "../text/keys.ts";
import { Table } from "./table.ts";

/** For each mode, what was bound, or null for what was unbound. */
export interface Maps extends Readonly<Record<MapMode, Table<Statement | null>>> {
  /** Whether `clearmaps` has removed the default keys. */
  readonly cleared: boolean;
}

/** No change to the default keys. */
export const NO_MAPS: Maps = { n: Table.of(), v: Table.of(), c: Table.of(), cleared: false };

/** The changes after a `map` statement. */
export function mapped(before: Maps, { keyword, keys, body }: Statement & { kind: "map" }): Maps {
  const maps = { ...before };
  const normal = normalKeys(keys);
  for (const mode of MAP_MODES[keyword]) maps[mode] = maps[mode].with(normal, body);
  return maps;
}

/** The changes after `clearmaps`. */
export function cleared(maps: Maps): Maps {
  return { ...NO_MAPS, c: maps.c, cleared: true };
}
