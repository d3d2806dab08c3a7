import { readBytes, statIfAny } from "../files/io.ts";
import { FileError, hasCode, ignoring } from "../platform/errors.ts";
import { allNames } from "../state/listing.ts";
import { concat, decode, digest, encode } from "../text/bytes.ts";
import { ROOT } from "../text/path.ts";
import type { Job } from "./job.ts";
import { isOwnFolder, numbered, readTrashInfo, topOf, trashInfo, type TrashRules } from "./trash_bins.ts";

/** How many names `numbered` gives before it turns to random ones. */
const COUNTED_NAMES = 20;

function recordName(stored: string): string {
  return `${digest(stored)}.trashinfo`;
}

/** The file that a record is about. An older record does not say, so the names that it may have are tried. */
async function storedOf(job: Job, bins: readonly string[], name: string): Promise<string | undefined> {
  const bytes = await readBytes(job.fs, job.data.path("dlf", "trash", name), 1 << 17);
  const written = /\nStored=([^\n]*)/.exec(decode(bytes))?.[1];
  if (written) return JSON.parse(written);
  const own = job.paths.name(readTrashInfo(job, ROOT, bytes)?.origin ?? "");
  const names = Array.from({ length: COUNTED_NAMES }, (_, attempt) => numbered(own, attempt));
  return bins.flatMap((bin) => names.map((tried) => job.paths.join(bin, tried))).find((path) =>
    recordName(path) === name
  );
}

/**
 * The Trash of macOS. The Finder's own records are private to it, so dlf keeps its own in the data folder. Without Full
 * Disk Access a bin cannot be listed and nothing can be created in it, so these rules only rename and stat there.
 */
export const MACOS: TrashRules = {
  async *binsFor(job, folder) {
    const { fs, paths, host } = job;
    await job.data.own("trash");
    const own = paths.join(host.home, ".Trash");
    const atHome = (await fs.stat(host.home, true)).device === (await fs.stat(folder, true)).device;
    const bin = atHome ? own : paths.join(await topOf(job, folder), `.Trashes/${host.uid}`);
    if (!atHome && !await statIfAny(fs, paths.parent(bin))) return;
    await fs.mkdir(bin, 0o700).catch(() => {});
    if (await isOwnFolder(job, bin)) yield bin;
  },
  async allBins({ fs, paths, host }) {
    const volumes = await fs.list("/Volumes").then(
      (listing) => allNames(listing),
      () => [],
    );
    return [paths.join(host.home, ".Trash"), ...volumes.map((name) => `/Volumes/${name}/.Trashes/${host.uid}`)];
  },
  async moveIn({ fs }, path, stored) {
    // `rename` would claim the name by creating it. Against another dlf, the record has claimed it already.
    if (await statIfAny(fs, stored)) throw new FileError("EEXIST", stored);
    await fs.replace(path, stored);
  },
  async allStored(job) {
    const records = await job.fs.list(job.data.path("dlf", "trash")).catch(ignoring("ENOENT"));
    const bins = await MACOS.allBins(job);
    const found: string[] = [];
    for (const name of records ? allNames(records) : []) {
      const stored = await storedOf(job, bins, name).catch(() => undefined);
      // A file that cannot be looked at may well be there.
      if (stored && await statIfAny(job.fs, stored).catch(() => true)) found.push(stored);
    }
    return found;
  },
  isEntry: (name) => name !== ".DS_Store",
  unreadable: (error) =>
    hasCode(error, "EPERM", "EACCES")
      ? `${error.path} cannot be listed without Full Disk Access, so only what dlf put there is shown`
      : error.message,
  storedName: numbered,
  recordPath: (job, stored) => job.data.path("dlf", "trash", recordName(stored)),
  writeRecord: (_, stored, origin) => concat([trashInfo(origin), encode(`Stored=${JSON.stringify(stored)}\n`)]),
  readRecord: (job, _, bytes) => readTrashInfo(job, ROOT, bytes),
};
