import { statIfAny } from "../files/io.ts";
import { allNames } from "../state/listing.ts";
import { digest } from "../text/bytes.ts";
import { ROOT } from "../text/path.ts";
import { isOwnFolder, numbered, readTrashInfo, topOf, trashInfo, type TrashRules } from "./trash_bins.ts";

/** The Trash of macOS. The Finder's own records are private to it, so dlf keeps its own in the data folder. */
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
  storedName: numbered,
  recordPath: (job, stored) => job.data.path("dlf", "trash", `${digest(stored)}.trashinfo`),
  writeRecord: (_, __, origin) => trashInfo(origin),
  readRecord: (job, _, bytes) => readTrashInfo(job, ROOT, bytes),
};
