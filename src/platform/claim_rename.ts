import { type Stat, typeOf } from "../state/listing.ts";
import { hasCode } from "./errors.ts";
import type { FileSystem } from "./file_system.ts";

/**
 * Renames without replacing, where the system has no call for that. The new name is claimed by a call that fails when
 * it is taken: a hard link for a file, or else an empty stand-in that the rename then replaces.
 */
export async function renameByClaim(fs: FileSystem, from: string, to: string): Promise<void> {
  const stat: Stat = await fs.stat(from, false);
  const isFolder = typeOf(stat) === "folder";
  if (!isFolder) {
    const linked = await fs.link(from, to).then(() => true, (error) => {
      if (hasCode(error, "EEXIST", "EXDEV", "ENOENT", "ENOSPC")) throw error;
      return false;
    });
    if (linked) {
      return await fs.unlink(from).catch(async (error) => {
        await fs.unlink(to);
        throw error;
      });
    }
  }
  if (isFolder) await fs.mkdir(to, 0o700);
  else await (await fs.open(to, "create", 0o600)).close();
  try {
    await fs.replace(from, to);
  } catch (error) {
    await (isFolder ? fs.rmdir(to) : fs.unlink(to)).catch(() => {});
    throw error;
  }
}
