// What a copy takes over from its original beside the contents: owner, mode, ACLs, extended attributes and times.

import { FileError, hasCode } from "../platform/errors.ts";
import { ACCESS_ACL, type CopyStyle, DEFAULT_ACL } from "../platform/file_system.ts";
import { type Stat, typeOf } from "../state/listing.ts";
import type { Job } from "./job.ts";

/** The values of `preserve` that make a copy as faithful as a move. */
export const EVERYTHING: readonly string[] = ["mode", "timestamps", "ownership", "xattr", "links"];

/** The style that the values of `preserve` ask for. */
export function styleOf(preserve: readonly string[], durable: boolean): CopyStyle {
  const [modes, times, owner, attributes, links] = EVERYTHING.map((value) => preserve.includes(value));
  return { modes, times, owner, attributes, links, durable };
}

const [SETUID, SETGID] = [0o4000, 0o2000];
const [NAMED_USER, OWNING_GROUP, NAMED_GROUP] = [2, 4, 8];

const isAcl = (name: string): boolean => name === ACCESS_ACL || name === DEFAULT_ACL;

/**
 * A mode that gives nobody more than an ACL did. Under an ACL the mode's group bits are a mask for all of its entries,
 * and an entry may give somebody less than the group or the others have.
 */
function withoutAcl(mode: number, acl: Uint8Array | null): number {
  if (!acl) return mode & ~0o77;
  const mask = mode >> 3 & 7;
  let [group, others] = [mask, mode & 7];
  for (let at = 4; at < acl.length; at += 8) {
    const [tag, rights] = [acl[at], acl[at + 2] & mask];
    if (tag === OWNING_GROUP || tag === NAMED_USER) group &= rights;
    if (tag === NAMED_USER || tag === NAMED_GROUP) others &= rights;
  }
  return mode & ~0o77 | group << 3 | others;
}

/** Takes note of what a file system has dropped without an error, as FAT does. */
export function noteLosses(job: Job, original: Stat, copy: Stat, style: CopyStyle): void {
  const hasModes = job.host.os !== "windows" && typeOf(original) !== "link";
  if (style.modes && hasModes && (copy.mode ^ original.mode) & 0o777) job.notKept.add("permissions");
  if (style.owner && (copy.uid !== original.uid || copy.gid !== original.gid)) job.notKept.add("owners");
  if (style.times && (copy.time !== original.time || copy.timeNanos !== original.timeNanos)) {
    job.notKept.add("exact times");
  }
}

/** The rights of an original, on their way to its copy. */
export class Rights {
  private constructor(
    private readonly job: Job,
    private readonly from: string,
    private readonly stat: Stat,
    private readonly style: CopyStyle,
    private readonly attributes: ReadonlyMap<string, Uint8Array | null>,
  ) {}

  static async of(job: Job, from: string, stat: Stat, style: CopyStyle): Promise<Rights> {
    const attributes = await job.fs.readAttributes?.(from, (name) => style.attributes || isAcl(name));
    return new Rights(job, from, stat, style, attributes ?? new Map());
  }

  /** What the owner needs while the copy is being filled. */
  private get workingBits(): number {
    return typeOf(this.stat) === "folder" ? 0o700 : 0o200;
  }

  /** The original's mode, for a copy that has no ACL. */
  private get bareMode(): number {
    const acl = this.attributes.get(ACCESS_ACL);
    return acl === undefined ? this.stat.mode & 0o7777 : withoutAcl(this.stat.mode & 0o7777, acl);
  }

  /** The mode to create the copy with. One whose mode is set later is closed to others until then. */
  get firstMode(): number {
    return this.bareMode & (this.style.modes ? 0o700 : 0o777) | this.workingBits;
  }

  /** Keeps what is made in a new folder from inheriting an ACL that its original does not have. */
  async clearInherited(to: string): Promise<void> {
    if (this.style.modes) await this.job.fs.writeAttribute?.(to, DEFAULT_ACL, null).catch(() => {});
  }

