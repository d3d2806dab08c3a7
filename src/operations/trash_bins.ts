// Where each system keeps its trash, and how it records where a file came from.

import { makeFolders, randomId, readText } from "../files/io.ts";
import { knownTrashes, rememberTrash } from "../persist/trashes.ts";
import { FileError, hasCode, ignoring } from "../platform/errors.ts";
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
  /** Every bin that may hold something. `warn` is told of one that is not safe to use. */
  allBins(job: Job, warn?: (problem: string) => void): Promise<string[]>;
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

/** The errors that say that a trash cannot be made in a place. */
const UNUSABLE = ["EEXIST", "EACCES", "EROFS", "EPERM", "ENOTDIR", "ENOENT", "ENOSYS", "ENOTSUP"];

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

/** Reads a `.trashinfo`. A path with `..` in it is refused, as the specification asks. */
export function readTrashInfo(job: Job, base: string, bytes: Uint8Array): Origin | null {
  const text = decode(bytes);
  const path = /^Path=([^\r\n]+)/m.exec(text)?.[1].replace(/%([0-9a-f]{2})/gi, (_, hex: string) => {
    return decode(Uint8Array.of(parseInt(hex, 16)));
  });
  if (!path || !/^\[Trash Info\]/m.test(text) || path.includes("\0") || path.split("/").includes("..")) return null;
  const deleted = /^DeletionDate=(\d{4})-?(\d\d)-?(\d\dT[\d:]{8})/m.exec(text)?.slice(1).join("-") ?? "";
  return { origin: job.paths.resolve(base, decode(encode(path))), deleted };
}

function homeTrash({ host, paths }: Job): string {
  const data = lookup(host, "XDG_DATA_HOME");
  return paths.resolve(host.cwd, `${data && paths.isAbsolute(data) ? data : `${host.home}/.local/share`}/Trash`);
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
async function trashesAt(job: Job, top: string, warn?: (problem: string) => void): Promise<string[]> {
  const { paths, host } = job;
  const shared = await job.fs.stat(paths.join(top, ".Trash"), false).catch(() => null);
  const usable = shared && typeOf(shared) === "folder" && shared.mode & 0o1000;
  if (shared && !usable) warn?.(`${paths.join(top, ".Trash")}: not used, since it is no folder with the sticky bit`);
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

/** Whether a trash on another file system is the person's own, with no link that would lead files elsewhere. */
async function isSound(job: Job, trash: string): Promise<boolean> {
  for (const path of [trash, `${trash}/files`, `${trash}/info`]) if (!await isOwnFolder(job, path)) return false;
  return true;
}

/** Makes a trash on another file system where need be, and tells whether it can be used. */
async function prepare(job: Job, trash: string): Promise<boolean> {
  const make = (path: string): Promise<unknown> => job.fs.mkdir(path, 0o700).then(() => true, ignoring(...UNUSABLE));
  const isNew = await make(trash);
  if (!await isOwnFolder(job, trash)) {
    if (isNew) await job.fs.rmdir(trash);
    return false;
  }
  for (const part of ["info", "files"]) await make(`${trash}/${part}`);
  return await isSound(job, trash);
}

/** The bins that may take a file from a folder. */
async function* searchBins(job: Job, folder: string): AsyncGenerator<string, void> {
  const { fs, paths } = job;
  const home = homeTrash(job);
  const { device } = await fs.stat(folder, true);
  try {
    for (const part of ["info", "files"]) await makeFolders(fs, paths, `${home}/${part}`, 0o700);
    if ((await fs.stat(`${home}/files`, true)).device === device) yield `${home}/files`;
  } catch (error) {
    // A full home disk is no reason to leave a file of another disk where it is.
    const isElsewhere = hasCode(error, "ENOSPC", "EDQUOT") && (await fs.stat(job.host.home, true)).device !== device;
    if (!isElsewhere && !hasCode(error, ...UNUSABLE)) throw error;
  }
  for (const trash of await trashesAt(job, await topOf(job, folder))) {
    if (!await prepare(job, trash)) continue;
    await rememberTrash(job.data, trash).catch(() => {});
    yield `${trash}/files`;
  }
}

/** The freedesktop.org trash. */
export const FREEDESKTOP: TrashRules = {
  binsFor: searchBins,
  async allBins(job, warn) {
    const { fs } = job;
    const trashes = [homeTrash(job)];
    const tops = new Set([...await mountPoints(job), await topOf(job, job.host.cwd).catch(() => ROOT)]);
    const others: string[] = [];
    for (const top of tops) others.push(...await trashesAt(job, top, warn));
    // A bind mount shows the same trash a second time.
    const seen = new Set<string>();
    for (const trash of new Set([...await knownTrashes(job.data), ...others])) {
      const stat = await isSound(job, trash) && await fs.stat(trash, false);
      if (stat && seen.size < seen.add(`${stat.device} ${stat.inode}`).size) trashes.push(trash);
    }
    return trashes.map((trash) => `${trash}/files`);
  },
  storedName: numbered,
  recordPath: ({ paths }, stored) => `${paths.parent(paths.parent(stored))}/info/${paths.name(stored)}.trashinfo`,
  writeRecord(_, stored, origin) {
    const base = baseOf(stored);
    return trashInfo(base !== undefined && origin.startsWith(`${base}/`) ? origin.slice(base.length + 1) : origin);
  },
  readRecord(job, stored, bytes) {
    const base = baseOf(stored);
    const record = readTrashInfo(job, base ?? job.paths.parent(homeTrash(job)), bytes);
    // A stick must not be able to put a file anywhere but on itself.
    return base === undefined || record && job.paths.contains(base || ROOT, record.origin) ? record : null;
  },
};

/** The error for a file that no bin takes. */
export function noTrash(path: string): FileError {
  return new FileError("ENOTRASH", path, "there is no trash on its file system, so it stays");
}
