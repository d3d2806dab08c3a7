// The rules of Windows on top of a plain file system.

import { CONCEALED, FOLDER, LINK, type Listing, listingOf, nameAt, type Stat } from "../../state/listing.ts";
import { extension, ROOT, verbatim, windowsPaths } from "../../text/path.ts";
import { FileError, hasCode, ignoring } from "../errors.ts";
import type { FileSystem } from "../file_system.ts";
import { after } from "../runtime.ts";
import type { DirectoryEntry } from "./directory.ts";

/** The calls of Windows that Deno has no counterpart for. Paths are in their `\\?\` form. */
export interface Win32 {
  /** `GetLogicalDrives`: bit 0 is A. */
  drives(): number;
  /** `GetFileAttributesW`, or -1. */
  attributes(path: string): Promise<number>;
  /** `MoveFileExW` without flags, which neither replaces nor copies. */
  move(from: string, to: string): Promise<boolean>;
  /** Reads a folder with all that is known of its entries, or gives null. `readNow` waits in place. */
  readonly directory?: {
    read(path: string): Promise<DirectoryEntry[] | null> | DirectoryEntry[] | null;
    readNow(path: string): DirectoryEntry[] | null;
  };
  /** As `FileSystem.recycle`. This path is a plain one. */
  recycle(path: string): Promise<string>;
}

const HIDDEN_ATTRIBUTE = 2;
const RETRIES_MS = [20, 100, 400];
/** For how long, and for how many listings, the sizes and times that came with one are kept for sorting it. */
const FRESH_MS = 2000;
const FRESH_LISTINGS = 8;

const DRIVE_LIST: Stat = {
  mode: 0o40555,
  size: 0,
  allocated: 0,
  links: 1,
  uid: -1,
  gid: -1,
  device: -1,
  inode: "drives",
  time: 0,
  atime: 0,
  ctime: 0,
  btime: 0,
};

