// Reads a folder's names, attributes, sizes and times together.

import { CONCEALED, FOLDER, LINK, type StatField } from "../../state/listing.ts";
import { INVALID_HANDLE, kernel32, library, OPEN_EXISTING, SHARE_ALL, wide } from "./native.ts";

/** An entry of a folder. `kind` has the flags of a listing. A link's fields are its own. */
export interface DirectoryEntry extends Readonly<Record<StatField, number>> {
  readonly name: string;
  readonly kind: number;
}

const QUERY = {
  parameters: ["i64", "i64", "i64", "i64", "buffer", "buffer", "u32", "u32", "u8", "i64", "u8"],
  result: "u32",
} as const;

// Unlike kernel32's calls, this one returns its error, which would otherwise be lost on the way through FFI.
const ntdll = library("ntdll.dll", {
  NtQueryDirectoryFile: QUERY,
  QueryAside: { ...QUERY, name: "NtQueryDirectoryFile", nonblocking: true },
});

const LIST_DIRECTORY = 0x100001;
const BACKUP_SEMANTICS = 0x2000000;
const FULL_DIRECTORY_INFORMATION = 2;
/** An empty drive has not even `.`, and so no such file. */
const ENDS = [0x80000006, 0xc000000f];
/** The most that older file servers give at once. */
const BUFFER_BYTES = 65536;
const [HIDDEN, DIRECTORY, REPARSE_POINT] = [0x2, 0x10, 0x400];
/** Marks the reparse points that name another file: links and junctions, but not a cloud's placeholders. */
const NAME_SURROGATE = 0x20000000;
/** Milliseconds from 1601, where Windows counts from, to 1970. */
export const FILETIME_EPOCH = 11_644_473_600_000;

/** Adds the FILE_FULL_DIR_INFORMATION records in a buffer to `entries`. */
function parse(buffer: ArrayBuffer, entries: DirectoryEntry[]): void {
  const view = new DataView(buffer);
  const number = (at: number): number => view.getUint32(at, true);
  const time = (at: number): number => Number(view.getBigInt64(at, true) / 10_000n) - FILETIME_EPOCH;
  for (let at = 0, next = -1; next !== 0; at += next) {
    next = number(at);
    const name = String.fromCharCode(...new Uint16Array(buffer, at + 68, number(at + 60) / 2));
    if (name === "." || name === "..") continue;
    const attributes = number(at + 56);
    const isLink = attributes & REPARSE_POINT && number(at + 64) & NAME_SURROGATE;
    entries.push({
      // Half of a surrogate pair is marked, so that no later call accepts the name.
      name: name.isWellFormed() ? name : name.replace(/\p{Surrogate}/gu, "\udcff"),
      kind: (isLink ? LINK : attributes & DIRECTORY ? FOLDER : 0) | (attributes & HIDDEN ? CONCEALED : 0),
      size: number(at + 40) + number(at + 44) * 2 ** 32,
      btime: time(at + 8),
      atime: time(at + 16),
      time: time(at + 24),
      ctime: time(at + 32),
    });
  }
}

function openArguments(path: string): Parameters<ReturnType<typeof kernel32>["CreateFileW"]> {
  return [wide(path), LIST_DIRECTORY, SHARE_ALL, null, OPEN_EXISTING, BACKUP_SEMANTICS, 0n];
}

function queryArguments(folder: bigint, buffer: ArrayBuffer): Parameters<ReturnType<typeof ntdll>["QueryAside"]> {
  const status = new Uint8Array(16);
  return [folder, 0n, 0n, 0n, status, new Uint8Array(buffer), BUFFER_BYTES, FULL_DIRECTORY_INFORMATION, 0, 0n, 0];
}

/** The entries of a folder, or null when it cannot be read this way. It waits in place. */
export function readDirectoryNow(path: string): DirectoryEntry[] | null {
  const folder = kernel32().CreateFileW(...openArguments(path));
  if (folder === INVALID_HANDLE) return null;
  const buffer = new ArrayBuffer(BUFFER_BYTES);
  const entries: DirectoryEntry[] = [];
  let status: number;
  while ((status = ntdll().NtQueryDirectoryFile(...queryArguments(folder, buffer))) === 0) parse(buffer, entries);
  kernel32().CloseHandle(folder);
  return ENDS.includes(status) ? entries : null;
}

/** Like `readDirectoryNow`, while this thread goes on. */
export async function readDirectory(path: string): Promise<DirectoryEntry[] | null> {
  const folder = await kernel32().CreateFileAside(...openArguments(path));
  if (folder === INVALID_HANDLE) return null;
  const buffer = new ArrayBuffer(BUFFER_BYTES);
  const query = queryArguments(folder, buffer);
  const entries: DirectoryEntry[] = [];
  let status: number;
  while ((status = await ntdll().QueryAside(...query)) === 0) parse(buffer, entries);
  kernel32().CloseHandle(folder);
  return ENDS.includes(status) ? entries : null;
}
