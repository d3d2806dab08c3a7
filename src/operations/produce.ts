// Builds something new under a hidden name, gives it its name when it is whole, and journals that.

import { allNames } from "../state/listing.ts";
import { Destination } from "./destination.ts";
import type { Job } from "./job.ts";
import type { Recipe } from "./steps.ts";
import { type Arrival, arrival } from "./transfer.ts";
import { fingerprintOf, sourcesOf } from "./tree.ts";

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

/** The recipe for an entry of a folder that was taken out of an archive, or null when the folder cannot be divided. */
function recipeBelow(recipe: Recipe, name: string): Recipe | null {
  return recipe.kind === "extract" && recipe.member ? { ...recipe, member: `${recipe.member}/${name}` } : null;
}

async function arrivalOf(job: Job, { built, recipe }: Product, sourcePrint: string): Promise<Arrival> {
  const print = await fingerprintOf(job, [built]);
  return arrival(job, built, true, (path) => ({ op: "make", path, recipe, print, sourcePrint }));
}

/** Publishes a product, and gives the paths that it or its parts have got. */
async function deliver(job: Job, destination: Destination, product: Product, sourcePrint: string): Promise<string[]> {
  const { built, name, recipe } = product;
  const transfer = { from: built, stat: await job.fs.stat(built, false), name };
  const verdict = await destination.decide(transfer);
  if (verdict.kind !== "merge" || !recipeBelow(recipe, "")) {
    const path = await destination.publish(await arrivalOf(job, product, sourcePrint), transfer, verdict);
    return path === null ? [] : [path];
  }
  const delivered: string[][] = [];
  for (const name of allNames(await job.fs.list(built))) {
    const part = { built: job.paths.join(built, name), name, recipe: recipeBelow(recipe, name)! };
    delivered.push(await deliver(job, verdict.into, part, sourcePrint).catch(job.note) ?? []);
  }
  return delivered.flat();
}

/**
 * Calls `build` with a free hidden path, at which it makes a file or a folder, and publishes the results. Gives their
 * paths; one that fails is noted. Whatever stays at the hidden path is removed, also after a cancel or a kill.
 */
export async function produce(
  job: Job,
  { folder, sources, exactly, asks }: Production,
  build: (staged: string) => Promise<readonly Product[]>,
): Promise<string[]> {
  let sourcePrint = await fingerprintOf(job, sources);
  const products = await build(await job.staging.pathIn(folder));
  const real = products.length > 0 ? await sourcesOf(job, products[0].recipe) : sources;
  if (real.some((path, i) => path !== sources[i])) sourcePrint = await fingerprintOf(job, real);
  if (exactly) {
    if (products.length !== 1) throw new Error(`${exactly} could not be made again`);
    await (await arrivalOf(job, products[0], sourcePrint)).put(exactly);
    return [exactly];
  }
  const destination = new Destination(job, folder, asks ? null : "keep-both");
  const delivered: string[][] = [];
  for (const product of products) {
    delivered.push(await deliver(job, destination, product, sourcePrint).catch(job.note) ?? []);
  }
  return delivered.flat();
}
