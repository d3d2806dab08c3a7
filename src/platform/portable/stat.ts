import type { Stat } from "../../state/listing.ts";

/** The bytes on the disk. Windows tells only the size. */
export function allocatedOf(info: Deno.FileInfo): number {
  return Deno.build.os === "windows" || info.blocks === null ? info.size : info.blocks * 512;
}

/** What Deno tells about a file, as a `Stat`. */
export function statOf(info: Deno.FileInfo): Stat {
  const time = info.mtime?.getTime() ?? 0;
  const type = info.isSymlink
    ? 0o120000
    : info.isDirectory
    ? 0o40000
    : info.isFile
    ? 0o100000
    : (info.mode ?? 0) & 0o170000;
  return {
    mode: type | (info.mode ?? 0o666) & 0o7777,
    size: info.size,
    allocated: allocatedOf(info),
    links: info.nlink ?? 1,
    uid: info.uid ?? -1,
    gid: info.gid ?? -1,
    device: info.dev,
    inode: String(info.ino),
    time,
    atime: info.atime?.getTime() ?? time,
    ctime: info.ctime?.getTime() ?? time,
    btime: info.birthtime?.getTime() ?? time,
  };
}
