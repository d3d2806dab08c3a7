// One pass over an archive's members, for all of them or for chosen entries.

import { Catalog, type Entry, type Placement } from "../archive/catalog.ts";
import { isLink, targetOf } from "../archive/contents.ts";
import { checkRoom } from "../archive/limits.ts";
import { type Archive, ArchiveError, CutShort, type Member, MemberError } from "../archive/member.ts";
import type { Job } from "./job.ts";
import { duplicateName } from "./naming.ts";
import type { Unpacker } from "./unpacker.ts";

/** The free space in a folder. A file system that does not tell is taken to have enough. */
export async function roomIn({ fs }: Job, folder: string): Promise<number> {
  return await fs.freeSpace(folder).catch(() => 0) || Infinity;
}

/** Unpacks every member into the folder `root`, which has `free` bytes of room. Gives the archive's catalog. */
export async function unpackAll(
  job: Job,
  archive: Archive,
  unpacker: Unpacker,
  root: string,
  free: number,
): Promise<Catalog> {
  const duplicate = duplicateName.bind(null, job.policy.dupfilefmt);
  const catalog = new Catalog(archive.laterWins ?? false, duplicate, 0);

  async function pathOf(folder: Entry): Promise<string> {
    if (folder === catalog.root) return root;
    return unpacker.pathOf(folder) ?? await unpacker.folder(await pathOf(catalog.parentOf(folder)), folder);
  }

  async function place({ entry, folder, replaced, original }: Placement, member: Member): Promise<void> {
    if (replaced) await unpacker.remove(replaced);
    if (entry.type === "folder") return void await pathOf(entry);
    const parent = unpacker.pathOf(folder) ?? await pathOf(folder);
    if (entry.type === "link") unpacker.link(parent, entry, member.name);
    else if (original) await unpacker.hardLink(parent, entry, original);
    else await unpacker.file(parent, entry, member);
  }

  for await (const member of archive.members()) {
    try {
      const placement = catalog.add(member, isLink(member) ? await targetOf(catalog, member) : "");
      checkRoom(catalog.stored, free);
      if (placement) await place(placement, member);
    } catch (error) {
      unpacker.skip(member.name, error);
    }
    job.advance(1, 0);
  }
  await unpacker.finish();
  return catalog;
}

/** A chosen entry, and the folder that it goes into. */
export type Destination = readonly [entry: Entry, folder: string];

/** Makes the folders of the chosen entries. Gives where each member is wanted, by its number. */
async function layOut(
  job: Job,
  unpacker: Unpacker,
  chosen: readonly Destination[],
): Promise<Map<number, Destination[]>> {
  const wanted = new Map<number, Destination[]>();
  async function visit(entry: Entry, folder: string, label: string): Promise<void> {
    job.advance(0, 0);
    if (entry.type === "link") return unpacker.link(folder, entry, label);
    if (entry.source >= 0 && !wanted.has(entry.source)) wanted.set(entry.source, []);
    wanted.get(entry.source)?.push([entry, folder]);
    if (!entry.children) return;
    const path = await unpacker.folder(folder, entry).catch((error) => unpacker.skip(label, error));
    if (path) {
      for (const child of entry.children.values()) {
        await visit({ ...child }, path, `${label}/${child.name}`);
      }
    }
  }
  for (const [entry, folder] of chosen) await visit(entry, folder, entry.name);
  return wanted;
}

/** Writes a member at the first of its places, and links the others to that. */
async function placeAt(unpacker: Unpacker, member: Member, places: readonly Destination[]): Promise<void> {
  const [[first]] = places;
  // A listing may have had the time only to the day.
  for (const [entry] of places) entry.time = member.time;
  if (first.type === "folder") return;
  if (member.name !== first.sourceName || member.size !== first.size) {
    throw new ArchiveError("it has changed meanwhile");
  }
  for (const [entry, folder] of places) {
    const made = entry === first ? unpacker.file(folder, entry, member) : unpacker.hardLink(folder, entry, first);
    await made.catch((error) => unpacker.skip(member.name, error));
  }
}

/**
 * Unpacks chosen entries with all that is below them. It stops after the last one, unless the archive is only checked
 * at its end and `hasty` is not set.
 */
export async function unpackChosen(
  job: Job,
  archive: Archive,
  unpacker: Unpacker,
  chosen: readonly Destination[],
  hasty: boolean = false,
): Promise<void> {
  const wanted = await layOut(job, unpacker, chosen);
  const stopsEarly = hasty || !archive.checkedAtEnd;
  let number = 0;
  try {
    for await (const member of wanted.size > 0 ? archive.members() : []) {
      const places = wanted.get(number);
      if (places) await placeAt(unpacker, member, places);
      job.advance(places?.length ?? 0, 0);
      wanted.delete(number++);
      if (wanted.size === 0 && stopsEarly) break;
    }
    if (wanted.size > 0) throw new ArchiveError("it has changed meanwhile");
  } catch (error) {
    if (!(error instanceof CutShort) || !stopsEarly) throw error;
    for (const [[entry]] of wanted.values()) {
      unpacker.skip(entry.sourceName, new MemberError("the archive ends too early"));
    }
  }
  await unpacker.finish();
}
