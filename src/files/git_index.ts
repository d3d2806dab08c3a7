// The paths that a repository tracks, from its index: versions 2 to 4, whole or split.

import type { FileSystem } from "../platform/file_system.ts";
import { decode } from "../text/bytes.ts";
import type { Paths } from "../text/path.ts";
import { readBytes } from "./io.ts";

const MAX_INDEX_BYTES = 1 << 30;
const MAX_PATH_BYTES = 1 << 16;
const [SIGNATURE, SPLIT_EXTENSION] = [0x44495243, 0x6c696e6b];
const [HEADER_BYTES, STAT_BYTES, EXTENDED_FLAG] = [12, 40, 0x4000];

interface Index {
  readonly paths: string[];
  /** The extension that names the shared part of a split index. */
  readonly link: DataView | null;
}

/** Throws a `RangeError` when the file is cut short. */
function parse(bytes: Uint8Array, hashBytes: number): Index {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (view.getUint32(0) !== SIGNATURE) throw new RangeError("not an index");
  const compressed = view.getUint32(4) === 4;
  const paths: string[] = [];
  const path = new Uint8Array(MAX_PATH_BYTES);
  let length = 0;
  let at = HEADER_BYTES;
  for (let left = view.getUint32(8); left > 0; left--) {
    const start = at;
    at += STAT_BYTES + hashBytes;
    at += view.getUint16(at) & EXTENDED_FLAG ? 4 : 2;
    if (compressed) {
      // A path is the one before it, less so many bytes at its end, and then its own.
      let dropped = bytes[at] & 127;
      while (bytes[at++] & 128) dropped = (dropped + 1) * 128 + (bytes[at] & 127);
      length = Math.max(0, length - dropped);
    } else length = 0;
    while (view.getUint8(at) !== 0) path[length++] = bytes[at++];
    paths.push(decode(path.subarray(0, length)));
    at = compressed ? at + 1 : start + (at - start + 8 & ~7);
  }
  for (; at + 8 <= bytes.length - hashBytes; at += 8 + view.getUint32(at + 4)) {
    if (view.getUint32(at) !== SPLIT_EXTENSION) continue;
    return { paths, link: new DataView(bytes.buffer, bytes.byteOffset + at + 8, view.getUint32(at + 4)) };
  }
  return { paths, link: null };
}

/** The places below `size` that are set in a bitmap, which is compressed as runs and literal words (EWAH). */
function setBits(view: DataView, start: number, size: number): Set<number> {
  const bits = new Set<number>();
  const end = start + 8 + 8 * view.getUint32(start + 4);
  for (let at = start + 8, place = 0; at < end;) {
    const marker = view.getBigUint64(at);
    const runEnd = place + 64 * Number(marker >> 1n & 0xffffffffn);
    for (; marker & 1n && place < Math.min(runEnd, size); place++) bits.add(place);
    place = runEnd;
    at += 8;
    for (let literals = Number(marker >> 33n); literals > 0; literals--, at += 8) {
      const word = view.getBigUint64(at);
      for (let bit = 0n; bit < 64n; bit++, place++) if (word >> bit & 1n) bits.add(place);
    }
  }
  return bits;
}

/** The tracked paths, from the top of the work tree and with `/`. An index that is missing or damaged has none. */
export async function trackedPaths(
  fs: FileSystem,
  paths: Paths,
  gitFolder: string,
  hashBytes: number,
): Promise<string[]> {
  const read = async (name: string): Promise<Index> =>
    parse(await readBytes(fs, paths.join(gitFolder, name), MAX_INDEX_BYTES), hashBytes);
  try {
    const { paths: own, link } = await read("index");
    const hash = link ? new Uint8Array(link.buffer, link.byteOffset, hashBytes) : [];
    if (!link || hash.every((byte) => byte === 0)) return own;
    const shared = await read(`sharedindex.${Array.from(hash, (byte) => byte.toString(16).padStart(2, "0")).join("")}`);
    const deleted = link.byteLength > hashBytes ? setBits(link, hashBytes, shared.paths.length) : new Set();
    return [...shared.paths.filter((_, place) => !deleted.has(place)), ...own];
  } catch {
    return [];
  }
}
