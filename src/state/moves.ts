// Where a path has gone after files were renamed or moved.

import type { Paths } from "../text/path.ts";

/** Renames in the order in which they were made. A folder takes along all that is in it. */
export type Moves = readonly (readonly [from: string, to: string])[];

/** Makes a function that gives the place of a path after the moves. Its cost does not grow with their number. */
export function follower(moves: Moves, paths: Paths): (path: string) => string {
  const stepsFrom = new Map<string, number[]>();
  moves.forEach(([from], step) => {
    const steps = stepsFrom.get(from);
    if (steps) steps.push(step);
    else stepsFrom.set(from, [step]);
  });

  /** The first move after `done` that takes the path or a folder above it. */
  const nextStep = (path: string, done: number): number => {
    let first = Infinity;
    for (let above = path, below = ""; above !== below; below = above, above = paths.parent(above)) {
      first = Math.min(first, stepsFrom.get(above)?.find((step) => step > done) ?? Infinity);
    }
    return first;
  };

  return (path) => {
    for (let step = nextStep(path, -1); step < Infinity; step = nextStep(path, step)) {
      const [from, to] = moves[step];
      path = to + path.slice(from.length);
    }
    return path;
  };
}
