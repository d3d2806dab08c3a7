// What is known about a file, and about the programs that open it.

import type { Details, Stat } from "./listing.ts";

/** Why the system's opener may do nothing, and whether the editor can stand in for it. */
export interface Obstacle {
  readonly cause: "no desktop" | "no opener";
  readonly isText: boolean;
}

/** A program that the system lists for a type of file. */
export interface Program {
  /** What it is remembered by. */
  readonly id: string;
  readonly name: string;
  /** Its argv, in which `FILES` stands for a word for each file, and `FILE` for one file in a start of its own. */
  readonly argv: readonly string[];
  readonly needsTerminal: boolean;
}

/** The places of the files in a program's argv. No real word holds NUL. */
export const FILE = "\0f";
export const FILES = "\0F";

/** What a file can be opened with. */
export interface Offer {
  readonly programs: readonly Program[];
  readonly isText: boolean;
  /** The last choice for its extension, or "". */
  readonly last: string;
}

/** All that is known about one file. */
export interface Properties {
  readonly details: Details;
  /** The stat of the name itself, which differs from that in `details` for a link. */
  readonly own: Stat;
  /** The path with every link resolved, or "". */
  readonly real: string;
  /** What its first bytes say, such as "PNG picture" or "text", or "". */
  readonly content: string;
  readonly mimeType: string;
  /** A picture's width and height. */
  readonly pixels?: readonly [number, number] | null;
  /** The names of its extended attributes. */
  readonly attributes?: readonly string[];
}

/** The bytes on disk of all that is in a folder, and how many files and folders could not be read. */
export interface Usage {
  readonly bytes: number;
  readonly unread: number;
}

/** The services of the family `opening`. */
export interface OpeningServices {
  /** What keeps `opener`, the system's own, from opening a file, if anything does. */
  obstacle(input: { path: string; opener: string }): Obstacle | null;
  offer(input: { path: string; extension: string }): Offer;
  remember(input: { extension: string; choice: string }): void;
  properties(path: string): Properties;
  /** Adds up a folder in a walk with this number. Gives null when `walks.drop` has ended that. */
  usage(input: { id: number; root: string }): Usage | null;
  /** Ends when another click would no longer make a double click. */
  doubleClickTime(input: null): void;
}
