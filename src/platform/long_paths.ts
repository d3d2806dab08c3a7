// Reaches files whose paths are longer than the system takes, a stretch of folders at a time.

import { encode } from "../text/bytes.ts";
import { FileError } from "./errors.ts";
import type { FileSystem, OpenFile, Pin } from "./file_system.ts";

const PATH_MAX = 4096;
/** So many characters are fewer bytes than PATH_MAX. */
const STRETCH = 1300;

function isLong(path: string): boolean {
  return path.length > STRETCH && encode(path).length >= PATH_MAX;
}

/** A path to the same place that is short enough, for as long as it is not closed. */
async function shorten(fs: FileSystem, path: string): Promise<Pin> {
  let reached: Pin = { path, close() {} };
  while (isLong(reached.path)) {
    const { path: rest, close } = reached;
    const cut = rest.lastIndexOf("/", STRETCH);
    // What is left is one name, which no system would take.
    if (cut < STRETCH - 256) break;
    try {
      const pin = await fs.pin!(rest.slice(0, cut));
      reached = { path: pin.path + rest.slice(cut), close: pin.close };
    } catch (error) {
      throw error instanceof FileError ? new FileError(error.code, path, error.reason) : error;
    } finally {
      close();
    }
  }
  return reached;
}

/** The file system, for paths of any length where its back end can `pin`. */
export function withLongPaths(fs: FileSystem): FileSystem {
  if (!fs.pin) return fs;

  /** Calls `use` with a short path. With `holds`, the pin is its to close when it succeeds. */
  const reach = async <T>(path: string, use: (pin: Pin) => T | Promise<T>, holds: boolean = false): Promise<T> => {
    const pin = await shorten(fs, path);
    try {
      const result = await use(pin);
      if (!holds) pin.close();
      return result;
    } catch (error) {
      pin.close();
      const aboutIt = error instanceof FileError && error.path === pin.path;
      throw aboutIt ? new FileError(error.code, path, error.reason) : error;
    }
  };
  const at = <T>(path: string, use: (short: string) => T): T | Promise<Awaited<T>> =>
    isLong(path) ? reach(path, (pin) => use(pin.path)) as Promise<Awaited<T>> : use(path);
  const between = <T>(from: string, to: string, use: (from: string, to: string) => T): T | Promise<Awaited<T>> =>
    at(from, (source) => at(to, (target) => use(source, target))) as T | Promise<Awaited<T>>;
  const holding = (file: OpenFile, pin: Pin): OpenFile =>
    Object.assign(Object.create(file), { close: () => file.close().finally(pin.close) });

  const { statAll, copyAll, renameAll, readAttributes, writeAttribute, chown, copyTimes } = fs;
  return {
    ...fs,
    pin: undefined,
    list: (path) => at(path, (short) => fs.list(short)),
    stat: (path, follow) => at(path, (short) => fs.stat(short, follow)),
    readLink: (path) => at(path, fs.readLink),
    open: (path, mode, permissions) =>
      isLong(path)
        ? reach(path, async (pin) => holding(await fs.open(pin.path, mode, permissions), pin), true)
        : fs.open(path, mode, permissions),
    mkdir: (path, permissions) => at(path, (short) => fs.mkdir(short, permissions)),
    rmdir: (path) => at(path, fs.rmdir),
    unlink: (path) => at(path, fs.unlink),
    replace: (from, to) => between(from, to, fs.replace),
    rename: (from, to, vacated) => between(from, to, (source, target) => fs.rename(source, target, vacated)),
    link: (from, to) => between(from, to, fs.link),
    symlink: (target, path, toFolder) => at(path, (short) => fs.symlink(target, short, toFolder)),
    chmod: (path, mode) => at(path, (short) => fs.chmod(short, mode)),
    setTimes: (path, atime, time) => at(path, (short) => fs.setTimes(short, atime, time)),
    statAll: statAll && ((folder, names) => isLong(folder) ? [] : statAll(folder, names)),
    copyAll: copyAll && ((from, to, files, style) => isLong(from) || isLong(to) ? [] : copyAll(from, to, files, style)),
    renameAll: renameAll && ((from, to, ...names) => isLong(from) || isLong(to) ? 0 : renameAll(from, to, ...names)),
    readAttributes: readAttributes && ((path, wanted) => at(path, (short) => readAttributes(short, wanted))),
    writeAttribute: writeAttribute && ((path, name, value) => at(path, (short) => writeAttribute(short, name, value))),
    chown: chown && ((path, uid, gid) => at(path, (short) => chown(short, uid, gid))),
    copyTimes: copyTimes && ((path, stat) => at(path, (short) => copyTimes(short, stat))),
  };
}
