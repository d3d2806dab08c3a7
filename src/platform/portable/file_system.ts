// The file system on Deno's own calls, which lose bytes that are not valid UTF-8.

import { typeOf } from "../../state/listing.ts";
import { renameByClaim } from "../claim_rename.ts";
import { FileError } from "../errors.ts";
import type { FileSystem, OpenFile, OpenMode, Pin } from "../file_system.ts";
import { type NodeFs, nodeModule } from "../node.ts";
import { attempt } from "./attempts.ts";
import { copyAll, renameAll, statAll } from "./batch.ts";
import { column, list, spoiled } from "./listing.ts";
import { statOf } from "./stat.ts";
import { watch } from "./watch.ts";

const OPTIONS: Readonly<Record<OpenMode, Deno.OpenOptions>> = {
  read: { read: true },
  source: { read: true },
  stream: { read: true },
  create: { write: true, createNew: true },
  replace: { write: true, create: true, truncate: true },
  append: { append: true, create: true },
  update: { read: true, write: true, create: true },
};

type Calls = Pick<
  typeof Deno,
  | "stat"
  | "lstat"
  | "open"
  | "mkdir"
  | "remove"
  | "chmod"
  | "utime"
  | "rename"
  | "link"
  | "readLink"
  | "realPath"
  | "symlink"
>;
type FileCalls = Pick<Deno.FsFile, "stat" | "read" | "write" | "sync">;

/** The calls that are made for every file, in the form that waits in place. That is much quicker where a thread may wait. */
function waiting<T>(source: object, names: string): T {
  const methods = source as Record<string, (...args: unknown[]) => unknown>;
  return Object.fromEntries(names.split(" ").map((name) => [name, methods[`${name}Sync`].bind(source)])) as T;
}

function fileOf(file: Deno.FsFile, path: string, blocking: boolean): OpenFile {
  const calls = blocking ? waiting<FileCalls>(file, "stat read write sync") : file;
  const on = <T>(call: () => Promise<T> | T): Promise<T> => attempt([path], call);
  const seek = (position?: number): void => {
    if (position !== undefined) file.seekSync(position, Deno.SeekMode.Start);
  };
  return {
    fd: -1,
    stat: () => on(async () => statOf(await calls.stat())),
    read: (buffer, position) =>
      on(async () => {
        seek(position);
        return await calls.read(buffer) ?? 0;
      }),
    write: (bytes, position) =>
      on(async () => {
        seek(position);
        for (let done = 0; done < bytes.length;) done += await calls.write(bytes.subarray(done));
      }),
    copyTo: () => Promise.resolve(0),
    nextData: () => Promise.resolve(null),
    truncate: (size) => on(() => file.truncate(size)),
    chmod: (mode) => on(() => Deno.chmod(path, mode)),
    sync: () => on(() => calls.sync()),
    lock: (wait) => on(() => wait ? file.lock(true).then(() => true) : file.tryLock(true)),
    close: () => on(() => file.close()),
  };
}

/** What `node:fs` has and Deno's own calls lack: changing a link itself, and real descriptors. */
interface NodeCalls extends NodeFs {
  lutimesSync(path: string, atime: Date, time: Date): void;
  lchownSync(path: string, uid: number, gid: number): void;
  closeSync(fd: number): void;
}

async function pin(folder: string): Promise<Pin> {
  const { openSync, closeSync } = await nodeModule<NodeCalls>("fs");
  const fd = openSync(folder, "r");
  return { path: `/proc/self/fd/${fd}`, close: () => closeSync(fd) };
}

/** The file system by POSIX rules. `windows/` adds those of Windows. With `blocking`, calls wait in place. */
export function portableFileSystem(blocking: boolean): FileSystem {
  const calls = blocking
    ? waiting<Calls>(Deno, "stat lstat open mkdir remove chmod utime rename link readLink realPath symlink")
    : Deno;
  const fs: FileSystem = {
    list: (path, atOnce) =>
      attempt([path], () => {
        atOnce?.meanwhile();
        return list(path, blocking, atOnce);
      }),
    column,
    stat: (path, follow) => attempt([path], async () => statOf(await (follow ? calls.stat : calls.lstat)(path))),
    statAll: blocking ? statAll : undefined,
    copyAll: blocking ? copyAll : undefined,
    renameAll: blocking ? renameAll : undefined,
    readLink: (path) => attempt([path], async () => spoiled(await calls.readLink(path))),
    realPath: (path) => attempt([path], () => calls.realPath(path)),
    open: (path, mode, permissions = 0o666) =>
      attempt([path], async () => {
        // Deno cannot open without waiting, so what could block is turned away first.
        const info = mode === "read" ? await calls.stat(path) : mode === "source" ? await calls.lstat(path) : null;
        if (info && !info.isFile && !info.isDirectory) throw new FileError("EINVAL", path, "not a regular file");
        return fileOf(await calls.open(path, { ...OPTIONS[mode], mode: permissions }), path, blocking);
      }),
    mkdir: (path, permissions) => attempt([path], () => calls.mkdir(path, { mode: permissions })),
    rmdir: (path) =>
      attempt([path], async () => {
        if (!(await calls.lstat(path)).isDirectory) throw new FileError("ENOTDIR", path);
        await calls.remove(path);
      }),
    unlink: (path) => attempt([path], () => calls.remove(path)),
    replace: (from, to) => attempt([from, to], () => calls.rename(from, to)),
    rename: (from, to, vacated) => renameByClaim(fs, from, to, vacated),
    symlink: (target, path, toFolder) =>
      attempt([path, target], () => calls.symlink(target, path, { type: toFolder ? "dir" : "file" })),
    link: (from, to) => attempt([to, from], () => calls.link(from, to)),
    chmod: (path, mode) => attempt([path], () => calls.chmod(path, mode)),
    setTimes: (path, atime, time) => attempt([path], () => calls.utime(path, new Date(atime), new Date(time))),
    copyTimes: (path, stat) =>
      attempt([path], async () => {
        const [atime, time] = [new Date(stat.atime), new Date(stat.time)];
        if (typeOf(stat) === "link") (await nodeModule<NodeCalls>("fs")).lutimesSync(path, atime, time);
        else await calls.utime(path, atime, time);
      }),
    chown: (path, uid, gid) =>
      attempt([path], async () => (await nodeModule<NodeCalls>("fs")).lchownSync(path, uid, gid)),
    pin: Deno.build.os === "linux" ? (folder) => attempt([folder], () => pin(folder)) : undefined,
    freeSpace: (path) =>
      attempt([path], async () => {
        const { bavail, bsize } = await (await nodeModule<NodeFs>("fs")).promises.statfs(path);
        return bavail * bsize;
      }),
    chdir: (path) => attempt([path], () => Deno.chdir(path)),
    watch: (paths, changed) => Promise.resolve(watch(paths.filter((path) => path.isWellFormed()), changed)),
  };
  return fs;
}
