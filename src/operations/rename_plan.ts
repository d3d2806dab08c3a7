// Works out the order of many renames, among which may be swaps, chains, changes of case, and folders with their files.

import { FileError } from "../platform/errors.ts";
import type { Paths } from "../text/path.ts";
import type { Pair } from "./batches.ts";
import { type Disk, Spellings } from "./identity.ts";
import { spareName } from "./steps.ts";

/** One rename, by the paths that hold before any is made. */
export interface Planned {
  readonly from: string;
  readonly to: string;
  /** What has the new name now, as its folder spells it. It may be the file itself. */
  readonly occupant: string | null;
}

/** A failure of the rename with this place in the list. */
export class PlanError extends Error {
  constructor(readonly index: number, { message }: Error) {
    super(message);
  }
}

/** A new path may go by the new name of a folder above it. Gives it by that folder's old name. */
function beforehand(paths: Paths, oldNames: ReadonlyMap<string, string>, [from, to]: Pair): string {
  if (paths.parent(from) === paths.parent(to)) return to;
  for (let above = paths.parent(to); above !== paths.parent(above); above = paths.parent(above)) {
    const old = oldNames.get(above);
    if (old !== undefined) return old + to.slice(above.length);
  }
  return to;
}

/** Looks at what is in the way of each rename. Without `replace`, a file that would stay there is a `PlanError`. */
export async function survey(disk: Disk, pairs: readonly Pair[], replace: boolean): Promise<Planned[]> {
  const spellings = new Spellings(disk);
  const oldNames = new Map(pairs.map(([from, to]) => [to, from]));
  const sources = new Set(oldNames.values());
  const planned: Planned[] = [];
  for (const [index, pair] of pairs.entries()) {
    const to = beforehand(disk.host.paths, oldNames, pair);
    if (to === pair[0]) continue;
    try {
      const occupant = sources.has(to) ? to : await spellings.occupant(to);
      if (occupant && !sources.has(occupant) && !replace) throw new FileError("EEXIST", occupant);
      planned.push({ from: pair[0], to, occupant });
    } catch (error) {
      throw new PlanError(index, error as Error);
    }
  }
  return planned;
}

/**
 * The renames in an order in which each new name is free, deepest first. A ring of them goes by way of a spare name,
 * and a change of case is a ring of one. So the same `from` may come twice: to the spare name, and on from there.
 */
export function ordered(paths: Paths, planned: readonly Planned[]): Planned[] {
  const byDepth = Map.groupBy(planned, ({ from }) => from.split(paths.separator).length);
  const deepestFirst = [...byDepth].sort(([a], [b]) => b - a).flatMap(([, group]) => group);
  const waiting = new Map(deepestFirst.map((rename) => [rename.from, rename]));
  const result: Planned[] = [];
  for (const first of waiting.values()) {
    const chain: Planned[] = [];
    for (let next: Planned | undefined = first; next; next = waiting.get(next.occupant ?? "")) {
      chain.push(next);
      waiting.delete(next.from);
    }
    if (chain.at(-1)!.occupant === first.from) {
      result.push({ from: first.from, to: paths.join(paths.parent(first.from), spareName()), occupant: null });
    }
    for (const rename of chain.reverse()) result.push(rename);
  }
  return result;
}
