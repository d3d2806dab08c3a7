// The file of names that `bulk-rename` hands to the editor.

import { readBytes, writeText } from "../files/io.ts";
import type { DataFolder } from "../persist/data_folder.ts";
import { ignoring } from "../platform/errors.ts";
import { allNames } from "../state/listing.ts";
import { type Edited, seenFrom } from "../state/task_services.ts";
import { decodeSaved, digest } from "../text/bytes.ts";
import { escapeName, unescapeName } from "../text/escape.ts";
import { messageOf } from "../text/thrown.ts";
import { PlanError, survey } from "./rename_plan.ts";

const KEPT_MS = 7 * 24 * 3600 * 1000;

/** Writes the names, unless an edit of the very same ones was kept, and gives the file's path. */
export async function beginEdit(data: DataFolder, folder: string, files: readonly string[]): Promise<string> {
  const { fs, host: { paths } } = data;
  const edits = await data.own("edits");
  for (const name of allNames(await fs.list(edits))) {
    const old = paths.join(edits, name);
    if (Date.now() - (await fs.stat(old, false)).time > KEPT_MS) await fs.unlink(old).catch(() => {});
  }
  const file = paths.join(edits, `rename-${digest([folder, ...files].join("\0"))}.txt`);
  const line = (path: string): string => escapeName(seenFrom(folder, path, paths).replaceAll(paths.separator, "/"));
  await writeText(fs, file, files.map((path) => `${line(path)}\n`).join(""), "create").catch(ignoring("EEXIST"));
  return file;
}

async function pairsOf(
  data: DataFolder,
  folder: string,
  files: readonly string[],
  lines: readonly string[],
): Promise<[string, string][]> {
  const { paths } = data.host;
  if (lines.length !== files.length) throw new Error(`there are ${lines.length} lines for ${files.length} names`);
  const lineOf = new Map<string, number>();
  const pairs: [string, string][] = [];
  for (const [i, from] of files.entries()) {
    try {
      const name = unescapeName(lines[i]);
      const problem = paths.problem(name.slice(paths.nameStart(name)));
      const to = paths.resolve(folder, name);
      if (problem && to !== from) throw new Error(problem);
      if (lineOf.has(to)) throw new Error(`the same name as line ${lineOf.get(to)}`);
      lineOf.set(to, i + 1);
      if (to !== from) pairs.push([from, to]);
    } catch (error) {
      throw new Error(`line ${i + 1}: ${messageOf(error)}`);
    }
  }
  await survey(data, pairs, false).catch((error) => {
    throw error instanceof PlanError ? new Error(`line ${lineOf.get(pairs[error.index][1])}: ${error.message}`) : error;
  });
  return pairs;
}

/** The renames that an edited list asks for, or why there can be none. */
export async function readEdit(
  data: DataFolder,
  folder: string,
  files: readonly string[],
  file: string,
): Promise<Edited> {
  const text = decodeSaved(await readBytes(data.fs, file, 256 << 20)).replace(/\n+$/, "");
  // An emptied list is the way to start over.
  if (text === "") return { pairs: [], problem: "" };
  try {
    return { pairs: await pairsOf(data, folder, files, text.split("\n")), problem: "" };
  } catch (error) {
    return { pairs: [], problem: messageOf(error) };
  }
}
