// Tables of keys and what they lead to.

import assert from "node:assert/strict";
import { here } from "../../src/state/folders.ts";
import { drive } from "./driver.ts";

/** Each case is a config, keys or a list of groups of keys, and what is expected of the driver. */
export function cases(title, files, table) {
  Deno.test(title, async () => {
    for (const [lfrc, keys, expected] of table) {
      await using dlf = await drive(files, lfrc);
      for (const group of [keys].flat()) await dlf.keys(group);
      const found = (key) =>
        key === "row" ? here(dlf.state).row : Array.isArray(dlf[key]) ? dlf[key].join(" ") : dlf[key];
      assert.deepEqual(
        Object.fromEntries(Object.keys(expected).map((key) => [key, found(key)])),
        expected,
        `${lfrc} / ${keys}`,
      );
    }
  });
}
