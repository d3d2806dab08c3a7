// Drives Debian's lf and dlf with the same keys, on behaviour that r28 and r42 share.

import * as fc from "fast-check";
import { App, launch } from "../support/app.ts";
import { named, NUMBERED } from "../support/driver.ts";
import { installed, sandbox, until } from "../support/sandbox.ts";

/** Sorting is set beforehand, since r28 moves its cursors differently when the order changes. */
const KEYS = [
  "j",
  "j",
  "k",
  "3j",
  "7k",
  "gg",
  "G",

  "\x04",
  "\x15",
  "\x06",
  "\x02",
  " ",
  "2 ",
  "v",
  "u",
  "/1\r",
  "?b\r",
  "n",
  "N",
  "ff",
  ";",
  ",",

  "H",
  "L",
  "l",
  "l",
  "h",
  "[",
  "]",
];

const LFRC = `set nopreview
cmd open :echo
map P &printf '%s\\n' "$PWD" "$f" $fs > $HOME/state.part; echo "$lf_user_step" >> $HOME/state.part; mv $HOME/state.part $HOME/state`;

let asked = 0;

/** The folder, the file under the cursor and the selection. */
async function stateOf(app) {
  const step = ++asked;
  app.keys(`:set user_step ${step}\rP`);
  return await app.until("its state", async () => {
    const lines = (await app.box.read("../home/state"))?.split("\n");
    return lines?.at(-2) === String(step) && lines.slice(0, -2);
  });
}

for (
  const [seed, options] of ["", "set hidden; set scrolloff 3", "set reverse; set nodirfirst; set wrapscroll"].entries()
) {
  const lfrc = `${options}\n${LFRC}`;
  Deno.test(
    `folder, cursor and selection follow lf through random keys (seed ${seed})`,
    { ignore: !installed("lf") },
    async () => {
      const files = {
        ...NUMBERED,
        ...named("Alpha/b1 Alpha/B2 Alpha/.h Alpha/in/f1 beta/f10 beta/f9 empty/ .dot Éclair b.txt"),
      };
      await using box = await sandbox(files);
      await using theirBox = await sandbox();
      await using ours = await launch(box, { lfrc, height: 14 });
      await using theirs = new App(theirBox, { argv: ["lf", "-single"], lfrc, cwd: box.work, height: 14 });
      await theirs.sees(/ 1\/5\d$/);
      let [cwd, history] = [box.work, []];
      for (
        const picked of fc.sample(fc.constantFrom(...KEYS), { seed, numRuns: 70, unbiased: true })
      ) {
        const keys = picked === "h" && cwd === box.work ? "gg" : picked;
        history.push(keys);
        const mine = await stateOf(ours.keys(keys));
        // lf reads folders in the background, so it is asked until it has caught up.
        let reference;
        theirs.keys(keys);
        await until(
          () => `lf's ${JSON.stringify(reference)} to be ${JSON.stringify(mine)} after ${JSON.stringify(history)}`,
          async () => (reference = await stateOf(theirs)).join("\n") === mine.join("\n"),
        );
        cwd = mine[0];
      }
    },
  );
}
