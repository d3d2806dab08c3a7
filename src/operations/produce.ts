// Builds something new under a hidden name, gives it its name when it is whole, and journals that.

import { typeOf } from "../state/listing.ts";
import type { Job } from "./job.ts";
import type { Recipe } from "./journal.ts";
import { underFreeName } from "./naming.ts";
import { fingerprintOf } from "./tree.ts";

/** What is built, from what, and where. */
export interface Production {
  /** The folder that the results go into. */
  readonly folder: string;
  /** The files that they are made from. Undo removes a result only while these are unchanged. */
  readonly sources: readonly string[];
  /** For redo: the path of the one result, which must be free. Otherwise a name that is taken gets a number. */
  readonly exactly?: string;
  /** Whether `onconflict` decides about a name that is taken, as in a paste. */
  readonly asks?: boolean;
}

/** One result. */
export interface Product {
  /** Where it is now: the hidden path, or a path below it. */
  readonly built: string;
  /** The name that it should have in the folder. */
  readonly name: string;
  /** How redo makes it again. */
  readonly recipe: Recipe;
}

/**
 * Calls `build` with a free hidden path, at which it makes a file or a folder, and publishes the results. Gives their
 * paths. Whatever stays at the hidden path is removed, also after a failure, a cancel or a kill.
 */
export async function produce(
  job: Job,
  { folder, sources, exactly }: Production,
  build: (staged: string) => Promise<readonly Product[]>,
): Promise<string[]> {
  const { fs, paths } = job;
  const sourcePrint = await fingerprintOf(job, sources);
  const published: string[] = [];
  for (const { built, name, recipe } of await build(await job.staging.pathIn(folder))) {
    const print = await fingerprintOf(job, [built]);
    const isFolder = typeOf(await fs.stat(built, false)) === "folder";
    if (exactly) await fs.rename(built, exactly);
    const path = exactly ?? await underFreeName(job, paths.join(folder, name), isFolder, (to) => fs.rename(built, to));
    job.steps.push({ op: "make", path, recipe, print, sourcePrint });
    published.push(path);
  }
  return published;
}
