// The changes to the disk that the journal records. Each has an inverse, which is all that undo and redo need.

import { randomId } from "../files/io.ts";

/** How to make something again. */
export type Recipe =
  | { readonly kind: "folder"; readonly mode: number }
  | { readonly kind: "file" }
  | { readonly kind: "symlink"; readonly target: string; readonly toFolder: boolean }
  | { readonly kind: "hardlink" | "compress"; readonly sources: readonly string[] }
  | {
    readonly kind: "extract";
    readonly sources: readonly string[];
    /** How the archive's names are read. A password is never kept. */
    readonly encoding?: string;
    /** The one entry that was taken out, if not all was unpacked. */
    readonly member?: string;
  }
  | { readonly kind: "copy"; readonly sources: readonly string[]; readonly preserve: readonly string[] };

/** A file gets another path. `copy` is the fingerprint of what arrived, when it had to be copied. */
export interface Move {
  readonly op: "move";
  readonly from: string;
  readonly to: string;
  readonly copy?: string;
}

/** A file goes to the trash, or with `inverse` comes out. It is known by its inode, or else by its `print`. */
export interface Trash {
  readonly op: "trash";
  readonly path: string;
  readonly stored: string;
  readonly inode: string;
  readonly print?: string;
  readonly copy?: string;
  readonly inverse?: true;
}

/** Something is made, or with `inverse` removed. */
export interface Make {
  readonly op: "make";
  readonly path: string;
  readonly recipe: Recipe;
  /** Fingerprints of what was made, and of what it was made from. */
  readonly print: string;
  readonly sourcePrint: string;
  readonly inverse?: true;
}

/** A file's mode or time is changed. */
export interface Change {
  readonly op: "chmod" | "touch";
  readonly path: string;
  readonly before: number;
  readonly after: number;
}

/** One change to the disk. */
export type Step = Move | Trash | Make | Change;

/** The step that takes a step back. */
export function inverseOf(step: Step): Step {
  if (step.op === "move") return { op: "move", from: step.to, to: step.from };
  if (step.op === "trash" || step.op === "make") return { ...step, inverse: step.inverse ? undefined : true };
  return { ...step, before: step.after, after: step.before };
}

/** The step that makes a folder. */
export function folderStep(path: string, mode: number): Make {
  return { op: "make", path, recipe: { kind: "folder", mode: mode & 0o7777 }, print: "", sourcePrint: "" };
}

/** The step that makes a copy. */
export function copyStep(
  from: string,
  path: string,
  preserve: readonly string[],
  print: string,
  sourcePrint: string,
): Make {
  return { op: "make", path, recipe: { kind: "copy", sources: [from], preserve }, print, sourcePrint };
}

/** A name for a file to wait under while others take its own. It is not hidden, since the file is the person's. */
export function spareName(): string {
  return `dlf-swap-${randomId()}`;
}

/** Whether a path ends in a spare name. */
export function isSpare(path: string): boolean {
  return path.startsWith("dlf-swap-", path.length - 21) && /[\\/]dlf-swap-[0-9a-f]{12}$/.test(path);
}

/** Whether a name in the journal's folder is that of a log. */
export function isLog(name: string): boolean {
  return /\.(running|undoing|redoing)$/.test(name);
}
