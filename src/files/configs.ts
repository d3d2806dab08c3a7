import { MAX_CONFIG_BYTES } from "../lang/parser.ts";
import { hasCode } from "../platform/errors.ts";
import type { FileSystem } from "../platform/file_system.ts";
import type { ConfigFile } from "../state/store_services.ts";
import { decodeSaved } from "../text/bytes.ts";
import { messageOf } from "../text/thrown.ts";
import { readBytes } from "./io.ts";

/** Reads a config file. */
export async function readConfig(
  fs: FileSystem,
  path: string,
): Promise<ConfigFile> {
  try {
    const text = decodeSaved(await readBytes(fs, path, MAX_CONFIG_BYTES, "stream"));
    if (text.includes("\0")) return { error: `${path}: not a text file` };
    return { text, real: await fs.realPath(path).catch(() => path) };
  } catch (error) {
    return hasCode(error, "ENOENT", "ENOTDIR") ? null : { error: messageOf(error) };
  }
}
