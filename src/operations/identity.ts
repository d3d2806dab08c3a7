// Tells whether two paths mean the same thing. Links, bind mounts and disks that ignore case all give one file several
// paths, and some of those disks give each spelling an inode of its own.

import { statIfAny } from "../files/io.ts";
import { FileError } from "../platform/errors.ts";
import type { FileSystem } from "../platform/file_system.ts";
import type { Host } from "../state/host.ts";
import { allNames, sameFile, typeOf } from "../state/listing.ts";
import { caseless } from "../text/path.ts";

/** What these questions need. */
export interface Disk {
  readonly fs: FileSystem;
  readonly host: Host;
}

interface Names {
  readonly exact: ReadonlySet<string>;
  folded?: ReadonlyMap<string, string>;
}

const MAX_HOPS = 40;

/** How folders spell their entries. Each folder is read once, so it answers for the time of its first question. */
export class Spellings {
  private readonly folders = new Map<string, Names | null>();

  constructor(private readonly disk: Disk) {}

  /** Whether a name is seen to be exact without reading its folder: in the other case, it finds nothing. */
  private async isExact(folder: string, name: string): Promise<boolean> {
    const { fs, host: { paths } } = this.disk;
    const other = name === name.toUpperCase() ? name.toLowerCase() : name.toUpperCase();
    if (other === name || /[^ -~]/.test(name)) return false;
    return await statIfAny(fs, paths.join(folder, other)).catch(() => false) === null;
  }

  /** For a path that finds a file, the path under which its folder lists that file; null when it lists none like it. */
  async listed(path: string): Promise<string | null> {
    const { fs, host: { paths } } = this.disk;
    const [folder, name] = [paths.parent(path), paths.name(path)];
    if (!this.folders.has(folder)) {
      if (await this.isExact(folder, name)) return path;
      const listing = await fs.list(folder).catch(() => null);
      this.folders.set(folder, listing && { exact: new Set(allNames(listing)) });
    }
    const names = this.folders.get(folder);
    if (!names || names.exact.has(name)) return path;
    names.folded ??= new Map(names.exact.values().map((exact) => [caseless(exact), exact]));
    const found = names.folded.get(caseless(name));
    return found === undefined ? null : paths.join(folder, found);
  }

  /** The listed path of whatever a path finds, or null when it finds nothing. A cache may still answer for an old name. */
  async occupant(path: string): Promise<string | null> {
    return await statIfAny(this.disk.fs, path) && await this.listed(path);
  }

  /** A path with every name in it spelled as it is listed. */
  async whole(path: string): Promise<string> {
    const { paths } = this.disk.host;
    if (path === paths.parent(path)) return path;
    const below = paths.join(await this.whole(paths.parent(path)), paths.name(path));
    return await this.listed(below) ?? below;
  }
}

/** The path of an entry with no link among the folders above it. */
export async function located({ fs, host: { paths } }: Disk, path: string): Promise<string> {
  return path === paths.parent(path) ? path : paths.join(await fs.realPath(paths.parent(path)), paths.name(path));
}

/** Whether the entry `inner` is the entry `outer`, or lies inside it. Neither is followed if it is a link. */
export async function holds(disk: Disk, outer: string, inner: string): Promise<boolean> {
  const { fs, host: { paths, os } } = disk;
  const [top, below] = [await located(disk, outer), await located(disk, inner)];
  if (paths.contains(top, below)) return true;
  // Windows has one real path for each file, and inodes that Deno rounds.
  if (os === "windows") return false;
  if (paths.contains(caseless(top), caseless(below))) {
    const spellings = new Spellings(disk);
    if (paths.contains(await spellings.whole(top), await spellings.whole(below))) return true;
  }
  // A bind mount shows only in the inodes. Files may share one without being the same entry.
  const stat = await fs.stat(top, false);
  if (typeOf(stat) !== "folder") {
    return paths.name(top) === paths.name(below) &&
      sameFile(await fs.stat(paths.parent(top), true), await fs.stat(paths.parent(below), true));
  }
  for (let path = below; path !== paths.parent(path); path = paths.parent(path)) {
    if (sameFile(stat, await fs.stat(path, false))) return true;
  }
  return false;
}

/** Whether two paths lead to one folder. */
export async function sameFolder(disk: Disk, one: string, other: string): Promise<boolean> {
  const [a, b] = [await disk.fs.realPath(one), await disk.fs.realPath(other)];
  return a === b || await holds(disk, a, b) && await holds(disk, b, a);
}

/** Whether a path is a link that leads to or into an entry, directly or by way of other links. */
export async function leadsTo(disk: Disk, path: string, entry: string): Promise<boolean> {
  const { fs, host: { paths } } = disk;
  for (let hops = 0; hops < MAX_HOPS; hops++) {
    if (typeOf(await fs.stat(path, false)) !== "link") return false;
    path = paths.resolve(await fs.realPath(paths.parent(path)), await fs.readLink(path));
    if (!await fs.stat(path, false).catch(() => null)) return false;
    if (await holds(disk, entry, path)) return true;
  }
  return false;
}

/** Throws when `folder` is `source` or lies inside it, by whatever links it is reached. */
export async function refuseNesting(disk: Disk, source: string, folder: string, verb: string): Promise<void> {
  if (typeOf(await disk.fs.stat(source, false)) !== "folder") return;
  if (await holds(disk, source, await disk.fs.realPath(folder))) {
    throw new FileError("EINVAL", source, `a folder cannot be ${verb} into itself`);
  }
}

/** Throws when putting `source` in the place of `taken` would take the source's own contents away. */
export async function refuseSelfReplacing(disk: Disk, source: string, taken: string): Promise<void> {
  if (await holds(disk, taken, source)) {
    throw new FileError("EINVAL", taken, "cannot be replaced by something inside it");
  }
  if (await leadsTo(disk, source, taken)) {
    throw new FileError("EINVAL", taken, "cannot be replaced by a link to itself");
  }
}
