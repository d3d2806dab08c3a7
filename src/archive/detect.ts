// Tells by its content what kind of archive a file is. It is cheap enough for the main thread.

import { readAt } from "../files/io.ts";
import type { OpenFile } from "../platform/file_system.ts";
import { kindOfContent } from "../text/magic.ts";
import { ArchiveError } from "./member.ts";
import { isTar } from "./tar.ts";
import { findDirectory } from "./zip_records.ts";

/** What dlf opens. A compression may hold a tar archive or a lone file. */
export type Kind = "zip" | "tar" | "gzip" | "xz" | "zstd" | "bzip2" | "7z" | "rar" | "iso" | "udf";

/** Patterns for the first bytes, read as Latin-1. */
const SIGNATURES: readonly (readonly [RegExp, Kind])[] = [
  [/^PK(\x03\x04|\x05\x06|\x07\x08)/, "zip"],
  [/^\x1f\x8b\x08/, "gzip"],
  [/^\xfd7zXZ\0/, "xz"],
  [/^\x28\xb5\x2f\xfd|^[\x50-\x5f]\x2a\x4d\x18/, "zstd"],
  [/^BZh[1-9](1AY&SY|\x17rE8P\x90)/, "bzip2"],
  [/^7z\xbc\xaf\x27\x1c/, "7z"],
  [/^Rar!\x1a\x07/, "rar"],
];

const SECTOR = 2048;

/** The kind of a disc image, by the names of its volume descriptors, which begin at sector 16. */
async function discKind(file: OpenFile): Promise<Kind | null> {
  const nameAt = async (sector: number): Promise<string> =>
    String.fromCharCode(...await readAt(file, sector * SECTOR + 1, 5));
  let kind: Kind | null = null;
  for (let sector = 16; sector < 32; sector++) {
    const name = await nameAt(sector);
    if (/^NSR0[23]$/.test(name)) return "udf";
    if (name === "CD001") kind = "iso";
    else if (name !== "BEA01") break;
  }
  return kind;
}

/** The kind of archive that a file is, or null. `head` has its first 512 bytes or more. */
export async function archiveKind(file: OpenFile, head: Uint8Array, size: number): Promise<Kind | null> {
  if (isTar(head)) return "tar";
  const start = String.fromCharCode(...head.subarray(0, 10));
  const kind = SIGNATURES.find(([pattern]) => pattern.test(start))?.[1];
  if (kind) return kind;
  // A zip is found from its end, since a program or a script may stand before it. A picture or a PDF stays one.
  if (!/^$|program$/.test(kindOfContent(head))) return null;
  const isZip = (): Promise<boolean> =>
    findDirectory(file, size).then(Boolean, (error) => error instanceof ArchiveError || Promise.reject(error));
  return await discKind(file) ?? (await isZip() ? "zip" : null);
}
