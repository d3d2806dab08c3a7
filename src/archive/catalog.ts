// The tree that an archive's members make. Here each member gets a place inside the archive's folder, or is refused:
// whatever is extracted or shown has come through `Catalog.add`.

import { checkCount, checkDepth, checkText } from "./limits.ts";
import { type Member, MemberError, storedSize } from "./member.ts";

/** A file, folder or link in an archive. It is plain data, which can go to another thread. */
export interface Entry {
  /** One part of a path: never empty, `.` or `..`, and without `/` or NUL. */
  readonly name: string;
  readonly type: "file" | "folder" | "link";
  readonly size: number;
  /** The bytes that it takes on disk. */
  readonly stored: number;
  mode: number;
  time: number;
  readonly target: string;
  /** The number and the name of the member that has its data. A folder that is only implied has -1. */
  source: number;
  readonly sourceName: string;
  readonly children: Map<string, Entry> | null;
}

/** Where a member belongs. */
export interface Placement {
  readonly entry: Entry;
  readonly folder: Entry;
  /** The earlier entry that gives way to it. */
  readonly replaced: Entry | undefined;
  /** The entry that it is a hard link to. */
  readonly original: Entry | undefined;
}

/** Gives the name of the `number`th duplicate. */
export type Duplicator = (name: string, isFolder: boolean, number: number) => string;

const MAX_LINK_HOPS = 40;
/** No file system takes a name of more characters. */
const MAX_NAME = 255;

/** A member's path without `.`, and without a slash at either end or two together. */
function cleaned(name: string): string {
  if (!/(^|\/)\.{0,2}(\/|$)|\0/.test(name)) return name;
  if (name.includes("\0")) throw new MemberError("a name cannot hold NUL");
  const parts = name.split("/").filter((part) => part !== "" && part !== ".");
  if (parts.includes("..")) throw new MemberError("it would land outside the folder");
  return parts.join("/");
}

function checkParts(parts: readonly string[]): void {
  checkDepth(parts.length);
  if (parts.some((part) => part.length > MAX_NAME)) throw new MemberError("file name too long");
}

function split(path: string): [folder: string, name: string] {
  const slash = path.lastIndexOf("/");
  return slash < 0 ? ["", path] : [path.slice(0, slash), path.slice(slash + 1)];
}

/** A folder that no member describes. */
export function impliedFolder(name: string, time: number): Entry {
  const children = new Map();
  return {
    name,
    type: "folder",
    size: 0,
    stored: 0,
    mode: 0o777,
    time,
    target: "",
    source: -1,
    sourceName: "",
    children,
  };
}

/** The entries of an archive. */
export class Catalog {
  readonly root: Entry;
  /** The entries that have another name than their own, which was taken. */
  readonly renamed = new Set<Entry>();
  /** Whether a name began with `/`. */
  hasAbsolute = false;
  /** The bytes that the files take on disk. */
  stored = 0;
  /** The folders by the paths that members use for them, which differ from their own where one was renamed. */
  private readonly folders = new Map<string, Entry>();
  private readonly parents = new Map<Entry, Entry>();
  private readonly duplicates = new Map<Entry, number>();
  private members = 0;
  private implied = 0;
  private text = 0;

  /** With `laterWins` a member replaces an earlier one of its name. `time` is for the folders that are only implied. */
  constructor(private readonly laterWins: boolean, private readonly duplicate: Duplicator, time: number) {
    this.root = impliedFolder("", time);
    this.folders.set("", this.root);
  }

  /** How many members it has been given. */
  get count(): number {
    return this.members;
  }

  /** The folder that holds a folder other than the root. */
  parentOf(folder: Entry): Entry {
    return this.parents.get(folder)!;
  }

  /** Puts an entry in a folder. With `mayReplace` it can take the place of one that has its name. */
  private insert(folder: Entry, entry: Entry, mayReplace: boolean, original?: Entry): Placement {
    const children = folder.children!;
    const taken = children.get(entry.name);
    const replaces = taken && mayReplace && !this.renamed.has(taken) && !taken.children;
    if (taken && !replaces) {
      let number = this.duplicates.get(taken) ?? 0;
      let name = entry.name;
      while (children.has(name)) name = this.duplicate(entry.name, entry.type === "folder", ++number);
      this.duplicates.set(taken, number);
      entry = { ...entry, name };
      this.renamed.add(entry);
    }
    children.set(entry.name, entry);
    if (entry.children) this.parents.set(entry, folder);
    return { entry, folder, replaced: replaces ? taken : undefined, original };
  }

