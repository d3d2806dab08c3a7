import assert from "node:assert/strict";
import { DataFolder } from "../../src/persist/data_folder.ts";
import { addHistory, readHistory, readStored, store } from "../../src/persist/store.ts";
import { addVisit, visitedFolders } from "../../src/persist/visits.ts";
import { libcFileSystem } from "../../src/platform/libc/file_system.ts";
import { patiently } from "../../src/platform/libc/threads.ts";
import { failing } from "../support/jobs.ts";
import { fs, sandbox } from "../support/sandbox.ts";

const dataOf = (box, files = fs) => new DataFolder(files, box.host);
const mark = (key, path) => ({ kind: "mark", key, path });
const clipboard = (mode, ...paths) => ({ kind: "clipboard", clipboard: { mode, paths: new Set(paths) } });
const read = async (box, part) => (await readStored(dataOf(box), [part]))[part];

Deno.test("files of format 1 open whole", async () => {
  await using box = await sandbox();
  await box.sh(
    `mkdir -p ${box.data}; cp -r '${
      new URL("../fixtures/v1", import.meta.url).pathname
    }'/* ${box.data}; touch ${box.data}/files0`,
  );
  assert.deepEqual(await readStored(dataOf(box), ["clipboard", "marks", "tags"]), {
    clipboard: clipboard("move", "/home/ann/plain", "/home/ann/new\nline").clipboard,
    marks: new Map([[":", "/colon:key"], ["a", "/home/ann/caf\udce9"], ["b", "/new\nline"]]),
    tags: new Map([["/a:b", "*"], ["/c", ":"], ["/new\nline", "x"]]),
    problems: [],
  });
  assert.deepEqual(await readHistory(dataOf(box)), [":set hidden", "$ls"]);
  assert.deepEqual(await visitedFolders(dataOf(box), 2_000_100), ["/new\nline", "/old"]);
});

Deno.test("line files hold what a line can, NUL files all, for the owner alone", async () => {
  await using box = await sandbox();
  await store(dataOf(box), clipboard("copy", "/a\nb", "/c\udce9", "/d\r"));
  await store(dataOf(box), { kind: "tag", paths: ["/x:y"], tag: "*", toggle: true });
  await addHistory(dataOf(box), ":up");
  assert.deepEqual(
    await Promise.all(["files", "files0", "tags", "history"].map((name) => box.read(`${box.data}/${name}`))),
    ["copy\n/c\udce9\n", "copy\0/a\nb\0/c\udce9\0/d\r\0", "/x:y:*\n", ":up\n"],
  );
  assert.equal(await box.sh(`cd ${box.data}; stat -c %a . files files0 history`), "700\n600\n600\n600\n");
});

Deno.test("a script's change to a line file wins, and marks that only the NUL file holds survive", async () => {
  await using box = await sandbox();
  for (const change of [mark("a", "/a"), mark("n", "/new\nline"), mark("m", "/more\n"), clipboard("copy", "/x\ny")]) {
    await store(dataOf(box), change);
  }
  await box.write({ [`${box.data}/marks`]: "\ufeffb:/b\r\nm:/theirs", [`${box.data}/files`]: "move\n/z/\n" });
  assert.deepEqual(await read(box, "marks"), new Map([["b", "/b"], ["m", "/theirs"], ["n", "/new\nline"]]));
  assert.deepEqual(await read(box, "clipboard"), clipboard("move", "/z").clipboard);
  assert.equal(await box.read(`${box.data}/files0`), "move\0/z/\0");
  await store(dataOf(box), clipboard("move", "/x\ny"));
  await box.sh(`touch -d '1 minute' ${box.data}/files`);
  assert.equal((await read(box, "clipboard")).paths.size, 0);
});

Deno.test("twenty instances that tag and mark at once lose nothing", async () => {
  await using box = await sandbox();
  await Promise.all(Array.from({ length: 20 }, async (_, i) => {
    const data = dataOf(box, libcFileSystem(patiently));
    await store(data, mark(String.fromCharCode(97 + i), `/m${i}`));
    await store(data, { kind: "tag", paths: [`/t\n${i}`], tag: "*", toggle: true });
  }));
  assert.deepEqual([(await read(box, "marks")).size, (await read(box, "tags")).size], [20, 20]);
});

Deno.test("a full disk or a death at any call leaves the old or the new state", async () => {
  const states = [clipboard("copy", "/old", "/old\n"), clipboard("move", "/new", "/new\n")];
  for (const dead of [false, true]) {
    for (let nth = 1;; nth++) {
      await using box = await sandbox();
      await store(dataOf(box), states[0]);
      const { files, hit } = failing(nth, dead);
      await store(dataOf(box, files), states[1]).catch(() => {});
      const found = await read(box, "clipboard");
      assert.deepEqual(found, states[found.mode === "copy" ? 0 : 1].clipboard, `call ${nth}`);
      if (!hit()) break;
    }
  }
});

Deno.test("a damaged record is reported and skipped, and the file is kept aside", async () => {
  await using box = await sandbox();
  await box.write({ [`${box.data}/marks`]: "a:/a\ngarbage\n", [`${box.data}/marks0`]: "n:/x\ny\0b:/cut sho" });
  const { marks, problems } = await store(dataOf(box), mark("c", "/c"));
  assert.deepEqual([...marks.keys()], ["a", "c", "n"]);
  assert.deepEqual(
    await Promise.all(problems.map((problem) => box.read(/skipped 1 damaged .* kept as (.*)/.exec(problem)[1]))),
    ["n:/x\ny\0b:/cut sho", "a:/a\ngarbage\n"],
  );
});

Deno.test("a marks file that is a link stays one", async () => {
  await using box = await sandbox({ "dotfiles/marks": "a:/a\n" });
  await box.write({ [`${box.data}/marks`]: { link: box.path("dotfiles/marks") } });
  await store(dataOf(box), mark("b", "/b"));
  assert.equal(await box.read("dotfiles/marks"), "a:/a\nb:/b\n");
});

Deno.test("visits rank by frequency and recency", async () => {
  await using box = await sandbox();
  for (const [path, time] of [["/once", 9e6], ["/long ago", 1], ["/long ago", 2], ["/often", 9e6], ["/often", 9e6]]) {
    await addVisit(dataOf(box), path, time);
  }
  assert.deepEqual(await visitedFolders(dataOf(box), 9e6), ["/often", "/once", "/long ago"]);
});
