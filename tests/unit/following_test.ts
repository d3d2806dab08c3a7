// What belongs to a file follows it.

import assert from "node:assert/strict";
import * as fc from "fast-check";
import { optionsAt } from "../../src/state/folders.ts";
import { placesAfter } from "../../src/state/moves.ts";
import { visualPaths } from "../../src/state/selection.ts";
import { posixPaths } from "../../src/text/path.ts";
import { SEEDED } from "../support/arbitrary.ts";
import { cases } from "../support/cases.ts";
import { drive, named, NUMBERED } from "../support/driver.ts";

Deno.test("a path ends where the moves, made one after another, take it", () => {
  const path = fc.array(fc.constantFrom("a", "b", "ab"), { minLength: 1, maxLength: 3 }).map((names) =>
    `/${names.join("/")}`
  );
  const move = fc.tuple(path, path).filter(([from, to]) => !posixPaths.contains(from, to));
  fc.assert(
    fc.property(fc.array(path), fc.array(move), (paths, moves) => {
      const places = placesAfter(paths, moves, posixPaths);
      for (const start of paths) {
        const end = moves.reduce(
          (at, [from, to]) => posixPaths.contains(from, at) ? to + at.slice(from.length) : at,
          start,
        );
        assert.equal(places.get(start) ?? start, end);
      }
    }),
    SEEDED,
  );
});

cases("the selection and the cursor follow", named("d/x d/y a b c e"), [
  ["", "j2<space>2k:rename z<enter>", { selected: "z b" }],
  ["", "j2<space>2k:rename z<enter>U", { selected: "a b", name: "a" }],
  ["", "l<space>h:rename k<enter>", { selected: "k/x" }],
  ["", "ljh:rename k<enter>l", { cwd: "k", name: "y" }],
  ["", ":rename k<enter>lU", { cwd: "d", rows: "x y" }],
  ["", "lh:rename k<enter>[", { cwd: "k" }],
  ["", "l<c-t>h:rename k<enter>gt", { cwd: "k" }],
  ["", "lmah:rename k<enter>'a", { cwd: "k" }],
  ["set tempmarks a", "lmah:rename k<enter>'a", { cwd: "k" }],
  ["", ["jy:rename z<enter>", "gglp"], { rows: "x y z" }],
  ["", ["jdgglp", "p"], { message: "paste: no files in clipboard" }],
  ["", ["j3<space>kD"], { rows: "d e", name: "e" }],
]);

Deno.test("tags, custom info, sizes, local options and the other pane follow a rename and its undo", async () => {
  await using dlf = await drive(named("d/x"), "addcustominfo d/x note; setlocal d hidden");
  dlf.handlers["folders.size"] = () => 7;
  await dlf.keys(":calcdirsize<enter>lt|h");
  for (const [keys, name] of [[":rename k<enter>", "k"], ["U", "d"]]) {
    const { state } = await dlf.keys(keys);
    const folder = dlf.box.path(name);
    assert.deepEqual(
      [[...state.tags], state.custom.keys(), state.sizes.get(dlf.box.work).entries(), state.other.path],
      [[[`${folder}/x`, "*"]], [folder], [[name, 7]], folder],
    );
    assert.equal(optionsAt(state, folder).hidden, true);
    assert.equal(await dlf.box.read(`${dlf.box.data}/tags`), `${folder}/x:*\n`);
  }
});

Deno.test("a visual range stays on its files, and never takes in one at its ends", async () => {
  const table = [
    ["touch a", "c d"],
    ["rm b", "c d"],
    ["rm d", "c"],
    ["rm c", "d"],
    ["rm c d", ""],
  ];
  for (const keys of ["jVj", "jjVk"]) {
    for (const [change, range] of table) {
      await using dlf = await drive(named("b c d e"));
      await dlf.keys(keys);
      await dlf.box.sh(change);
      await dlf.run("load");
      assert.equal(visualPaths(dlf.state).map(posixPaths.name).join(" "), range, `${keys} ${change}`);
    }
  }
  await using dlf = await drive(named("b c d e f"));
  assert.deepEqual((await dlf.keys("jVjzrV")).selected, ["d", "c"]);
});

Deno.test("the cursor takes the place of a file that has gone", async () => {
  for (const [change, name] of [["rm a b c", "d"], ["mv c ca", "ca"], ["rm c d e", "b"], ["touch 0; rm c", "d"]]) {
    await using dlf = await drive(named("a b c d e"));
    await dlf.keys("jj");
    await dlf.box.sh(change);
    assert.equal((await dlf.run("load")).name, name, change);
  }
});

Deno.test("the cursor finds its place after many files above it have gone", async () => {
  await using dlf = await drive(NUMBERED);
  await dlf.keys("40G");
  await dlf.box.sh("rm f1? f2? f3? f40");
  assert.equal((await dlf.run("load")).name, "f41");
});

Deno.test("a folder is sorted again when only a file's time has changed, and ties keep their order", async () => {
  await using dlf = await drive(named("d/a d/b d/c"), "set sortby time; set nopreview");
  await dlf.box.sh("touch -d @1 d/a; touch -d @2 d/b; touch -d @3 d/c; touch -d @4 d");
  assert.deepEqual((await dlf.keys("l")).rows, ["a", "b", "c"]);
  await dlf.box.sh("touch d/a");
  assert.deepEqual((await dlf.keys("$true<enter>")).rows, ["b", "c", "a"]);
  await dlf.keys("h");
  await dlf.box.sh("touch -d @0 d/c");
  assert.deepEqual((await dlf.keys("l")).rows, ["c", "b", "a"]);
  await dlf.keys("ss");
  assert.deepEqual((await dlf.keys("hl")).rows, ["c", "b", "a"]);
});