/** `pathext` is the value of PATHEXT; `sleep` waits between tries on a file that another program holds open. */
export function windowsFileSystem(
  inner: FileSystem,
  win32: Win32,
  pathext: string,
  sleep: (ms: number) => Promise<void>,
): FileSystem {
  const programs = pathext.toLowerCase().split(";").filter(Boolean);
  const plain = (path: string): string => windowsPaths.resolve(ROOT, path);

  /** Makes a call with long paths, and again while a scanner or an indexer briefly holds the file. */
  const on = async <T>(path: string, call: (long: string) => Promise<T>): Promise<T> => {
    if (path === ROOT) throw new FileError("EPERM", path, "this is the list of drives, not a folder");
    for (let tries = 0;; tries++) {
      try {
        return await call(verbatim(path));
      } catch (error) {
        if (hasCode(error, "EBUSY") && tries < RETRIES_MS.length) await sleep(RETRIES_MS[tries]);
        else throw error instanceof FileError ? new FileError(error.code, plain(error.path), error.reason) : error;
      }
    }
  };

  /** A read-only file cannot be removed until that attribute is off. */
  const remove = (call: (long: string) => Promise<void>) => (path: string): Promise<void> =>
    on(path, (long) =>
      call(long).catch(async (error) => {
        if (!hasCode(error, "EACCES")) throw error;
        await inner.chmod(long, 0o666);
        await call(long);
      }));

  /** Nor can its times be set. */
  const setTimes = async (long: string, atime: number, time: number): Promise<void> => {
    if ((await inner.stat(long, true)).mode & 0o200) return await inner.setTimes(long, atime, time);
    await inner.chmod(long, 0o666);
    await inner.setTimes(long, atime, time).finally(() => inner.chmod(long, 0o444));
  };

  /** Deno ignores the permissions of a new file here. One that is made read-only can still be written while it is open. */
  const open: FileSystem["open"] = async (long, mode, permissions = 0o666) => {
    const file = await inner.open(long, mode, permissions);
    // A disk without the attribute must not make the file fail.
    if (mode === "create" && !(permissions & 0o200)) await inner.chmod(long, 0o444).catch(() => {});
    return file;
  };

  /** Lists a folder whose file system cannot be read at once, or gives the reason why it cannot be read at all. */
  const listOneByOne = async (path: string): Promise<Listing> => {
    const listing = await on(path, inner.list);
    for (let from = 0; from < listing.count; from += 16) {
      await Promise.all([...listing.kinds.subarray(from, from + 16)].map(async (_, i) => {
        const attributes = await win32.attributes(verbatim(windowsPaths.join(path, nameAt(listing, from + i))));
        if (attributes >= 0 && attributes & HIDDEN_ATTRIBUTE) listing.kinds[from + i] |= CONCEALED;
      }));
    }
    return listing;
  };

  let latest: { readonly listing: Listing; readonly entries: readonly DirectoryEntry[] }[] = [];

  return {
    async list(path) {
      if (path === ROOT) {
        const letters = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"].filter((_, bit) => win32.drives() >> bit & 1);
        return listingOf(letters.map((letter) => [`${letter}:`, FOLDER]));
      }
      const entries = await win32.directory?.read(verbatim(path));
      if (!entries) return await listOneByOne(path);
      const listing = listingOf(entries.map(({ name, kind }) => [name, kind]));
      if (latest.length === 0) after(FRESH_MS, () => latest = []);
      latest = [{ listing, entries }, ...latest.slice(0, FRESH_LISTINGS - 1)];
      return listing;
    },
    listed(listing, field) {
      const entries = latest.find((read) => read.listing === listing)?.entries;
      return entries && Float64Array.from(entries, (entry) => entry.kind & LINK ? 0 : entry[field]);
    },
    column(path, listing, from, to, field) {
      const entries = path === ROOT ? [] : win32.directory?.readNow(verbatim(path)) ?? [];
      const files = new Map(entries.map((entry) => [entry.name, entry.kind & (LINK | FOLDER) ? 0 : entry[field]]));
      return Float64Array.from({ length: to - from }, (_, i) => files.get(nameAt(listing, from + i)) ?? 0);
    },
    recycle: (path) => on(path, () => win32.recycle(path)),
    async stat(path, follow) {
      if (path === ROOT) return { ...DRIVE_LIST, time: Date.now() };
      const stat = await on(path, (long) => inner.stat(long, follow));
      const runs = stat.mode & 0o40000 || programs.includes(extension(windowsPaths.name(path)).toLowerCase());
      return { ...stat, mode: stat.mode & ~0o777 | 0o444 | stat.mode & 0o200 | (runs ? 0o111 : 0) };
    },
    // A junction reads as a link whose target is in the long form.
    readLink: async (path) => (await on(path, inner.readLink)).replace(/^\\\\\?\\.*/, plain),
    realPath: async (path) => path === ROOT ? ROOT : plain(await on(path, inner.realPath)),
    open: (path, mode, permissions) => on(path, (long) => open(long, mode, permissions)),
    mkdir: (path, permissions) => on(path, (long) => inner.mkdir(long, permissions)),
    rmdir: remove(inner.rmdir),
    unlink: remove(inner.unlink),
    replace: (from, to) => on(from, (long) => inner.replace(long, verbatim(to))),
    rename: (from, to) =>
      on(from, async (long) => {
        if (await win32.move(long, verbatim(to))) return;
        // The reason is lost on the way through FFI, so it is worked out.
        if (await inner.stat(verbatim(to), false).catch(ignoring("ENOENT"))) throw new FileError("EEXIST", to);
        const folder = await inner.stat(verbatim(windowsPaths.parent(to)), true);
        const crosses = (await inner.stat(long, false)).device !== folder.device;
        throw crosses
          ? new FileError("EXDEV", from)
          : new FileError("EBUSY", from, "in use by another program, or not yours to move");
      }),
    symlink: (target, path, toFolder) => on(path, (long) => inner.symlink(target, long, toFolder)),
    link: (from, to) => on(to, (long) => inner.link(verbatim(from), long)),
    chmod: (path, mode) => on(path, (long) => inner.chmod(long, mode)),
    setTimes: (path, atime, time) => on(path, (long) => setTimes(long, atime, time)),
    freeSpace: (path) => on(path, () => inner.freeSpace(path)),
    // A process that stands in a folder keeps others from removing it, and children are given their folder anyway.
    chdir: (path) => inner.chdir(path === ROOT ? "\\" : path.replace(/^([A-Z]:\\|\\\\[^\\]+\\[^\\]+\\).*/, "$1")),
    watch: (paths, changed) => inner.watch(paths.filter((path) => path !== ROOT), changed),
  };
}
