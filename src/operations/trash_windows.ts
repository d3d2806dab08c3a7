import { randomId, statIfAny } from "../files/io.ts";
import { allNames } from "../state/listing.ts";
import { extension, ROOT } from "../text/path.ts";
import { formatTime } from "../text/time_layout.ts";
import { LOCAL_TIME, type TrashRules } from "./trash_bins.ts";

/** Milliseconds from 1601, where Windows counts from, to 1970. */
const FILETIME_EPOCH = 11_644_473_600_000;

/** The Recycle Bin: a file `$Rxxxxxx.ext` beside a record `$Ixxxxxx.ext`. */
export const RECYCLE_BIN: TrashRules = {
  async *binsFor(job, folder) {
    const drive = /^[A-Z]:\\/.exec(await job.fs.realPath(folder))?.[0];
    const bin = drive && `${drive}$Recycle.Bin\\${await job.supervisor.accountId()}`;
    if (bin && await statIfAny(job.fs, bin)) yield bin;
  },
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
