// The byte-exact file system of Linux.

import type { Stat } from "../../state/listing.ts";
import { decode } from "../../text/bytes.ts";
import { renameByClaim } from "../claim_rename.ts";
import type { FileSystem, OpenFile } from "../file_system.ts";
import { readAttributes, writeAttribute } from "./attributes.ts";
import { column, copyAll, renameAll, statAll } from "./batch.ts";
import { AT_FDCWD, type Caller, checked, now, O_CLOEXEC, O_DIRECTORY, OPEN_FLAGS, RENAME_NOREPLACE } from "./calls.ts";
import { list } from "./listing.ts";
import { cString, scratch } from "./memory.ts";
import { AT_EMPTY_PATH, AT_ITSELF, AT_NO_AUTOMOUNT, statOf, STATX_ALL, statxBuffer, timespecs } from "./statx.ts";
import { watch } from "./watch.ts";

const [ENXIO, EAGAIN, EINVAL, ENOSYS] = [6, 11, 22, 38];
const [SEEK_DATA, SEEK_HOLE, LOCK_EX, LOCK_NB] = [3, 4, 2, 4];
const [AT_SYMLINK_NOFOLLOW, O_PATH] = [0x100, 0o10000000];

class LibcFile implements OpenFile {
  constructor(private readonly call: Caller, readonly fd: number, private readonly path: string) {}

  async stat(): Promise<Stat> {
    const words = statxBuffer();
    checked(await this.call("statx", this.fd, cString(""), AT_EMPTY_PATH, STATX_ALL, words), this.path);
    return statOf(words);
  }

  async read(buffer: Uint8Array, position?: number): Promise<number> {
    const { fd, call } = this;
    const length = position === undefined
      ? call("read", fd, buffer, buffer.length)
      : call("pread", fd, buffer, buffer.length, position);
    return checked(await length, this.path);
  }

  async write(bytes: Uint8Array, position?: number): Promise<void> {
    const { fd, call } = this;
    for (let done = 0; done < bytes.length;) {
      const rest = bytes.subarray(done);
      const length = position === undefined
        ? call("write", fd, rest, rest.length)
        : call("pwrite", fd, rest, rest.length, position + done);
      done += checked(await length, this.path);
    }
  }

  async copyTo(target: OpenFile, position: number, length: number): Promise<number> {
    const [from, to] = [scratch(8), scratch(8)];
    for (let i = 0, rest = position; rest > 0; i++, rest = Math.floor(rest / 256)) from[i] = to[i] = rest % 256;
    return Math.max(0, await this.call("copy_file_range", this.fd, from, target.fd, to, length, 0));
  }

  async nextData(position: number, size: number): Promise<readonly [number, number] | null> {
    const start = await this.call("lseek", this.fd, position, SEEK_DATA);
    if (start < 0) return start === -ENXIO ? [size, size] : null;
    return [start, checked(await this.call("lseek", this.fd, start, SEEK_HOLE), this.path)];
  }

  async truncate(size: number): Promise<void> {
    checked(await this.call("ftruncate", this.fd, size), this.path);
  }

  async chmod(mode: number): Promise<void> {
    checked(await this.call("fchmod", this.fd, mode), this.path);
  }

  async sync(): Promise<void> {
    checked(await this.call("fsync", this.fd), this.path);
  }

  async lock(wait: boolean): Promise<boolean> {
    const result = await this.call("flock", this.fd, wait ? LOCK_EX : LOCK_EX | LOCK_NB);
    return result !== -EAGAIN && checked(result, this.path) === 0;
  }

  async close(): Promise<void> {
    checked(await this.call("close", this.fd), this.path);
  }
}

/** The file system, with calls made by `call`: on this thread in a worker, on others in the main one. */
export function libcFileSystem(call: Caller): FileSystem {
  const done = async (result: number | Promise<number>, path: string): Promise<void> =>
    void checked(await result, path);
  const fs: FileSystem = {
    list: (path, atOnce) => list(call, path, atOnce),
    async stat(path, follow) {
      const words = statxBuffer();
      checked(
        await call("statx", AT_FDCWD, cString(path), follow ? AT_NO_AUTOMOUNT : AT_ITSELF, STATX_ALL, words),
        path,
      );
      return statOf(words);
    },
    column,
    statAll: call === now ? statAll : undefined,
    copyAll: call === now ? copyAll : undefined,
    renameAll: call === now ? renameAll : undefined,
    async readLink(path) {
      const buffer = new Uint8Array(4096);
      return decode(buffer.subarray(0, checked(await call("readlink", cString(path), buffer, buffer.length), path)));
    },
    async realPath(path) {
      const buffer = new Uint8Array(4097);
      checked(await call("realpath", cString(path), buffer), path);
      return decode(buffer.subarray(0, buffer.indexOf(0)));
    },
    async open(path, mode, permissions = 0o666) {
      const fd = checked(await call("open", cString(path), OPEN_FLAGS[mode], permissions), path);
      return new LibcFile(call, fd, path);
    },
    mkdir: async (path, permissions) => await done(call("mkdir", cString(path), permissions), path),
    rmdir: async (path) => await done(call("rmdir", cString(path)), path),
    unlink: async (path) => await done(call("unlink", cString(path)), path),
    replace: async (from, to) => await done(call("renameat2", AT_FDCWD, cString(from), AT_FDCWD, cString(to), 0), from),
    async rename(from, to, vacated) {
      const result = await call("renameat2", AT_FDCWD, cString(from), AT_FDCWD, cString(to), RENAME_NOREPLACE);
      if (result === -EINVAL || result === -ENOSYS) return await renameByClaim(fs, from, to, vacated);
      checked(result, result === -17 || result === -36 ? to : from);
    },
    symlink: async (target, path) => await done(call("symlink", cString(target), cString(path)), path),
    link: async (from, to) => await done(call("link", cString(from), cString(to)), to),
    chmod: async (path, mode) => await done(call("chmod", cString(path), mode), path),
    setTimes: async (path, atime, time) =>
      await done(call("utimensat", AT_FDCWD, cString(path), timespecs({ atime, time }), 0), path),
    copyTimes: async (path, stat) =>
      await done(call("utimensat", AT_FDCWD, cString(path), timespecs(stat), AT_SYMLINK_NOFOLLOW), path),
    chown: async (path, uid, gid) => await done(call("lchown", cString(path), uid | 0, gid | 0), path),
    readAttributes: (path, wanted) => readAttributes(call, path, wanted),
    writeAttribute: (path, name, value) => writeAttribute(call, path, name, value),
    async pin(folder) {
      const fd = checked(await call("open", cString(folder), O_PATH | O_DIRECTORY | O_CLOEXEC, 0), folder);
      return { path: `/proc/self/fd/${fd}`, close: () => void now("close", fd) };
    },
    async freeSpace(path) {
      const fields = new BigUint64Array(16);
      checked(await call("statvfs", cString(path), fields), path);
      return Number(fields[1] * fields[4]);
    },
    chdir: async (path) => await done(call("chdir", cString(path)), path),
    watch: (paths, changed) => watch(call, paths, changed),
  };
  return fs;
}
