// The paths among which a fuzzy search chooses.

import { type FileSystem, UNKNOWN } from "../platform/file_system.ts";
import type { Host } from "../state/host.ts";
import { allNames, CONCEALED, FOLDER, LINK, typeOf } from "../state/listing.ts";
import { hiddenTest } from "../text/match.ts";
import { GitIgnore, type Scope } from "./git_ignore.ts";

const CHUNK = 1000;

/**
 * The paths below `root` that git does not ignore, relative to it and shallow ones first, a folder at a time. Links are
 * not followed.
 */
export async function* pathsBelow(
  fs: FileSystem,
  host: Host,
  root: string,
  hiddenfiles: readonly string[] | null,
): AsyncGenerator<string[], void> {
  const { paths } = host;
  const git = new GitIgnore(fs, host);
  const hides = hiddenTest(hiddenfiles ?? [], paths.separator);
  const start = paths.join(root, "x").length - 1;
  const queue: [string, Scope | null][] = [[root, null]];
  for (const [folder, above] of queue) {
    const listing = await fs.list(folder).catch(() => null);
    if (!listing) continue;
    const names = allNames(listing);
    const scope = above ? await git.enter(above, folder, (name) => names.includes(name)) : await git.start(folder);
    let found: string[] = [];
    for (const [entry, name] of names.entries()) {
      const path = paths.join(folder, name);
      const kind = listing.kinds[entry];
      if (hiddenfiles && (kind & CONCEALED || hides(name, path))) continue;
      const isFolder = kind & UNKNOWN
        ? await fs.stat(path, false).then(typeOf, () => "") === "folder"
        : (kind & (FOLDER | LINK)) === FOLDER;
      if (scope.matches(listing, entry, isFolder) && !await scope.tracks(name)) continue;
      found.push(path.slice(start) + (isFolder ? paths.separator : ""));
      if (isFolder) queue.push([path, scope]);
      if (found.length === CHUNK) {
        yield found;
        found = [];
      }
    }
    yield found;
  }
}
