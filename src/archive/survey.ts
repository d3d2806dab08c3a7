// Looks through an archive before anything is written, so that one past a limit is refused at once.

import { Catalog } from "./catalog.ts";
import { checkRoom } from "./limits.ts";
import { type Archive, MemberError, type Meter } from "./member.ts";

/** An archive up to this size is always looked through. */
const SMALL_ARCHIVE = 1 << 18;
/** How much of a larger one is unpacked before it is judged, and how much of the file may have been read ahead. */
const [SAMPLE, READ_AHEAD] = [1 << 20, 3 << 16];
/** Members smaller than this, or data that shrinks more than this, are far quicker to list than to write. */
const [TINY_MEMBER, HIGH_RATIO] = [2048, 100];

/** Ends a survey that would take as long as unpacking. */
class Ordinary extends Error {}

/** The survey of one archive. It has to be told what the archive's meter is told. */
export class Survey implements Meter {
  private catalog: Catalog | null = null;
  private solid = false;
  private bytesRead = 0;
  private bytesUnpacked = 0;

  /** `size` is the archive's, and `free` the space that it may take. */
  constructor(private readonly size: number, private readonly free: number) {}

  read(bytes: number): void {
    this.bytesRead += bytes;
  }

  unpacked(bytes: number): void {
    const unpacked = this.bytesUnpacked += bytes;
    if (!this.solid || this.size <= SMALL_ARCHIVE || unpacked < SAMPLE) return;
    const isDense = unpacked < TINY_MEMBER * this.catalog!.count ||
      unpacked > HIGH_RATIO * (this.bytesRead - READ_AHEAD);
    if (!isDense) throw new Ordinary();
  }

  /**
   * Throws when the archive is past a limit, and else gives the bytes that it needs. A compressed tar of the usual kind
   * gives null: it is checked while it is unpacked.
   */
  async run(archive: Archive): Promise<number | null> {
    // It holds only folders, so no name is ever taken.
    const catalog = this.catalog = new Catalog(false, (name) => name, 0);
    this.solid = archive.solid ?? false;
    let needed = 0;
    try {
      for await (const member of archive.headers?.() ?? archive.members()) {
        if (archive.lone) {
          for await (const chunk of member.data()) checkRoom(needed += chunk.length, this.free);
          continue;
        }
        try {
          catalog.measure(member);
        } catch (error) {
          if (!(error instanceof MemberError)) throw error;
        }
        checkRoom(needed = catalog.stored, this.free);
      }
      return needed;
    } catch (error) {
      if (error instanceof Ordinary) return null;
      throw error;
    }
  }
}