  /** Gives the owner and the group, or the group alone, where that is allowed. Gives the copy's stat afterwards. */
  private async giveOwner(to: string): Promise<Stat> {
    const { job: { fs }, stat: { uid, gid } } = this;
    const made = await fs.stat(to, false);
    if (!this.style.owner || !fs.chown || made.uid === uid && made.gid === gid) return made;
    await fs.chown(to, uid, gid).catch(() => fs.chown!(to, -1, gid)).catch(() => {});
    return await fs.stat(to, false);
  }

  /** Gives one attribute, and tells whether the copy has it now. */
  private async giveAttribute(to: string, name: string, value: Uint8Array | null): Promise<boolean> {
    const given = value !== null && await this.job.fs.writeAttribute!(to, name, value).then(() => true, (error) => {
      if (hasCode(error, "EIO", "ENOTCONN", "ESTALE")) throw error;
      return false;
    });
    // The label is the policy's to give, which has given the copy one already.
    if (!given && name !== "security.selinux") this.job.notKept.add(isAcl(name) ? "ACLs" : "extended attributes");
    return given;
  }

  /** Gives the ACLs, and then the mode that fits whatever the copy has. */
  private async giveAcls(to: string): Promise<number> {
    const handedDown = this.attributes.get(DEFAULT_ACL);
    if (handedDown !== undefined) await this.giveAttribute(to, DEFAULT_ACL, handedDown);
    const acl = this.attributes.get(ACCESS_ACL);
    if (acl !== undefined && await this.giveAttribute(to, ACCESS_ACL, acl)) return this.stat.mode & 0o7777;
    await this.job.fs.writeAttribute?.(to, ACCESS_ACL, null).catch(unlessUnsupported);
    return this.bareMode;
  }

  /** A program that runs as its owner or group must not come to run as another. */
  private withoutSetId(mode: number, made: Stat): number {
    if (typeOf(made) === "folder") return mode;
    return mode & ~(made.uid === this.stat.uid ? 0 : SETUID) & ~(made.gid === this.stat.gid ? 0 : SETGID);
  }

  private async giveTimes(to: string): Promise<void> {
    const { job, stat } = this;
    if (job.fs.copyTimes) await job.fs.copyTimes(to, stat);
    else if (typeOf(stat) !== "link") await job.fs.setTimes(to, stat.atime, stat.time);
  }

  /** Gives a filled copy all that the style asks for. A change of owner clears other rights, so it comes first. */
  async give(to: string, chmod: (mode: number) => Promise<void>): Promise<void> {
    const { stat, style } = this;
    const made = await this.giveOwner(to);
    for (const [name, value] of this.attributes) if (!isAcl(name)) await this.giveAttribute(to, name, value);
    if (typeOf(stat) !== "link") {
      const mode = style.modes
        ? this.withoutSetId(await this.giveAcls(to), made)
        : made.mode & 0o7777 & ~(this.workingBits & ~stat.mode);
      if (mode !== (made.mode & 0o7777) || this.attributes.has(ACCESS_ACL)) await chmod(mode).catch(unlessUnsupported);
    }
  }

  /** Gives the times to a copy that is closed, since Windows settles them only then. Gives the copy's stat. */
  async finish(to: string): Promise<Stat> {
    const { job, from, stat, style } = this;
    const failure = style.times && await this.giveTimes(to).catch((error: FileError) => error);
    if (failure) job.noteOnce("times", `${from}: copied, but its times are not kept: ${failure.reason}`);
    const made = await job.fs.stat(to, false);
    noteLosses(job, stat, made, failure ? { ...style, times: false } : style);
    return made;
  }
}

/** A file system without modes, such as FAT, must not make every copy fail. */
function unlessUnsupported(error: unknown): void {
  if (!hasCode(error, "EPERM", "ENOTSUP", "ENOSYS")) throw error;
}
