// Flat lists, disk usage, lists of paths and comparisons, against find, du and diff.

import assert from "node:assert/strict";
import { LIMITS } from "../../src/files/walks/source.ts";
import { allNames, FOLDER, LINK } from "../../src/state/listing.ts";
import { dice, disturb, pick, randomTree } from "../support/random_tree.ts";
import { fs, sandbox } from "../support/sandbox.ts";
import { aged, ALL, BACKENDS, namesOf, testsOn, valuesOf, VISIBLE, Walker } from "../support/walks.ts";

const SEEDS = [1, 2, 3];

const records = async (box, script) => (await box.sh(script)).split("\0").slice(0, -1).sort();
const flat = (root, hiding = ALL, depth = Infinity) => ({ kind: "flat", root, depth, hiding });
const sum = ({ values }) => values.reduce((total, value) => total + value, 0);

/** What du counts below a folder, without the folder's own blocks. */
async function du(box, folder) {
  return parseInt(await box.sh(`du -sxB1 ${folder}`)) - (await fs.stat(box.path(folder), false)).allocated;
}

for (const backend of BACKENDS) {
  const test = testsOn(backend);

  test("a flat list is what find lists, also after changes", async (box, walker) => {
    for (const seed of SEEDS) {
      const roll = dice(seed);
      const tree = await randomTree(box, `t${seed}`, roll, backend);
      const root = box.path(`t${seed}`);
      const find = (tests) => records(box, `LC_ALL=C find t${seed} ${tests} ! -type d -printf '%P\\0'`);
      await box.sh(`mkfifo t${seed}/fifo`);
      assert.deepEqual(namesOf(await walker.walk(flat(root, VISIBLE))), await find("-name '.*' -prune -o"));
      const some = { hidden: false, hiddenfiles: ["a*", "!a b"] };
      assert.deepEqual(namesOf(await walker.walk(flat(root, some))), await find("-name 'a*' ! -name 'a b' -prune -o"));
      for (const depth of [1, 3]) {
        assert.deepEqual(namesOf(await walker.walk(flat(root, ALL, depth))), await find(`-maxdepth ${depth}`));
      }
      await aged(box);
      const found = await walker.walk(flat(root));
      assert.deepEqual([namesOf(found), found.status, found.unread], [await find(""), "complete", 0]);
      const toFolders = allNames(found.listing).filter((_, entry) => found.listing.kinds[entry] === (LINK | FOLDER));
      assert.deepEqual(toFolders.sort(), await find("-xtype d"));
      assert.equal((await walker.revise()).listing, found.listing);
      for (let round = 0; round < 8; round++) {
        await disturb(box, tree, roll, backend);
        assert.deepEqual(namesOf(await walker.revise()), await find(""));
      }
    }
  });

  test("disk usage is what du counts, also after changes", async (box, walker) => {
    for (const seed of SEEDS) {
      const roll = dice(seed);
      const tree = await randomTree(box, `t${seed}`, roll, backend);
      const root = box.path(`t${seed}`);
      await box.sh(`truncate -s 1G t${seed}/sparse`);
      await aged(box);
      const found = await walker.walk({ kind: "usage", root });
      assert.deepEqual([sum(found), namesOf(found)], [await du(box, `t${seed}`), await box.names(root)]);
      assert.equal((await walker.revise(root)).values, found.values);
      for (let round = 0; round < 12; round++) {
        await disturb(box, tree, roll, backend);
        assert.equal(sum(await walker.revise(root)), await du(box, `t${seed}`));
      }
    }
  });

  test("a folder of several batches is whole, whether its names are many or long", async (box, walker) => {
    const short = Array.from({ length: 4100 }, (_, i) => `many/${i}`);
    const long = Array.from({ length: 600 }, (_, i) => `long/${"語".repeat(80)}é${i}`);
    await box.write(Object.fromEntries([...short, ...long].map((name, i) => [name, i % 7 === 0 ? "x" : ""])));
    await box.sh("for i in $(seq 20); do ln -s . many/link$i; ln -s . long/link$i; done");
    const found = await walker.walk(flat(box.work));
    assert.deepEqual(namesOf(found), await records(box, "find . ! -type d -printf '%P\\0'"));
    const toFolders = allNames(found.listing).filter((_, entry) => found.listing.kinds[entry] === (LINK | FOLDER));
    assert.deepEqual(toFolders.sort(), await records(box, "find . -type l -printf '%P\\0'"));
    for (const folder of ["many", "long"]) {
      const usage = valuesOf(await walker.walk({ kind: "usage", root: box.path(folder) }));
      const blocks = await records(box, `find ${folder} -mindepth 1 -printf '%P %b\\0'`);
      assert.deepEqual(Object.entries(usage).map(([name, bytes]) => `${name} ${bytes / 512}`).sort(), blocks);
    }
  });

  test("a tree that several threads measure adds up, also when it changes meanwhile", async (box, walker) => {
    await box.sh(`for a in $(seq 40); do mkdir -p $(seq -f "$a/%g/deep" 20); echo $a > $a/7/deep/file; done
      for a in $(seq 30); do ln 40/7/deep/file $a/3/link; done`);
    assert.equal(sum(await walker.walk({ kind: "usage", root: box.work })), await du(box, "."));
    assert.equal(sum(await walker.findings(box.path("39/7"))), await du(box, "39/7"));
    let changed;
    await walker.walk({ kind: "usage", root: box.work }, () => {
      changed ??= box.sh("rm -r 1 2* 40; mv 39 38/3").then(() => walker.revise(box.work));
    });
    await changed;
    assert.equal(sum(await walker.findings(box.work)), await du(box, "."));
  });

  test("each subfolder's usage is known without the disk", async (box, walker) => {
    await box.write({ "a/b/big": "x".repeat(100_000), "a/b/c/.small": "x", "a/empty": null, "a/to": { link: "b" } });
    const expected = {};
    for (const record of await records(box, `du -0axB1 ${box.work}/*`)) {
      expected[record.split("\t")[1]] = parseInt(record);
    }
    await walker.walk({ kind: "usage", root: box.work });
    await box.sh("mv a ../home");
    const actual = {};
    for (const folder of [".", "a/b/c", "a", "a/b", "a/empty", "a/to", "no/such"].map((name) => box.path(name))) {
      for (const [name, bytes] of Object.entries(valuesOf(await walker.findings(folder)))) {
        actual[`${folder}/${name}`] = bytes;
      }
    }
    assert.deepEqual(actual, expected);
  });

  test("the levels on screen keep their listings, and notice a file that has grown", async (box, walker) => {
    await box.write({ "a/b/c/grows": "x", "a/b/same/x": "x" });
    await aged(box);
    await walker.walk({ kind: "usage", root: box.work });
    const levels = () => Promise.all(["a", "a/b/c", "a/b/same"].map((name) => walker.findings(box.path(name))));
    const before = await levels();
    await box.write({ "a/b/c/grows": "x".repeat(100_000) });
    assert.equal(sum(await walker.revise(box.work)), await du(box, "."));
    assert.deepEqual((await levels()).map(({ listing }, i) => listing === before[i].listing), [false, false, true]);
  });

  test("a list of paths follows renames, deletions and their undoing", async (box, walker) => {
    await box.write({ a: "", b: null, "d/x\n": "", l: { link: "d" } });
    await aged(box);
    const paths = ["a", "b", "d/x\n", "a", "l", "missing"].map((name) => box.path(name));
    const found = await walker.walk({ kind: "paths", root: box.work, paths });
    assert.deepEqual([allNames(found.listing), [...found.listing.kinds]], [["a", "b", "d/x\n", "l"], [
      0,
      FOLDER,
      0,
      LINK | FOLDER,
    ]]);
    assert.deepEqual([found.unread, found.problems], [1, [`${box.work}/missing: no such file or directory`]]);
    assert.equal((await walker.revise()).listing, found.listing);
    const moves = (...pairs) => pairs.map((pair) => pair.split(" ").map((name) => box.path(name)));
    await box.sh("mv a t; mv b a; mv t b; mv d e; mv l ../home");
    const moved = await walker.revise("", moves("a b", "b a", "d e", "l ../home/l"));
    assert.deepEqual([allNames(moved.listing), [...moved.listing.kinds], moved.unread], [["b", "a", "e/x\n"], [
      0,
      FOLDER,
      0,
    ], 1]);
    await box.sh("mv ../home/l .; rm b; touch missing");
    const back = await walker.revise();
    assert.deepEqual([namesOf(back), back.unread], [["a", "e/x\n", "l", "missing"], 0]);
  });

  test("a comparison judges as diff does", async (box, walker) => {
    for (const seed of SEEDS) {
      const roll = dice(seed);
      await box.sh("rm -rf a b");
      const { files } = await randomTree(box, "a", roll, backend);
      await box.sh("cp -RP --preserve=timestamps a b");
      const names = await box.names("a");
      const compare = () => walker.services.compare({ id: 2, folder: box.path("a"), other: box.path("b"), names });
      assert.deepEqual(await compare(), { differing: [], problems: [] });
      const other = () => `b${pick(roll, files).slice(1)}`;
      for (const path of [other(), other()]) {
        const { time } = await fs.stat(box.path(path), false);
        await box.write({ [path]: (await box.read(path)).replace(/[ -~]([^ -~]*)$/, "~$1") });
        await fs.setTimes(box.path(path), time, time);
      }
      await fs.unlink(box.path(other()));
      await box.write({ [`${other()}-more`.replace(/n{100}/g, "n")]: "" });
      const listed = await records(
        box,
        `cd a; for name in * .[!.]*; do
          if [ -e "$name" ] || [ -L "$name" ]; then diff -r --no-dereference -- "$name" "../b/$name" > /dev/null 2>&1 || printf '%s\\0' "$name"; fi
        done`,
      );
      assert.ok(listed.length > 0 && listed.length < names.length);
      assert.deepEqual(await compare(), { differing: listed, problems: [] });
    }
  });

  test("a comparison tells kinds and targets apart, opens no FIFO, and can be stopped", async (box, walker) => {
    await box.write({
      "a/kind": "",
      "b/kind": null,
      "a/l": { link: "x" },
      "b/l": { link: "./x" },
      "a/x": "1",
      "b/x": "1",
    });
    await box.sh("mkfifo a/fifo b/fifo; truncate -s 500G a/huge b/huge");
    const compare = (...names) =>
      walker.services.compare({ id: 2, folder: box.path("a"), other: box.path("b"), names });
    assert.deepEqual(await compare("kind", "l", "x", "fifo", "gone"), {
      differing: ["kind", "l", "fifo", "gone"],
      problems: [`${box.work}/a/gone: no such file or directory`],
    });
    const endless = compare("huge");
    await walker.services.stop(2);
    assert.equal(await endless, null);
  });

  test("a root that is gone is a problem until it is back", async (box, walker) => {
    const found = await walker.walk(flat(box.path("d")));
    assert.deepEqual([found.status, found.problems], ["complete", [`${box.work}/d: no such file or directory`]]);
    await box.write({ "d/x": "" });
    const back = await walker.revise();
    assert.deepEqual([namesOf(back), back.unread], [["x"], 0]);
  });

  Deno.test(`a limit that is reached is told (${backend})`, async () => {
    await using box = await sandbox({
      "wide/a": "x",
      "wide/b": "x",
      "wide/c": "x",
      "wide/d": "x",
      "deep/1/2/x": "x",
      "deep/1/2/3/x": "x",
    });
    using walker = new Walker(box.host, backend, { ...LIMITS, entries: 3, depth: 2 });
    const root = box.path("wide");
    const pattern = { text: "x", regex: false, ignoreCase: false };
    const paths = ["a", "b", "c", "d"].map((name) => `${root}/${name}`);
    for (
      const walk of [flat(root), { kind: "usage", root }, { kind: "content", root, pattern, hiding: ALL }, {
        kind: "paths",
        root,
        paths,
      }]
    ) {
      const { listing, status, limit } = await walker.walk(walk);
      assert.deepEqual([listing.count, status, limit], [3, "stopped", "the limit of 3 entries"]);
    }
    const deep = await walker.walk(flat(box.path("deep")));
    assert.deepEqual([namesOf(deep), deep.limit], [["1/2/x"], "the limit of 2 levels"]);
  });
}

Deno.test("paths longer than the system takes are walked", async () => {
  await using box = await sandbox();
  await box.sh(`mkdir d; echo x > d/x; for i in $(seq 40); do mkdir up; mv d up/${"é".repeat(120)}; mv up d; done`);
  try {
    using walker = new Walker(box.host);
    assert.deepEqual(namesOf(await walker.walk(flat(box.work))), await records(box, "find . -type f -printf '%P\\0'"));
    assert.equal(sum(await walker.walk({ kind: "usage", root: box.work })), await du(box, "."));
  } finally {
    await box.sh("rm -r d");
  }
});

Deno.test("the portable back end lists what it cannot reach", async () => {
  await using box = await sandbox({ "caf\udce9/x": "", y: "" });
  using walker = new Walker(box.host, "portable");
  const found = await walker.walk(flat(box.work));
  assert.deepEqual([namesOf(found), found.unread], [["y"], 1]);
  assert.match(found.problems[0], /cannot be represented/);
});