  private addFolder(path: string, stated: boolean): Placement {
    const [above, name] = split(path);
    const folder = this.folderAt(above);
    if (!stated && folder.children!.get(name)?.type === "link") {
      throw new MemberError("it lies behind a link, and nothing is written through one");
    }
    const placement = this.insert(folder, impliedFolder(name, this.root.time), stated && this.laterWins);
    this.folders.set(path, placement.entry);
    if (!stated) this.implied++;
    this.text += path.length;
    return placement;
  }

  private folderAt(path: string): Entry {
    return this.folders.get(path) ?? this.addFolder(path, false).entry;
  }

  private describeFolder(path: string, member: Member, source: number): Placement | null {
    if (path === "") return null;
    const known = this.folders.get(path);
    const placement = known
      ? { entry: known, folder: this.parentOf(known), replaced: undefined, original: undefined }
      : this.addFolder(path, true);
    Object.assign(placement.entry, { mode: member.mode & 0o777, time: member.time, source });
    return placement;
  }

  private linkedTo(target: string): Entry {
    const [above, name] = split(cleaned(target));
    const original = this.folders.get(above)?.children?.get(name);
    if (original && !original.children && !this.renamed.has(original)) return original;
    throw new MemberError("it is a hard link to a file that is not in the archive");
  }

  /** Counts a member that cannot be added, since its target cannot be read. */
  pass(): void {
    checkCount(++this.members + this.implied);
  }

  /** Counts a member against the limits, and keeps only the folders that it is in. */
  measure(member: Member): void {
    const path = this.admit(member, "");
    this.stored += storedSize(member);
    if (member.type === "folder") this.describeFolder(path, member, 0);
    else this.folderAt(split(path)[0]);
  }

  /** Counts a member, and gives its path. */
  private admit({ name }: Member, target: string): string {
    this.pass();
    checkText(this.text += name.length + target.length);
    const path = cleaned(name);
    if (path.length > MAX_NAME) checkParts(path.split("/"));
    return path;
  }

  /**
   * Takes the next member, with its target if it is a link. Gives null when it adds nothing, and throws a `MemberError`
   * when it can have no place.
   */
  add(member: Member, target: string): Placement | null {
    const source = this.members;
    const path = this.admit(member, target);
    const { type, size, time } = member;
    if (type === "special") throw new MemberError(`it is ${member.what ?? "a special file"}, which dlf does not make`);
    if (path !== "" && member.name.startsWith("/")) this.hasAbsolute = true;
    if (type === "folder") return this.describeFolder(path, member, source);
    if (path === "") throw new MemberError("it has no name");
    const [above, name] = split(path);
    if (type === "hardlink") {
      const original = this.linkedTo(target);
      const folder = this.folderAt(above);
      if (folder.children!.get(name) === original) return null;
      return this.insert(folder, { ...original, name }, this.laterWins, original);
    }
    if (type === "link" && (target === "" || target.includes("\0"))) {
      throw new MemberError("the link has no valid target");
    }
    const folder = this.folderAt(above);
    const [stored, mode] = [storedSize(member), member.mode & 0o777];
    this.stored += stored;
    const entry = { name, type, size, stored, mode, time, target, source, sourceName: member.name, children: null };
    return this.insert(folder, entry, this.laterWins);
  }

  /**
   * The entries from the root down to a path, or null when there is none. Links on the way are followed within the
   * archive, and with `follow` also a link at the end.
   */
  trailTo(path: string, follow: boolean, from: readonly Entry[] = [this.root]): Entry[] | null {
    const trail = [...from];
    const parts = path.split("/").reverse();
    for (let hops = 0; parts.length > 0;) {
      const part = parts.pop()!;
      if (part === "" || part === ".") continue;
      const { children } = trail.at(-1)!;
      if (!children || part === ".." && trail.length === 1) return null;
      const entry = part === ".." ? null : children.get(part);
      if (entry === undefined) return null;
      if (entry === null) trail.pop();
      else if (entry.type !== "link" || parts.length === 0 && !follow) trail.push(entry);
      else if (++hops > MAX_LINK_HOPS || entry.target.startsWith("/") || entry.target.length > 4096) return null;
      else parts.push(...entry.target.split("/").reverse());
    }
    return trail;
  }
}
