import { type Stat, typeOf } from "../state/listing.ts";
import { hasCode, ignoring } from "./errors.ts";
import type { FileSystem } from "./file_system.ts";

/** Renames by a hard link, and gives false when that cannot be done. */
async function renameByLink(fs: FileSystem, from: string, to: string): Promise<boolean> {
  try {
    await fs.link(from, to);
  } catch (error) {
    if (hasCode(error, "EEXIST", "EXDEV", "ENOENT", "ENOSPC")) throw error;
    return false;
  }
  try {
    await fs.unlink(from);
    return true;
  } catch (error) {
    // With the old name gone, the link is all that is left of the file.
    if (hasCode(error, "ENOENT")) return true;
    await fs.unlink(to);
    return false;
  }
}

/**
 * Renames without replacing, where the system has no call for that. The new name is claimed by a call that fails when
 * it is taken: a hard link for a file, or else an empty stand-in that the rename then replaces.
 *
 * A name that was just `vacated` gets no stand-in. A preview may open it under the old spelling, and exfat-fuse aborts
 * when such a file is replaced.
 */
export async function renameByClaim(fs: FileSystem, from: string, to: string, vacated?: boolean): Promise<void> {
  const stat: Stat = await fs.stat(from, false);
  const isFolder = typeOf(stat) === "folder";
  // In a sticky folder, a link to another's file could be made but not taken away again.
  const removable = stat.uid === Deno.uid() || Deno.uid() === 0;
  // Linux refuses to link a folder, but looks the name up anew first. HFS+ would make the link.
  const tries = !isFolder || vacated && Deno.build.os === "linux";
  if (tries && removable && await renameByLink(fs, from, to)) return;
  if (vacated && !await fs.stat(to, false).catch(ignoring("ENOENT"))) return await fs.replace(from, to);
  if (isFolder) await fs.mkdir(to, 0o700);
  else await (await fs.open(to, "create", 0o600)).close();
  try {
    await fs.replace(from, to);
  } catch (error) {
    await (isFolder ? fs.rmdir(to) : fs.unlink(to)).catch(() => {});
    throw error;
  }
}
