// Moving files to the trash and back. Only `purge` deletes.

import { readBytes, statIfAny } from "../files/io.ts";
import { FileError, hasCode, ignoring } from "../platform/errors.ts";
import { allNames } from "../state/listing.ts";
import type { TrashContents, Trashed } from "../state/task_services.ts";
import { compareText } from "../text/format.ts";
import { messageOf } from "../text/thrown.ts";
import type { Job } from "./job.ts";
import { FREEDESKTOP, noTrash, type Origin, type TrashRules } from "./trash_bins.ts";
import { MACOS } from "./trash_macos.ts";
import { RECYCLE_BIN } from "./trash_windows.ts";
import { remove, scan } from "./tree.ts";

function rulesOf(job: Job): TrashRules {
  return job.host.os === "windows" ? RECYCLE_BIN : job.host.os === "darwin" ? MACOS : FREEDESKTOP;
}

/** Writes the record, which claims the name, and then moves the file. */
async function putInBin(job: Job, path: string, origin: string, size: number, bin: string): Promise<string> {
  const { fs, paths } = job;
  const rules = rulesOf(job);
  for (let attempt = 0;; attempt++) {
    const stored = paths.join(bin, rules.storedName(paths.name(path), attempt));
    const record = rules.recordPath(job, stored);
    const file = await fs.open(record, "create", 0o600).catch(ignoring("EEXIST"));
    if (!file) continue;
    try {
      await file.write(rules.writeRecord(job, stored, origin, size)).finally(() => file.close());
      await (rules.moveIn ? rules.moveIn(job, path, stored) : fs.rename(path, stored));
      return stored;
    } catch (error) {
      await fs.unlink(record).catch(() => {});
      if (!hasCode(error, "EEXIST")) throw error;
    }
  }
}

/** Moves a file to the trash, and records the step. */
export async function trash(job: Job, path: string): Promise<void> {
  const { fs, paths } = job;
  const { inode, size } = await fs.stat(path, false);
  const origin = paths.join(await fs.realPath(paths.parent(path)), paths.name(path));
  const taken = await rulesOf(job).handOver?.(job, path);
  if (taken) return void job.steps.push({ op: "trash", path, stored: taken, inode });
  for await (const bin of rulesOf(job).binsFor(job, paths.parent(path))) {
    const real = await fs.realPath(bin);
    if (paths.contains(origin, real) || paths.contains(real, origin)) {
      throw new FileError("EINVAL", path, "holds the trash or is in it");
    }
    const stored = await putInBin(job, path, origin, size, bin).catch(ignoring("EXDEV"));
    if (stored) return void job.steps.push({ op: "trash", path, stored, inode });
  }
  throw noTrash(path);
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
  for (const bin of await rules.allBins(job)) {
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

/** The entries of the trash that can be put back. */
export async function listTrash(job: Job): Promise<Trashed[]> {
  return (await readTrash(job)).entries.filter(({ origin }) => origin !== "");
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
