import assert from "node:assert/strict";
import * as fc from "fast-check";
import { SEEDED } from "../support/arbitrary.ts";
import { as, fill, onDisks, smallDisk } from "../support/disks.ts";
import { replayAll } from "../support/jobs.ts";
import { comparable, operationFor, scenes } from "../support/random_operations.ts";

const NAMES = ["a", "A", "b", "é", "É"];

for (const disk of ["exfat", "btrfs", "a full tmpfs"]) {
  onDisks(`random operations on ${disk} are undone byte for byte`, async (rig) => {
    const isFull = disk === "a full tmpfs";
    const contents = ["one", "two", "", null, ...disk === "exfat" ? [] : [{ link: "a" }]];
    await fc.assert(
      fc.asyncProperty(scenes(NAMES, contents), fc.nat(4), async ([entries, choices], pages) => {
        using small = isFull ? smallDisk(256) : null;
        await using box = await rig.box(small?.path ?? disk);
        for (const [parts, content] of entries) {
          await as(rig.uid, () => box.write({ [parts.join("/")]: content })).catch(() => {});
        }
        if (small) fill(small.path, pages * 4096);
        const first = await comparable(box);
        let ranOut = false;
        for (const choice of choices) {
          const [operation, options] = await operationFor(box, choice) ?? [];
          if (operation) ranOut = /no space/.test((await rig.operate(box, operation, options)).errors) || ranOut;
        }
        const last = await comparable(box);
        assert.deepEqual(last.filter(([path]) => /dlf-/.test(path)), []);
        // What did not fit would be reported again by redo.
        for (const [kind, expected] of [["undo", first], ...ranOut ? [] : [["redo", last], ["undo", first]]]) {
          const errors = await replayAll(() => rig.operate(box, { kind }));
          assert.deepEqual([errors, await comparable(box)], [[`nothing to ${kind}`], expected]);
        }
      }),
      { ...SEEDED, numRuns: Number(Deno.env.get("DLF_RUNS") ?? 12) },
    );
  });
}
