// Reading a folder through Deno's own calls.

import { allNames, FOLDER, LINK, type Listing, partOf, type StatField } from "../../state/listing.ts";
import { encode } from "../../text/bytes.ts";
import type { AtOnce } from "../file_system.ts";

/** Text that Deno may have altered, marked so that no later call accepts it. */
export function spoiled(text: string): string {
  return text.replaceAll("\ufffd", "\udcff");
}

/** Spoils each name in which U+FFFD stands for lost bytes. It is real in one entry at most, if that name exists. */
async function spoilLossy(path: string, names: string[]): Promise<void> {
  const seen = new Set<string>();
  for (const [i, name] of names.entries()) {
    if (!name.includes("\ufffd")) continue;
    const real = !seen.has(name) && await Deno.lstat(`${path}/${name}`).then(() => true, () => false);
    seen.add(name);
    if (!real) names[i] = spoiled(name);
  }
}

/** A folder whose own size is this large has tens of thousands of entries. */
export const LARGE_BYTES: number = 1 << 20;
/** One of this size has hundreds of thousands, and Deno takes 750 bytes for each that it reads in place. */
const HUGE_BYTES = 12 << 20;

/** A folder's entries, with the flags of a listing. */
export interface Names {
  readonly names: readonly string[];
  readonly kinds: ArrayLike<number>;
}

/** Reads a folder. Waiting `inPlace` takes two thirds of the time, but three times the memory. */
export async function readNames(path: string, inPlace: boolean): Promise<Names> {
  const names: string[] = [];
  const kinds: number[] = [];
  const add = ({ name, isSymlink, isDirectory }: Deno.DirEntry): void => {
    names.push(name);
    kinds.push(isSymlink ? LINK : isDirectory ? FOLDER : 0);
  };
  if (inPlace) {
    for (const entry of Deno.readDirSync(path)) add(entry);
  } else {
    for await (const entry of Deno.readDir(path)) add(entry);
  }
  if (names.some((name) => name.includes("\ufffd"))) await spoilLossy(path, names);
  return { names, kinds };
}

/** As `FileSystem.list`. With `blocking` a small folder is read in place, a large one only `atOnce`, a huge one never. */
export async function list(path: string, blocking: boolean, atOnce?: AtOnce): Promise<Listing> {
  const inPlace = atOnce ? atOnce.bytes <= HUGE_BYTES : blocking && Deno.statSync(path).size <= LARGE_BYTES;
  const { names, kinds } = await readNames(path, inPlace);
  const count = names.length;
  const bytes = encode(count > 0 ? `${names.join("\0")}\0` : "");
  const starts = new Uint32Array(count + 1);
  for (let entry = 0, at = 0; entry < count; entry++) {
    while (bytes[at++] !== 0);
    starts[entry + 1] = at;
  }
  return { count, bytes, starts, kinds: new Uint8Array(kinds) };
}

const TIMES = { time: "mtime", atime: "atime", ctime: "ctime", btime: "birthtime" } as const;

/** As `FileSystem.column`. */
export function column(path: string, listing: Listing, from: number, to: number, field: StatField): Float64Array {
  const names = allNames(partOf(listing, from, to));
  const values = new Float64Array(to - from);
  for (let i = 0; i < names.length; i++) {
    if (listing.kinds[from + i] & (FOLDER | LINK) || !names[i].isWellFormed()) continue;
    try {
      const info = Deno.lstatSync(`${path}/${names[i]}`);
      values[i] = field === "size" ? info.size : (info[TIMES[field]] ?? info.mtime)?.getTime() ?? 0;
    } catch {
      // An entry that has gone is sorted as 0.
    }
  }
  return values;
}
