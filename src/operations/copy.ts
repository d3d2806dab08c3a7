// Builds a copy of a snapshot under a name that nobody else uses.

import { withFile } from "../files/io.ts";
import { FileError, hasCode } from "../platform/errors.ts";
import { type CopyStyle, isPlain } from "../platform/file_system.ts";
import { type Stat, typeOf } from "../state/listing.ts";
import { messageOf } from "../text/thrown.ts";
import { copyData } from "./copy_data.ts";
import { Cancelled, type Job } from "./job.ts";
import { noteLosses, Rights } from "./rights.ts";
import { discard } from "./staging.ts";
import { BATCH, fingerprint, folderPrint, LEAST_BATCH, type Node } from "./tree.ts";

/** The fingerprint of a copy, and whether all of the original arrived in it. */
export interface Copied {
  readonly print: string;
  readonly whole: boolean;
}

/** Puts a folder's entries on the disk, where the system allows that. */
export async function syncFolder(job: Job, path: string): Promise<void> {
  if (job.host.os === "windows") return;
  await withFile(job.fs, path, "read", (folder) => folder.sync()).catch((error) => {
    if (!hasCode(error, "EINVAL", "EACCES", "ENOTSUP", "ENOSYS")) throw error;
  });
}

/** What it means when a new name is refused in a folder that dlf itself has just made. */
const REFUSALS: Readonly<Record<string, string>> = {
  EEXIST: "the target takes its name for that of another file",
  ENOENT: "the target does not allow its name",
  EINVAL: "the target does not allow its name",
  EILSEQ: "the target does not allow its name",
};

/**
 * Creates `to` and then fills it. After a failure it removes `to` only if this very call has made it, since another
 * spelling of the name may find another file.
 */
async function creating<Made, T>(
  job: Job,
  to: string,
  create: () => Promise<Made>,
  fill: (made: Made) => Promise<T>,
): Promise<T> {
  const made = await create().catch((error) => {
    throw error instanceof FileError ? new FileError(error.code, to, REFUSALS[error.code] ?? error.reason) : error;
  });
  try {
    return await fill(made);
  } catch (error) {
    if (error instanceof Cancelled) throw error;
    await discard(job.fs, job.paths, to).catch((failure) => job.note(`a part stays: ${messageOf(failure)}`));
    throw error;
  }
}

async function copyFile(job: Job, from: string, found: Stat, to: string, style: CopyStyle): Promise<Stat> {
  const { fs } = job;
  if (style.links && await job.links.join(found, to)) {
    job.advance(0, found.size);
    return await fs.stat(to, false);
  }
  const source = await fs.open(from, "source");
  try {
    const stat = await source.stat();
    if (typeOf(stat) !== "file") throw new FileError("EINVAL", from, `a ${typeOf(stat)} is not copied`);
    const rights = await Rights.of(job, from, stat, style);
    const made = await creating(job, to, () => fs.open(to, "create", rights.firstMode), async (target) => {
      try {
        await copyData(job, source, target, stat);
        await rights.give(to, (mode) => target.chmod(mode));
        if (style.durable) await target.sync();
      } catch (error) {
        await target.close().catch(() => {});
        throw error;
      }
      await target.close();
      return await rights.finish(to);
    });
    if (style.links) job.links.remember(stat, to, made);
    return made;
  } finally {
    await source.close().catch(() => {});
  }
}

async function copyLink(job: Job, from: string, { stat, target }: Node, to: string, style: CopyStyle): Promise<Stat> {
  const { fs } = job;
  const toFolder = job.host.os === "windows" && await fs.stat(from, true).then(typeOf, () => "") === "folder";
  const rights = await Rights.of(job, from, stat, style);
  const create = (): Promise<void> =>
    fs.symlink(target!, to, toFolder).catch((error) => {
      const unknown = hasCode(error, "ENOSYS", "ENOTSUP", "EPERM") && job.host.os !== "windows";
      throw unknown ? new FileError("ENOTSUP", to, "the target cannot hold links") : error;
    });
  return await creating(job, to, create, async () => {
    await rights.give(to, () => Promise.resolve());
    return await rights.finish(to);
  });
}

/** Copies the plain files among some entries of a folder at once, where the back end can, and gives each copy's print. */
export async function copyPlain(
  job: Job,
  from: string,
  nodes: readonly Node[],
  to: string,
  style: CopyStyle,
): Promise<Map<Node, string>> {
  const plain = nodes.filter(({ stat }) => isPlain(stat) && !(style.links && job.links.concerns(stat)));
  const prints = new Map<Node, string>();
  if (plain.length < LEAST_BATCH) return prints;
  let bytes = 0;
  (await job.fs.copyAll?.(from, to, plain, style))?.forEach((stat, i) => {
    if (!stat) return;
    noteLosses(job, plain[i].stat, stat, style);
    prints.set(plain[i], fingerprint({ name: "", stat }));
    bytes += stat.size;
  });
  job.advance(prints.size, bytes);
  return prints;
}

async function copyFolder(job: Job, from: string, node: Node, to: string, style: CopyStyle): Promise<Copied> {
  const { fs, paths } = job;
  const [children, errors] = [node.children!, node.errors!];
  if (children.length === 0 && errors.length > 0) throw errors[0];
  errors.forEach(job.note);
  const rights = await Rights.of(job, from, node.stat, style);
  return await creating(job, to, () => fs.mkdir(to, rights.firstMode), async () => {
    await rights.clearInherited(to);
    const prints: string[] = [];
    let whole = errors.length === 0;
    for (let first = 0; first < children.length; first += BATCH) {
      const batch = children.slice(first, first + BATCH);
      const plain = await copyPlain(job, from, batch, to, style);
      for (const child of batch) {
        const { name } = child;
        const copied = plain.has(child)
          ? { print: plain.get(child), whole: true }
          : await copyTree(job, paths.join(from, name), child, paths.join(to, name), style).catch(job.note);
        if (copied) prints.push(`${name}/${copied.print}`);
        whole &&= copied?.whole ?? false;
      }
    }
    if (style.durable) await syncFolder(job, to);
    await rights.give(to, (mode) => fs.chmod(to, mode));
    return { print: folderPrint(await rights.finish(to), 0, prints), whole };
  });
}

/** Copies a snapshot to `to`. A failure below the top is noted and leaves no part of that file; one of the top is thrown. */
export async function copyTree(job: Job, from: string, node: Node, to: string, style: CopyStyle): Promise<Copied> {
  const { name, stat, target } = node;
  try {
    if (node.children) return await copyFolder(job, from, node, to, style);
    if (target === undefined && typeOf(stat) !== "file") {
      throw new FileError("EINVAL", from, `a ${typeOf(stat)} is not copied`);
    }
    const made =
      await (target === undefined ? copyFile(job, from, stat, to, style) : copyLink(job, from, node, to, style));
    job.advance(1, 0);
    return { print: fingerprint({ name, stat: made, target }), whole: true };
  } catch (error) {
    // An error about the hidden name is told as one about the file that was being copied.
    const aboutCopy = error instanceof FileError && error.path === to;
    throw aboutCopy ? new FileError(error.code, from, `not copied: ${error.reason}`) : error;
  }
}
