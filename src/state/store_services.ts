// Configs, and what dlf stores.

import type { Moves } from "./moves.ts";

/** How many lines the history keeps, in the state and on disk. */
export const KEPT_HISTORY = 1000;

/** The files that wait to be pasted. */
export interface Clipboard {
  readonly mode: "copy" | "move";
  readonly paths: ReadonlySet<string>;
}

/** What is shared between instances. `problems` names the damaged records that were skipped. */
export interface Stored {
  readonly clipboard?: Clipboard;
  readonly marks?: ReadonlyMap<string, string>;
  readonly tags?: ReadonlyMap<string, string>;
  readonly problems: readonly string[];
}

/** A change to what is shared. */
export type StoreChange =
  | { readonly kind: "clipboard"; readonly clipboard: Clipboard; readonly ifStill?: Clipboard }
  | { readonly kind: "mark"; readonly key: string; readonly path: string | null }
  | { readonly kind: "tag"; readonly paths: readonly string[]; readonly tag: string; readonly toggle: boolean }
  /** Marks and tags follow their files, from each key to its value, all at once. */
  | { readonly kind: "moved"; readonly places: ReadonlyMap<string, string> };

/** A config file's text and its path without links, or why it cannot be read, or null when it does not exist. */
export type ConfigFile = { readonly text: string; readonly real: string } | { readonly error: string } | null;

/** The services of the family `store`. */
export interface StoreServices {
  readConfigs(paths: readonly string[]): readonly ConfigFile[];
  read(parts: readonly ("clipboard" | "marks" | "tags")[]): Stored;
  change(change: StoreChange): Stored;
  readHistory(input: null): readonly string[];
  addHistory(line: string): void;
  /** Makes a folder the process's own, and counts the visit. */
  settle(input: { path: string; visit: boolean }): void;
  /** Has the visited folders follow what was moved. */
  moveVisits(moved: Moves): void;
  log(text: string): void;
}
