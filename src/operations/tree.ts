// A snapshot of a tree, from which it is copied, compared and removed.

import { FileError } from "../platform/errors.ts";
import { allNames, type Stat, typeOf } from "../state/listing.ts";
import { digest } from "../text/bytes.ts";
import { Cancelled, type Job } from "./job.ts";
import type { Recipe } from "./steps.ts";

/** A file or folder as it was found. */
export interface Node {
  readonly name: string;
  readonly stat: Stat;
  /** Where a link points. */
  readonly target?: string;
  readonly children?: readonly Node[];
  /** What could not be read directly below it. */
  readonly errors?: readonly unknown[];
}

/** How many entries of a folder go into one batch. Between batches a job can be cancelled. */
export const BATCH = 128;

/** With fewer entries than this, a batch saves less than opening its folder costs. */
export const LEAST_BATCH = 4;

function leaf(job: Job, name: string, stat: Stat, counts: boolean): Node {
  if (counts) job.expect(stat);
  return { name, stat };
}

/**
 * Takes a snapshot, without following links. With `counts`, its files and bytes are added to the job's totals. `known`
 * is the path's stat, if the caller has just read it.
 */
export async function scan(job: Job, path: string, counts: boolean, known?: Stat): Promise<Node> {
  const { fs, paths } = job;
  const name = paths.name(path);
  const stat = known ?? await fs.stat(path, false);
  if (typeOf(stat) === "link") return { ...leaf(job, name, stat, counts), target: await fs.readLink(path) };
  if (typeOf(stat) !== "folder") return leaf(job, name, stat, counts);
  const children: Node[] = [];
  const errors: unknown[] = [];
  const names = await fs.list(path).then((listing) => allNames(listing), (error) => {
    errors.push(error);
    return [];
  });
  for (let first = 0; first < names.length; first += BATCH) {
    job.advance(0, 0);
    const batch = names.slice(first, first + BATCH);
    const stats = batch.length >= LEAST_BATCH && await fs.statAll?.(path, batch) || [];
    for (let i = 0; i < batch.length; i++) {
      const found = stats[i];
      try {
        children.push(
          found && typeOf(found) === "file"
            ? leaf(job, batch[i], found, counts)
            : await scan(job, paths.join(path, batch[i]), counts, found),
        );
      } catch (error) {
        if (error instanceof Cancelled) throw error;
        errors.push(error);
      }
    }
  }
  return { name, stat, children, errors };
}

/** The fingerprint of a link. */
export function linkPrint(target: string): string {
  return digest(target);
}

/** The fingerprint of a folder, from `NAME/FINGERPRINT` for each entry and the number of those that were not read. */
export function folderPrint(stat: Stat, unread: number, entries: string[]): string {
  return digest([stat.mode, unread, ...entries.sort()].join("\0"));
}

/** What a change to a tree's names, types, modes, sizes, times or links would alter. The top's own name is left out. */
export function fingerprint({ stat, target, children, errors }: Node): string {
  if (target !== undefined) return linkPrint(target);
  // Where files have no owners, as on Windows, it is the name that makes one executable.
  if (!children) return `${stat.uid < 0 ? stat.mode & ~0o111 : stat.mode} ${stat.size} ${Math.floor(stat.time)}`;
  const entries: string[] = [];
  for (const child of children) entries.push(`${child.name}/${fingerprint(child)}`);
  return folderPrint(stat, errors?.length ?? 0, entries);
}

/** The files that a recipe reads. An archive is read through any link to it. */
export async function sourcesOf({ fs }: Job, recipe: Recipe): Promise<readonly string[]> {
  if (recipe.kind !== "extract") return "sources" in recipe ? recipe.sources : [];
  const [archive] = recipe.sources;
  return [typeOf(await fs.stat(archive, false)) === "link" ? await fs.realPath(archive) : archive];
}

/** Whether another file has taken a file's name, or it was written to. Some disks give the same file a new inode. */
export function hasChanged(then: Stat, now: Stat): boolean {
  if (typeOf(now) !== typeOf(then) || now.inode !== then.inode && now.ctime !== then.ctime) return true;
  return typeOf(now) !== "folder" && (now.size !== then.size || now.time !== then.time);
}

/** The fingerprint of several trees as they are now. */
export async function fingerprintOf(job: Job, sources: readonly string[]): Promise<string> {
  const prints: string[] = [];
  for (const path of sources) prints.push(fingerprint(await scan(job, path, false)));
  return prints.join();
}

/** How a tree is removed. */
export interface Removal {
  /** Whether a file that differs from the snapshot stays. */
  readonly onlyUnchanged: boolean;
  /** Whether read-only folders are opened up first. */
  readonly unlocks: boolean;
  /** Whether it counts as progress and can be cancelled. */
  readonly counts: boolean;
}

/** Removes what a snapshot holds, and nothing that came later. Notes each failure, and gives whether all is gone. */
export async function remove(job: Job, path: string, node: Node, how: Removal): Promise<boolean> {
  const { fs, paths } = job;
  try {
    // A folder that has become a link since must not be walked into.
    const now = node.children || how.onlyUnchanged ? await fs.stat(path, false) : node.stat;
    if (hasChanged(node.stat, now)) throw new FileError("EBUSY", path, "changed meanwhile, so it stays");
    if (!node.children) {
      await fs.unlink(path);
      if (how.counts) job.advance(1, 0);
      return true;
    }
    const unlocks = how.unlocks && (now.mode & 0o300) !== 0o300;
    if (unlocks) await fs.chmod(path, now.mode & 0o7777 | 0o700);
    node.errors!.forEach(job.note);
    let emptied = node.errors!.length === 0;
    for (const child of node.children) emptied = await remove(job, paths.join(path, child.name), child, how) && emptied;
    if (emptied) await fs.rmdir(path);
    else if (unlocks) await fs.chmod(path, now.mode & 0o7777);
    return emptied;
  } catch (error) {
    job.note(error);
    return false;
  }
}

/** The bytes of the files in a snapshot. */
export function totalSize({ stat, children }: Node): number {
  return children ? children.reduce((sum, child) => sum + totalSize(child), 0) : stat.size;
}
