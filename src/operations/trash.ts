// Moving files to the trash and back. It only ever renames, and never deletes.

import { readBytes, statIfAny } from "../files/io.ts";
import { FileError, hasCode, ignoring } from "../platform/errors.ts";
import { allNames } from "../state/listing.ts";
import type { Trashed } from "../state/task_services.ts";
import { compareText } from "../text/format.ts";
import type { Job } from "./job.ts";
import { FREEDESKTOP, noTrash, type Origin, type TrashRules } from "./trash_bins.ts";
import { MACOS } from "./trash_macos.ts";
import { RECYCLE_BIN } from "./trash_windows.ts";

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
      await fs.rename(path, stored);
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

/** What is in the trash, newest first. */
export async function listTrash(job: Job): Promise<Trashed[]> {
  const found: Trashed[] = [];
  for (const bin of await rulesOf(job).allBins(job)) {
    for (const name of await job.fs.list(bin).then((listing) => allNames(listing), () => [])) {
      const path = job.paths.join(bin, name);
      const origin = await originOf(job, path);
      if (origin) found.push({ path, ...origin });
    }
  }
  return found.sort((a, b) => compareText(b.deleted, a.deleted));
}
