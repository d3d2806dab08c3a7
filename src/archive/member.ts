// What every format gives: an archive, its members, and the ways in which reading them fails.

import type { FileSystem, OpenFile } from "../platform/file_system.ts";
import { NEEDS_PASSWORD, type Reading } from "../state/archive_services.ts";
import type { Host } from "../state/host.ts";

/** Bytes in pieces. */
export type Chunks = AsyncIterable<Uint8Array>;

/** A part of a sparse file that is no hole. */
export type Stretch = readonly [offset: number, length: number];

/** One member of an archive. Its `data` and `target` must be read before the next member is asked for. */
export interface Member {
  /** With `/` between its parts. */
  readonly name: string;
  readonly type: "file" | "folder" | "link" | "hardlink" | "special";
  /** 0 for a lone compressed file, whose size shows only at its end. */
  readonly size: number;
  readonly mode: number;
  readonly time: number;
  /** In a sparse file, where the bytes of `data` belong. */
  readonly stretches?: readonly Stretch[];
  /** What a special member is, such as "a FIFO". */
  readonly what?: string;
  /** Where a link points. */
  target(): Promise<string>;
  data(): Chunks;
}

/** An open archive. */
export interface Archive {
  /** Such as "tar.gz archive". */
  readonly format: string;
  /** Whether it is one compressed file, whose only member has no name. */
  readonly lone?: boolean;
  /** Whether a member replaces an earlier one of the same name, as in tar. */
  readonly laterWins?: boolean;
  /** Whether listing the members means unpacking them. */
  readonly solid?: boolean;
  /** Whether damage to a member shows only once `members` has run to its end. */
  readonly checkedAtEnd?: boolean;
  /** Whether its listing shows that it takes a password. */
  readonly encrypted?: boolean;
  members(): AsyncIterable<Member>;
  /** The same members without their data, where that is quicker. */
  headers?(): AsyncIterable<Member>;
  /** What the person should know about the members that were read, or "". */
  remark?(): string;
}

/** Is told of the bytes that are read from an archive's file, and of those that come out. It throws to end the work. */
export interface Meter {
  read(bytes: number): void;
  unpacked(bytes: number): void;
}

/** A file to open as an archive. */
export interface Opening {
  readonly fs: FileSystem;
  readonly host: Host;
  readonly path: string;
  readonly file: OpenFile;
  readonly reading: Reading;
  readonly meter: Meter;
}

/** The archive cannot be read any further. The message gives the cause. */
export class ArchiveError extends Error {}

/** One member cannot be read, but the next may. */
export class MemberError extends ArchiveError {}

/** The password is missing or wrong. */
export class PasswordError extends ArchiveError {
  constructor() {
    super(NEEDS_PASSWORD);
  }
}

/** Bytes are missing at the end. What came before them can be trusted. */
export class CutShort extends ArchiveError {
  constructor() {
    super("it ends too early");
  }
}

/** Something else follows compressed data, which was whole up to there. */
export class TrailingData extends ArchiveError {
  constructor(codec: string) {
    super(`other data follows the end of its ${codec} data`);
  }
}

/** The bytes that a member takes on disk. */
export function storedSize({ type, size, stretches }: Member): number {
  return type !== "file" ? 0 : stretches?.reduce((sum, [, length]) => sum + length, 0) ?? size;
}
