// Walks through a tree, whose findings are shown like a folder.

import type { TextPattern } from "../text/text_pattern.ts";
import type { Findings } from "./findings.ts";

/** Which names a walk passes over. With `hidden` it takes them all. */
export interface Hiding {
  readonly hidden: boolean;
  readonly hiddenfiles: readonly string[];
}

/** What a walk collects below `root`, which is a real folder. */
export type Walk =
  | { readonly kind: "content"; readonly root: string; readonly pattern: TextPattern; readonly hiding: Hiding }
  | { readonly kind: "flat"; readonly root: string; readonly depth: number; readonly hiding: Hiding }
  | { readonly kind: "usage"; readonly root: string }
  | { readonly kind: "paths"; readonly root: string; readonly paths: readonly string[] };

/** Paths that have been renamed or moved, all at the same moment. */
export type Moves = readonly (readonly [from: string, to: string])[];

/** The services of the family `walks`. A walk is known by a number that the caller chooses. */
export interface WalkServices {
  /** Starts threads ahead of a content search that is likely to come. */
  prepare(input: null): void;
  /** Walks to the end, and reports whenever there are more findings. */
  start(input: { id: number; walk: Walk }, more: null): void;
  /** The findings so far. Those of `usage` are the entries of `folder`, at or below the root; the others ignore it. */
  findings(input: { id: number; folder: string }): Findings;
  /**
   * Brings the findings up to date with the disk, reading again only what has changed. When that leaves much to walk,
   * it reports as `start` does, and can be stopped.
   */
  revise(input: { id: number; moved: Moves }, more: null): void;
  /** Ends a walk early, and keeps its findings. */
  stop(id: number): void;
  /** Ends a walk, and forgets it. */
  drop(id: number): void;
  /**
   * Those of `names` in `folder` that `other` lacks or holds with other contents, and what could not be read. `stop`
   * ends it early, and it then gives null.
   */
  compare(input: { id: number; folder: string; other: string; names: readonly string[] }): {
    differing: readonly string[];
    problems: readonly string[];
  } | null;
}
