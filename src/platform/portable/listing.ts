// Reading a folder through Deno's own calls.

import { FOLDER, LINK, type Listing, listingOf } from "../../state/listing.ts";

/** Text that Deno may have altered, marked so that no later call accepts it. */
export function spoiled(text: string): string {
  return text.replaceAll("\ufffd", "\udcff");
}

/** As `FileSystem.list`. With `blocking`, it waits in place. */
export async function list(path: string, blocking: boolean): Promise<Listing> {
  const found: [string, number][] = [];
  const doubtful = new Set<string>();
  for await (const { name, isDirectory, isSymlink } of blocking ? Deno.readDirSync(path) : Deno.readDir(path)) {
    const kind = isSymlink ? LINK : isDirectory ? FOLDER : 0;
    // U+FFFD may stand for lost bytes. It is the real name of one entry at most, and only if that name exists.
    const real = !name.includes("\ufffd") ||
      !doubtful.has(name) && await Deno.lstat(`${path}/${name}`).then(() => true, () => false);
    if (name.includes("\ufffd")) doubtful.add(name);
    found.push([real ? name : spoiled(name), kind]);
  }
  return listingOf(found);
}
