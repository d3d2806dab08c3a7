// The real program is killed at seeded moments of each kind of operation.

import assert from "node:assert/strict";
import * as fc from "fast-check";
import { now } from "../../src/platform/libc/calls.ts";
import { launch } from "../support/app.ts";
import { SEEDED } from "../support/arbitrary.ts";
import { onDisks } from "../support/disks.ts";

const [SIGHUP, SIGKILL] = [1, 9];
const COUNT = 600;
const NAMES = Array.from({ length: COUNT }, (_, i) => `f${String(i).padStart(4, "0")}`);
const FILES = Object.fromEntries(NAMES.map((name) => [`all/${name}`, name]));
const SWAPPED = NAMES.map((_, i) => `${NAMES[i ^ 1]}\n`).join("");

/** By kind: the disk, and the keys that start it in `all`, where `far` is a folder on another disk. */
const KINDS = {
  "copy": ["btrfs", (far) => `vy:cd ${far}\rp`],
  "move": ["btrfs", () => "vd:cd ../to\rp"],
  "move to another disk": ["btrfs", (far) => `vd:cd ${far}\rp`],
  "move of a tree to a stick": [null, (far) => `hd:cd ${far}\rp`, "exfat"],
  "bulk rename": ["btrfs", () => "R"],
  "bulk rename on a stick": ["exfat", () => "R"],
  "trash": ["btrfs", () => "vD"],
  "chmod": ["btrfs", () => "v:chmod 600\r"],
  "link": ["btrfs", () => "vy:cd ../to\rP"],
  "compress": ["btrfs", () => "h:compress x.zip\r"],
  "extract": ["btrfs", () => "h:select all.tar\rX"],
  "undo": ["btrfs", () => "U"],
};

/** The bytes in the logs of running operations, or -1 when there is none. */
function logged(box) {
  try {
    const logs = [...Deno.readDirSync(`${box.data}/dlf/journal`)].filter(({ name }) => name.endsWith("ing"));
    return logs.length > 0 ? Deno.statSync(`${box.data}/dlf/journal/${logs[0].name}`).size : -1;
  } catch {
    return -1;
  }
}

const MOMENTS = fc.sample(fc.noBias(fc.nat(50_000)), { ...SEEDED, numRuns: 2 * Object.keys(KINDS).length });

for (const [place, [kind, [disk, keys, farDisk = null]]] of Object.entries(KINDS).entries()) {
  onDisks(`${kind}: after a kill or a hang-up, the next start clears up and undo restores everything`, async (rig) => {
    const turn = Number(rig.backend === "portable");
    const signal = kind === "bulk rename" || (place + turn) % 4 === 0 ? SIGHUP : SIGKILL;
    await using box = await rig.box(disk, { ...FILES, to: null });
    await using far = await rig.box(farDisk);
    await box.write({ [`${box.home}/edit`]: `#!/bin/sh\nprintf '${SWAPPED}' > "$1"` });
    if (kind === "extract") await box.sh("tar cf all.tar all");
    const before = await box.tree(".", farDisk === null);
    if (kind === "undo") {
      await rig.operate(box, { kind: "rename", pairs: NAMES.map((name, i) => [`all/${name}`, `all/${NAMES[i ^ 1]}`]) });
    }
    const options = { env: { DLF_BACKEND: rig.backend, EDITOR: `${box.home}/edit` }, width: 140 };
    const journal = async () => (await box.names(`${box.data}/dlf/journal`).catch(() => [])).join();
    const first = await journal();
    {
      await using app = await launch(box, { ...options, cwd: "all" });
      app.keys(keys(far.work));
      if (kind.startsWith("bulk")) await app.sees("[y/N]").then(() => app.keys("y"));
      // A tree is one step, so its log says nothing of how far it is.
      const moment = /tree|compress|extract/.test(kind) ? 1 : 1 + MOMENTS[2 * place + turn];
      await app.until("the operation to get that far", async () => {
        return logged(box) >= moment || logged(box) < 0 && await journal() !== first;
      });
      now("kill", app.pty.pid, signal);
      await app.exit();
    }
    const wasInterrupted = logged(box) > 0;
    await using app = await launch(box, options);
    if (wasInterrupted) await app.sees("interrupted: ");
    const everything = { ...await box.tree(), ...await far.tree() };
    assert.deepEqual(Object.keys(everything).filter((path) => /dlf-/.test(path)), []);
    await app.keys("U").sees(/Undid|nothing to undo/);
    assert.deepEqual([await box.tree(".", farDisk === null), await far.names()], [before, []]);
  }, [0]);
}
