// Work on many entries of one folder, in a tight loop on this thread. An entry that fails is left to the ordinary
// calls, which tell why.

import type { Stat } from "../../state/listing.ts";
import { type CopyStyle, type Found, isPlain, type Stats } from "../file_system.ts";
import { statOf } from "./stat.ts";

const STICKY = 0o1000;

/** Runs a loop in which failures are common. Most of what one costs is its stack trace. */
function withoutTraces<T>(loop: () => T): T {
  const errors = Error as { stackTraceLimit?: number };
  const limit = errors.stackTraceLimit;
  errors.stackTraceLimit = 0;
  try {
    return loop();
  } finally {
    errors.stackTraceLimit = limit;
  }
}

function statIfAny(path: string): Stat | undefined {
  try {
    return path.isWellFormed() ? statOf(Deno.lstatSync(path)) : undefined;
  } catch {
    return undefined;
  }
}

/** As `FileSystem.statAll`. */
export function statAll(folder: string, names: readonly string[]): Stats {
  return withoutTraces(() => names.map((name) => statIfAny(`${folder}/${name}`)));
}

/** A throw would lose the count of what the batch has done. What stays is reported by the ordinary calls. */
function removeQuietly(path: string): void {
  try {
    Deno.removeSync(path);
  } catch {
    return;
  }
}

/** Renames by a hard link, which fails when the name is taken. */
function relink(from: string, to: string): boolean {
  try {
    if (!from.isWellFormed() || !to.isWellFormed()) return false;
    // HFS+ would link a folder.
    if (Deno.build.os !== "linux" && Deno.lstatSync(from).isDirectory) return false;
    Deno.linkSync(from, to);
  } catch {
    return false;
  }
  try {
    Deno.removeSync(from);
    return true;
  } catch (error) {
    // With the old name gone, the link is all that is left of the file.
    if (error instanceof Deno.errors.NotFound) return true;
    removeQuietly(to);
    return false;
  }
}

/** As `FileSystem.renameAll`. */
export function renameAll(from: string, to: string, names: readonly string[], newNames: readonly string[]): number {
  // In a sticky folder, a link to another's file could not be taken away again.
  if ((statIfAny(`${to}/.`)?.mode ?? STICKY) & STICKY) return 0;
  const failed = names.findIndex((name, i) => !relink(`${from}/${name}`, `${to}/${newNames[i]}`));
  return failed < 0 ? names.length : failed;
}

/** Writes a copy, and gives its stat; undefined when it needs another owner, and null when it fails. */
function create(path: string, bytes: Uint8Array, source: Stat, style: CopyStyle): Stat | undefined | null {
  let file: Deno.FsFile | undefined;
  let made: Stat | undefined | null = null;
  try {
    file = Deno.openSync(path, { write: true, createNew: true, mode: source.mode & 0o777 });
    for (let done = 0; done < bytes.length;) done += file.writeSync(bytes.subarray(done));
    if (style.times) file.utimeSync(new Date(source.atime), new Date(source.time));
    let stat = statOf(file.statSync());
    if (style.modes && stat.mode !== source.mode) {
      Deno.chmodSync(path, source.mode & 0o777);
      stat = statOf(file.statSync());
    }
    if (style.durable) file.syncSync();
    made = style.owner && (stat.uid !== source.uid || stat.gid !== source.gid) ? undefined : stat;
  } catch {
    // The ordinary route meets the same failure, and reports it.
  }
  file?.close();
  if (file && !made) removeQuietly(path);
  return made;
}

function contentsOf(path: string): Uint8Array | null {
  try {
    // Deno cannot open without waiting, and a FIFO may have taken the name since the folder was read.
    return path.isWellFormed() && Deno.lstatSync(path).isFile ? Deno.readFileSync(path) : null;
  } catch {
    return null;
  }
}

/** As `FileSystem.copyAll`. */
export function copyAll(from: string, to: string, files: readonly Found[], style: CopyStyle): Stats {
  const copies: (Stat | undefined)[] = [];
  for (const { name, stat } of to.isWellFormed() ? files : []) {
    const bytes = isPlain(stat) ? contentsOf(`${from}/${name}`) : null;
    const made = bytes ? create(`${to}/${name}`, bytes, stat, style) : undefined;
    // What stopped this file, such as a full disk, would stop the next.
    if (made === null) break;
    copies.push(made);
  }
  return copies;
}
