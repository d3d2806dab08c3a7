// The trashes on other file systems that dlf has used. Some, as on a btrfs subvolume, are at no mount point.

import { readText, writeText } from "../files/io.ts";
import type { DataFolder } from "./data_folder.ts";

/** The trashes that were used, whether they are there now or not. */
export async function knownTrashes(data: DataFolder): Promise<string[]> {
  const text = await readText(data.fs, data.path("dlf", "trashes1")).catch(() => null);
  return (text ?? "").split("\0").filter(data.host.paths.isAbsolute);
}

/** Adds a trash. Each record has NUL on both sides, so that one which was cut short spoils no other. */
export async function rememberTrash(data: DataFolder, trash: string): Promise<void> {
  if ((await knownTrashes(data)).includes(trash)) return;
  await writeText(data.fs, data.host.paths.join(await data.own(), "trashes1"), `\0${trash}\0`, "append");
}
