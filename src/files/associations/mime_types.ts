// MIME types, by the database of freedesktop.org's shared-mime-info, and by `file` where that does not tell.

import { type Desktop, outputLines, xdgFolders } from "./context.ts";

/** The lines of one of the database's files from every folder, each split into its fields. */
async function records(desktop: Desktop, name: string, separator: string): Promise<string[][]> {
  const texts = await Promise.all(
    xdgFolders(desktop.host, "DATA").map((folder) => desktop.read(`${folder}/mime/${name}`)),
  );
  return texts.join("\n").split("\n").filter((line) => line !== "" && line[0] !== "#")
    .map((line) => line.split(separator));
}

function matches(glob: string, name: string): boolean {
  if (/^\*[^*?[]*$/.test(glob)) return name.endsWith(glob.slice(1));
  if (!/[*?[]/.test(glob)) return name === glob;
  const pattern = glob.replace(/[.+^$(){}|\\]/g, "\\$&").replaceAll("?", ".").replaceAll("*", ".*")
    .replaceAll("[!", "[^");
  try {
    return new RegExp(`^${pattern}$`, "s").test(name);
  } catch {
    return false;
  }
}

/** The types whose patterns fit a name best: by weight, and then by the pattern's length. */
async function typesByName(desktop: Desktop, name: string): Promise<string[]> {
  const fitting = (await records(desktop, "globs2", ":")).filter(([, , glob = "", flags = ""]) =>
    flags.split(",").includes("cs") ? matches(glob, name) : matches(glob.toLowerCase(), name.toLowerCase())
  );
  const score = ([weight, , glob]: string[]): number => 1000 * Number(weight) + glob.length;
  const best = Math.max(...fitting.map(score));
  return [...new Set(fitting.filter((record) => score(record) === best).map(([, type]) => type))];
}

/** A type, its other names, and the more general types whose programs can open it too. */
export async function withRelatives(desktop: Desktop, type: string): Promise<string[]> {
  const [aliases, parents] = await Promise.all(["aliases", "subclasses"].map((name) => records(desktop, name, " ")));
  const types = new Set([type]);
  for (const known of types) {
    for (const pair of aliases) if (pair.includes(known)) pair.forEach((name) => types.add(name));
    for (const [child, parent] of parents) if (child === known) types.add(parent);
  }
  if ([...types].some((known) => known.startsWith("text/"))) types.add("text/plain");
  return [...types];
}

/** The MIME type of an ordinary file. Where its name fits several, as `.ts` does, `isText` decides. */
export async function mimeTypeOf(desktop: Desktop, path: string, isText: boolean): Promise<string> {
  const { os, paths } = desktop.host;
  if (os === "windows") return "";
  const named = await typesByName(desktop, paths.name(path));
  if (named.length === 1) return named[0];
  for (const type of named) {
    if ((await withRelatives(desktop, type)).includes("text/plain") === isText) return type;
  }
  const [sniffed = ""] = await outputLines(desktop, ["file", "--brief", "--mime-type", "--dereference", path]);
  if (/^(?!inode\/)[\w.+-]+\/[\w.+-]+$/.test(sniffed)) return sniffed;
  return isText ? "text/plain" : "application/octet-stream";
}
