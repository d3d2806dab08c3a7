// All that an archive holds, read without its data: for entering it, and for choosing entries.

import { Catalog, type Duplicator, type Entry } from "./catalog.ts";
import { LimitError } from "./limits.ts";
import { type Archive, ArchiveError, CutShort, type Member, MemberError, PasswordError } from "./member.ts";

const KEPT_PROBLEMS = 1000;

/** An archive's entries, and what could not be made one. */
export interface Contents {
  readonly catalog: Catalog;
  /** How many problems there are, and the first thousand. */
  readonly unread: number;
  readonly problems: readonly string[];
  /** Why no member's data can be trusted, or "". */
  readonly damage: string;
}

/** A member's name, short enough for a message. */
export function labelOf(name: string): string {
  return name.length > 400 ? `${name.slice(0, 200)}…${name.slice(-200)}` : name || "''";
}

/** Whether a member has a target. */
export function isLink({ type }: Member): boolean {
  return type === "link" || type === "hardlink";
}

/** The target of a link. When that cannot be read, the catalog still counts the member. */
export function targetOf(catalog: Catalog, member: Member): Promise<string> {
  return member.target().catch((error) => {
    catalog.pass();
    throw error;
  });
}

/** Names duplicates inside an archive that is entered, where the names must not change with `dupfilefmt`. */
const numbered: Duplicator = (name, _, number) => `${name}.~${number}~`;

/** Reads the contents. What comes before a damaged part is kept. `time` is the archive's own. */
export async function readContents(archive: Archive, time: number): Promise<Contents> {
  if (archive.lone) throw new ArchiveError(`it is one file of ${archive.format}, which extract unpacks`);
  const catalog = new Catalog(archive.laterWins ?? false, numbered, time);
  const problems: string[] = [];
  let [unread, damage] = [0, ""];
  try {
    for await (const member of archive.headers?.() ?? archive.members()) {
      try {
        catalog.add(member, isLink(member) ? await targetOf(catalog, member) : "");
      } catch (error) {
        if (!(error instanceof MemberError)) throw error;
        if (unread++ < KEPT_PROBLEMS) problems.push(`${labelOf(member.name)}: ${error.message}`);
      }
    }
  } catch (error) {
    const isDamage = error instanceof ArchiveError && !(error instanceof LimitError || error instanceof PasswordError);
    if (!isDamage || catalog.count === 0) throw error;
    unread++;
    problems.unshift(`the rest of the archive: ${error.message}`);
    if (archive.solid && !(error instanceof CutShort)) damage = error.message;
  }
  return { catalog, unread, problems, damage };
}

/** The entries at some paths. With `follow`, a link gives what it leads to, under the link's name. */
export function choose({ catalog, damage }: Contents, paths: readonly string[], follow: boolean): Entry[] {
  if (damage) throw new ArchiveError(damage);
  return paths.map((path) => {
    const [itself, entry] = [false, follow].map((follows) => catalog.trailTo(path, follows)?.at(-1));
    if (!itself || itself === catalog.root) throw new ArchiveError(`${labelOf(path)} is not in it`);
    if (!entry) throw new ArchiveError(`${labelOf(path)} is a link that leads to nothing in the archive`);
    return { ...entry, name: itself.name };
  });
}

/** The bytes that entries take on disk, with all that is below them. Hard links count each time. */
export function storedBelow(entries: Iterable<Entry>): number {
  let sum = 0;
  for (const { stored, children } of entries) sum += children ? storedBelow(children.values()) : stored;
  return sum;
}
