// Fuzzy matching.

import assert from "node:assert/strict";
import { Ranking } from "../../src/files/fuzzy.ts";
import { open } from "../../src/services/search.ts";
import { sandbox } from "../support/sandbox.ts";
import { Walker } from "../support/walks.ts";

Deno.test("names match however they are composed, and keep their own spelling", () => {
  for (
    const [name, query, matched] of [["xéz", "éz", [1, 2]], ["한글.txt", "한글", [0, 1]], ["йод", "йо", [0, 1]], [
      "がき",
      "がき",
      [0, 1],
    ], ["xéz", "ez", [1, 2]]]
  ) {
    for (const nameForm of ["NFC", "NFD"]) {
      for (const queryForm of ["NFC", "NFD"]) {
        const ranking = new Ranking(false, (text) => text);
        ranking.add(["other", name.normalize(nameForm)]);
        ranking.ask(query.normalize(queryForm));
        ranking.step();
        const found = ranking.found(false).items.map((item) => [item.text, item.value, item.matched.toSorted()]);
        assert.deepEqual(found, [[name, name.normalize(nameForm), matched]]);
      }
    }
  }
});

Deno.test("a search gives all of its matches, not only those that are shown", async () => {
  const names = Array.from({ length: 500 }, (_, i) => `d/${i}.${i % 2 ? "c" : "h"}`);
  await using box = await sandbox(Object.fromEntries(names.map((name) => [name, ""])));
  using walker = new Walker(box.host);
  const search = open({ workers: walker.workers });
  const running = search.fuzzy({ root: box.work, hidden: false, hiddenfiles: [] }, () => {});
  for (const [ending, final] of [[".c", true], [".h", false]]) {
    const expected = names.filter((name) => name.endsWith(ending)).map((name) => box.path(name));
    assert.deepEqual((await search.fuzzyMatches({ text: ending, final })).toSorted(), expected.sort());
  }
  search.fuzzyQuery(null);
  await running;
});
