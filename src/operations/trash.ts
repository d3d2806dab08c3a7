// Moving files to the trash and back. Only `purge` deletes.

import { readBytes, statIfAny } from "../files/io.ts";
import { FileError, hasCode, ignoring } from "../platform/errors.ts";
import { allNames, type Stat } from "../state/listing.ts";
import type { TrashContents, Trashed } from "../state/task_services.ts";
import { compareText } from "../text/format.ts";
import { messageOf } from "../text/thrown.ts";
import { located } from "./identity.ts";
import type { Job } from "./job.ts";
import type { Trash } from "./steps.ts";
import { moveTo } from "./transfer.ts";
import { FREEDESKTOP, noTrash, type Origin, type TrashRules } from "./trash_bins.ts";
import { MACOS } from "./trash_macos.ts";
import { RECYCLE_BIN } from "./trash_windows.ts";
import { fingerprint, remove, scan } from "./tree.ts";

function rulesOf(job: Job): TrashRules {
  return job.host.os === "windows" ? RECYCLE_BIN : job.host.os === "darwin" ? MACOS : FREEDESKTOP;
}

/** What tells a file in the trash from another of its name, on a disk whose inodes do not last. */
function printOf(stat: Stat): string {
  return fingerprint({ name: "", stat });
}

function trashStep(path: string, stored: string, stat: Stat): Trash {
  return { op: "trash", path, stored, inode: stat.inode, print: printOf(stat) };
}

/** Writes the record, which claims the name, and then moves the file. Gives false when the name is taken. */
async function putAs(job: Job, path: string, origin: string, stat: Stat, stored: string): Promise<boolean> {
  const { fs } = job;
  const rules = rulesOf(job);
  const record = rules.recordPath(job, stored);
  if (await statIfAny(fs, stored) || await statIfAny(fs, record)) return false;
  const put = async (): Promise<void> => {
    const file = await fs.open(record, "create", 0o600);
    try {
      await file.write(rules.writeRecord(job, stored, origin, stat.size)).finally(() => file.close());
      await (rules.moveIn ? rules.moveIn(job, path, stored) : fs.rename(path, stored));
    } catch (error) {
      await fs.unlink(record).catch(() => {});
      throw error;
    }
  };
  return await job.log.take(trashStep(path, stored, stat), put).catch(ignoring("EEXIST")) !== null;
}

/** Moves a file to the trash, and journals that. */
export async function trash(job: Job, path: string): Promise<void> {
  const { fs, paths } = job;
  const rules = rulesOf(job);
  const stat = await fs.stat(path, false);
  const origin = await located(job, path);
  const handed = await rules.handOver?.(job, path);
  if (handed) return await job.log.intend([trashStep(path, handed, stat)]);
  for await (const bin of rules.binsFor(job, paths.parent(path))) {
    const real = await fs.realPath(bin);
    if (paths.contains(origin, real) || paths.contains(real, origin)) {
      throw new FileError("EINVAL", path, "holds the trash or is in it");
    }
    try {
      for (let attempt = 0;; attempt++) {
        if (await putAs(job, path, origin, stat, paths.join(bin, rules.storedName(paths.name(path), attempt)))) return;
      }
    } catch (error) {
      if (!hasCode(error, "EXDEV")) throw error;
    }
  }
  throw noTrash(path);
}

/** Takes a file out of the trash to `path`, which must be free, and journals that. */
export async function takeFromTrash(job: Job, stored: string, path: string): Promise<void> {
  await moveTo(job, stored, path, (_, copy) => ({ op: "trash", path, stored, inode: "", copy, inverse: true }));
  await dropRecord(job, stored).catch(job.note);
}

/** Throws unless the file that a step has put in the trash is there still. */
export async function requireInTrash(job: Job, { path, stored, inode, print }: Trash): Promise<void> {
  const stat = await statIfAny(job.fs, stored);
  if (!stat || stat.inode !== inode && printOf(stat) !== print) {
    throw new FileError("ENOENT", path, "is no longer in the trash");
  }
}

/** Where a file in the trash came from, or null when it has no record that can be read. */
export async function originOf(job: Job, stored: string): Promise<Origin | null> {
  const rules = rulesOf(job);
  const bytes = await readBytes(job.fs, rules.recordPath(job, stored), 1 << 17).catch(() => null);
  return bytes && rules.readRecord(job, stored, bytes);
}

/** Drops the record of a file that has left the trash. */
export async function dropRecord(job: Job, stored: string): Promise<void> {
  if (!await statIfAny(job.fs, stored)) {
    await job.fs.unlink(rulesOf(job).recordPath(job, stored)).catch(ignoring("ENOENT"));
  }
}

/** What is in the trash. */
export async function readTrash(job: Job): Promise<TrashContents> {
  const problems: string[] = [];
  const rules = rulesOf(job);
  const found = new Set(await rules.allStored?.(job));
  for (const bin of await rules.allBins(job, (problem) => problems.push(problem))) {
    const listing = await job.fs.list(bin).catch((error) => {
      if (!hasCode(error, "ENOENT", "ENOTDIR")) problems.push(rules.unreadable?.(error) ?? messageOf(error));
    });
    for (const name of listing ? allNames(listing) : []) {
      if (rules.isEntry?.(name) !== false) found.add(job.paths.join(bin, name));
    }
  }
  const entries: Trashed[] = [];
  for (const path of found) entries.push({ path, origin: "", deleted: "", ...await originOf(job, path) });
  return { entries: entries.sort((a, b) => compareText(b.deleted, a.deleted)), problems };
}

/** Removes entries of the trash for good. A record goes after its file, so that what stays can still be put back. */
export async function purge(job: Job, entries: readonly string[]): Promise<void> {
  const bins = new Set(await rulesOf(job).allBins(job));
  job.totalFiles = entries.length;
  for (const stored of entries) {
    try {
      if (!bins.has(job.paths.parent(stored))) throw new FileError("EINVAL", stored, "is not in the trash");
      job.totalFiles--;
      const node = await scan(job, stored, true).catch(ignoring("ENOENT"));
      job.totalBytes = 0;
      if (node) await remove(job, stored, node, { onlyUnchanged: false, unlocks: true, counts: true });
      await dropRecord(job, stored);
    } catch (error) {
      job.note(error);
    }
  }
}

/** Entries of the trash in the order to put them back in: a folder before what was once in it. */
export async function outermostFirst(job: Job, entries: readonly string[]): Promise<string[]> {
  const lengths = new Map<string, number>();
  for (const stored of entries) lengths.set(stored, (await originOf(job, stored))?.origin.length ?? 0);
  return entries.toSorted((a, b) => lengths.get(a)! - lengths.get(b)!);
}
