// Every file below a folder, as one list.

import type { Batch } from "../../platform/tree_reader.ts";
import { FOLDER, LINK, nameAt, type Stat } from "../../state/listing.ts";
import type { Hiding } from "../../state/walk_services.ts";
import type { Entries } from "./entries.ts";
import { type Hides, hidesOf, SHOWN_FLAGS, type Surroundings } from "./source.ts";
import { type Folder, Tree } from "./tree.ts";

/** The store holds the paths from the root, so it is the findings. */
export class FlatWalk extends Tree<null> {
  private readonly hides: Hides;

  constructor(around: Surroundings, root: string, private readonly depth: number, hiding: Hiding) {
    super(around, root, false);
    this.hides = hidesOf(hiding, around.host.paths);
  }

  protected blankNotes(): null {
    return null;
  }

  protected read(folder: Folder<null>, stat: Stat, into: Entries, subfolders: string[]): Promise<void> {
    const prefix = this.prefixOf(folder);
    const descends = folder.depth + 1 < this.depth;
    return this.list(folder, stat, true, null, (batch: Batch) => {
      const room = this.roomIn(into, folder);
      for (let entry = 0; entry < batch.count && into.count < room; entry++) {
        if (this.hides(folder.path, batch, entry)) continue;
        const kind = batch.kinds[entry];
        if ((kind & (FOLDER | LINK)) !== FOLDER) into.add(prefix, batch, entry, kind & SHOWN_FLAGS);
        else if (descends) subfolders.push(nameAt(batch, entry));
      }
    });
  }

  protected isUnchanged(folder: Folder<null>, fresh: Entries): boolean {
    return this.store.holds(folder, fresh, SHOWN_FLAGS);
  }

  override async revise(): Promise<void> {
    await super.revise();
    if (this.litter > 0) this.compact();
  }

  entries(): Entries {
    return this.store;
  }
}
