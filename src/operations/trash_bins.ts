// Where each system keeps its trash, and how it records where a file came from.

import { makeFolders, randomId, readText } from "../files/io.ts";
import { FileError, ignoring } from "../platform/errors.ts";
import { lookup } from "../state/host.ts";
import { typeOf } from "../state/listing.ts";
import { decode, encode } from "../text/bytes.ts";
import { ROOT } from "../text/path.ts";
import { formatTime } from "../text/time_layout.ts";
import type { Job } from "./job.ts";
import { fitted } from "./naming.ts";

/** What the record of a trashed file says. `deleted` is local time, as in `2026-01-31T12:00:00`. */
export interface Origin {
  readonly origin: string;
  readonly deleted: string;
}

/** One system's trash. A bin is a folder that holds trashed files. */
export interface TrashRules {
  /** The bins that may take a file from a folder, best first, made if need be. */
  binsFor(job: Job, folder: string): AsyncGenerator<string, void>;
  allBins(job: Job): Promise<string[]>;
  /** Has the system move a file to its trash, and gives its path there; or null, which leaves the work to `binsFor`. */
  handOver?(job: Job, path: string): Promise<string | null>;
  /** Moves a file into a bin where `rename` cannot. Fails with EEXIST when the name is taken. */
  moveIn?(job: Job, path: string, stored: string): Promise<void>;
  /** The trashed files that are known although their bins cannot be listed. */
  allStored?(job: Job): Promise<string[]>;
  /** Whether a name in a bin is a trashed file, where bins hold other files too. */
  isEntry?(name: string): boolean;
  /** What to say about a bin that cannot be listed, where the error alone would not help. */
  unreadable?(error: FileError): string;
  /** The name to try in a bin, the `attempt`th time. */
  storedName(name: string, attempt: number): string;
  recordPath(job: Job, stored: string): string;
  writeRecord(job: Job, stored: string, origin: string, size: number): Uint8Array;
  readRecord(job: Job, stored: string, bytes: Uint8Array): Origin | null;
}

export const LOCAL_TIME = "2006-01-02T15:04:05";

export function numbered(name: string, attempt: number): string {
  // The record's name is ten bytes longer.
  return fitted(name, (base) => attempt === 0 ? base : `${base}_${attempt < 20 ? attempt : randomId()}`, 245);
}

export function trashInfo(path: string): Uint8Array {
  const escaped = Array.from(encode(path), (byte) => {
    const character = String.fromCharCode(byte);
    return /[\w./~-]/.test(character) ? character : `%${byte.toString(16).toUpperCase().padStart(2, "0")}`;
  });
  return encode(`[Trash Info]\nPath=${escaped.join("")}\nDeletionDate=${formatTime(Date.now(), LOCAL_TIME)}\n`);
}

export function readTrashInfo(job: Job, base: string, bytes: Uint8Array): Origin | null {
  const text = decode(bytes);
  const path = /^Path=(.+)/m.exec(text)?.[1].replace(/%([0-9a-f]{2})/gi, (_, hex: string) => {
    return decode(Uint8Array.of(parseInt(hex, 16)));
  });
  return path
    ? { origin: job.paths.resolve(base, decode(encode(path))), deleted: /^DeletionDate=(.*)/m.exec(text)?.[1] ?? "" }
    : null;
}

function homeTrash({ host, paths }: Job): string {
  return paths.resolve(host.cwd, `${lookup(host, "XDG_DATA_HOME") || `${host.home}/.local/share`}/Trash`);
}

async function mountPoints(job: Job): Promise<string[]> {
  const rows = (await readText(job.fs, "/proc/self/mounts") ?? "").split("\n").map((line) => line.split(" "));
  const points = rows.filter((row) => row.length > 2 && !/^(proc|sysfs|cgroup2?|autofs|devpts)$/.test(row[2])).map((
    row,
  ) => row[1]);
  return [
    ...new Set(
      points.map((point) =>
        point.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)))
      ),
    ),
  ];
}

/** The top folder of the file system that holds a folder. */
export async function topOf(job: Job, folder: string): Promise<string> {
  const { fs, paths } = job;
  const points = await mountPoints(job);
  let top = await fs.realPath(folder);
  const { device } = await fs.stat(top, true);
  while (top !== ROOT && !points.includes(top) && (await fs.stat(paths.parent(top), true)).device === device) {
    top = paths.parent(top);
  }
  return top;
}

/** The trash folders that the specification allows at the top of a file system. */
async function trashesAt(job: Job, top: string): Promise<string[]> {
  const { paths, host } = job;
  const shared = await job.fs.stat(paths.join(top, ".Trash"), false).catch(() => null);
  const usable = shared && typeOf(shared) === "folder" && shared.mode & 0o1000;
  return [...usable ? [paths.join(top, `.Trash/${host.uid}`)] : [], paths.join(top, `.Trash-${host.uid}`)];
}

export async function isOwnFolder(job: Job, path: string): Promise<boolean> {
  const stat = await job.fs.stat(path, false).catch(() => null);
  return !!stat && typeOf(stat) === "folder" && stat.uid === job.host.uid;
}

/** The folder that the paths in a bin's records start from. */
function baseOf(stored: string): string | undefined {
  return /^(.*)\/\.Trash[-/]\d+\/files\/[^/]+$/s.exec(stored)?.[1];
}

/** The freedesktop.org trash. */
export const FREEDESKTOP: TrashRules = {
  async *binsFor(job, folder) {
    const { fs, paths } = job;
    const prepare = async (trash: string): Promise<string> => {
      for (const part of ["info", "files"]) await makeFolders(fs, paths, `${trash}/${part}`, 0o700);
      return `${trash}/files`;
    };
    const home = await prepare(homeTrash(job)).catch(ignoring("EACCES", "EROFS", "EPERM", "ENOTDIR"));
    if (home && (await fs.stat(home, true)).device === (await fs.stat(folder, true)).device) yield home;
    for (const trash of await trashesAt(job, await topOf(job, folder))) {
      await fs.mkdir(trash, 0o700).catch(() => {});
      if (await isOwnFolder(job, trash)) yield await prepare(trash);
    }
  },
  async allBins(job) {
    const trashes = [homeTrash(job)];
    const tops = new Set([...await mountPoints(job), await topOf(job, job.host.cwd).catch(() => ROOT)]);
    for (const top of tops) {
      for (const trash of await trashesAt(job, top)) if (await isOwnFolder(job, trash)) trashes.push(trash);
    }
    return trashes.map((trash) => `${trash}/files`);
  },
  storedName: numbered,
  recordPath: ({ paths }, stored) => `${paths.parent(paths.parent(stored))}/info/${paths.name(stored)}.trashinfo`,
  writeRecord(_, stored, origin) {
    const base = baseOf(stored);
    return trashInfo(base !== undefined && origin.startsWith(`${base}/`) ? origin.slice(base.length + 1) : origin);
  },
  readRecord: (job, stored, bytes) => readTrashInfo(job, baseOf(stored) ?? job.paths.parent(homeTrash(job)), bytes),
};

/** The error for a file that no bin takes. */
export function noTrash(path: string): FileError {
  return new FileError("ENOTRASH", path, "there is no trash on its file system, so it stays");
}
