import { makeFolders, randomId, statIfAny } from "../files/io.ts";
import { FileError, hasCode } from "../platform/errors.ts";
import { FILETIME_EPOCH } from "../platform/windows/directory.ts";
import { allNames } from "../state/listing.ts";
import { extension, ROOT } from "../text/path.ts";
import { formatTime } from "../text/time_layout.ts";
import type { Job } from "./job.ts";
import { LOCAL_TIME, type TrashRules } from "./trash_bins.ts";

const NO_BIN_YET = "Windows cannot recycle this name until its drive has a Recycle Bin; trash another file there first";

/** Where the account's bin for a folder is or would be. A network folder has none. */
async function binOf(job: Job, folder: string): Promise<string | undefined> {
  const drive = /^[A-Z]:\\/.exec(await job.fs.realPath(folder))?.[0];
  return drive && `${drive}$Recycle.Bin\\${await job.supervisor.accountId()}`;
}

/** The entry of a bin that is this file, for a shell that has not said where it put it. */
async function findIn({ fs, paths }: Job, bin: string, inode: string): Promise<string | null> {
  for (const name of await fs.list(bin).then((listing) => allNames(listing), () => [])) {
    const stored = paths.join(bin, name);
    if (name.startsWith("$R") && (await statIfAny(fs, stored))?.inode === inode) return stored;
  }
  return null;
}

/**
 * The Recycle Bin: a file `$Rxxxxxx.ext` beside a record `$Ixxxxxx.ext`. Windows' shell fills it. dlf renames a file
 * into it only when the shell cannot reach that file's name, or has no such call, as in Wine.
 */
export const RECYCLE_BIN: TrashRules = {
  async handOver(job, path) {
    const { fs, paths } = job;
    if (paths.parent(path) === ROOT) throw new FileError("EINVAL", path, "a drive cannot be moved to the trash");
    const bin = await binOf(job, paths.parent(path));
    if (!bin || !fs.recycle) return null;
    const real = paths.join(await fs.realPath(paths.parent(path)), paths.name(path));
    if (paths.contains(paths.parent(bin), real)) throw new FileError("EINVAL", path, "holds the trash or is in it");
    const { inode } = await fs.stat(real, false);
    let stored: string;
    try {
      stored = await fs.recycle(real);
    } catch (error) {
      if (hasCode(error, "ENOSYS")) await makeFolders(fs, paths, bin, 0o700);
      else if (!hasCode(error, "EINVAL")) throw error;
      else if (!await statIfAny(fs, bin)) throw new FileError("ENOTRASH", path, NO_BIN_YET);
      return null;
    }
    if (stored && await statIfAny(fs, stored)) return stored;
    if (await statIfAny(fs, real)) throw new FileError("ENOTRASH", path, "Windows did not recycle it, so it stays");
    const found = await findIn(job, bin, inode);
    if (!found) throw new FileError("ENOENT", path, "Windows took it, but undo cannot find it; see the Recycle Bin");
    return found;
  },
  async *binsFor(job, folder) {
    const bin = await binOf(job, folder);
    if (bin && await statIfAny(job.fs, bin)) yield bin;
  },
  isEntry: (name) => name.startsWith("$R"),
  async allBins(job) {
    const account = await job.supervisor.accountId();
    return allNames(await job.fs.list(ROOT)).map((drive) => `${drive}\\$Recycle.Bin\\${account}`);
  },
  storedName: (name) => `$R${randomId().slice(0, 6).toUpperCase()}${extension(name).slice(0, 32)}`,
  recordPath: ({ paths }, stored) => paths.join(paths.parent(stored), `$I${paths.name(stored).slice(2)}`),
  writeRecord(_, __, origin, size) {
    // Version 2: the version, the size, the time, the path's length with its NUL, and the path in UTF-16.
    const view = new DataView(new ArrayBuffer(30 + 2 * origin.length));
    [2n, BigInt(size), BigInt(Date.now() + FILETIME_EPOCH) * 10_000n].forEach((value, i) =>
      view.setBigUint64(8 * i, value, true)
    );
    view.setUint32(24, origin.length + 1, true);
    for (let i = 0; i < origin.length; i++) view.setUint16(28 + 2 * i, origin.charCodeAt(i), true);
    return new Uint8Array(view.buffer);
  },
  readRecord({ paths }, stored, bytes) {
    if (bytes.length < 30 || !paths.name(stored).startsWith("$R")) return null;
    const time = Number(new DataView(bytes.buffer, bytes.byteOffset).getBigUint64(16, true) / 10_000n) - FILETIME_EPOCH;
    const origin = new TextDecoder("utf-16le").decode(bytes.subarray(bytes[0] === 1 ? 24 : 28)).split("\0")[0];
    return paths.isAbsolute(origin) ? { origin, deleted: formatTime(time, LOCAL_TIME) } : null;
  },
};
