// Paths that come from a person's own list, or from the clipboard.

import type { FileSystem } from "../platform/file_system.ts";
import { typeOf } from "../state/listing.ts";
import { decode, decodeSaved } from "../text/bytes.ts";
import type { Paths } from "../text/path.ts";
import { pooled, readBytes } from "./io.ts";

const MAX_LIST_BYTES = 256 << 20;

/** The paths in a file, with NUL after each, or on lines when it has no NUL. */
export async function readPaths(fs: FileSystem, file: string): Promise<string[]> {
  const bytes = await readBytes(fs, file, MAX_LIST_BYTES, "stream");
  // Windows PowerShell writes UTF-16, with a byte-order mark.
  const marked = bytes[0] + bytes[1] === 0xff + 0xfe;
  const text = marked ? decodeSaved(bytes) : decode(bytes).replace(/^\ufeff/, "");
  return text.split(text.includes("\0") ? "\0" : /\r?\n/).filter(Boolean);
}

/** For each of these folders that is no real one but lies in a file, as a folder of an archive does, that file. */
export async function archivesOf(
  fs: FileSystem,
  paths: Paths,
  folders: readonly string[],
): Promise<Map<string, string>> {
  const archives = new Map<string, string>();
  await pooled(folders, 4, async (folder) => {
    for (let path = folder; path !== paths.parent(path); path = paths.parent(path)) {
      const stat = await fs.stat(path, true).catch(() => null);
      if (stat && typeOf(stat) === "file") archives.set(folder, path);
      if (stat) return;
    }
  });
  return archives;
}
