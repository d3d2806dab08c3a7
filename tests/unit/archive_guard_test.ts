// Nothing lands outside, nothing is overwritten, and what is too large is refused.

import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { pack } from "../../src/archive/numbers.ts";
import { FileError } from "../../src/platform/errors.ts";
import { concat } from "../../src/text/bytes.ts";
import { extract, hostWith, lacks, tarOf, zipOf } from "../support/archives.ts";
import { intercepted, operate } from "../support/jobs.ts";
import { fs, sandbox } from "../support/sandbox.ts";

Deno.test("no link of any kind lets a member out, whether all or some are extracted", async () => {
  await using box = await sandbox({ "outside/secret": "kept" });
  const away = box.path("outside");
  const members = [
    { name: "t/l", link: away },
    { name: "t/l/secret", text: "x" },
    { name: "t/h1", hard: `${away}/secret` },
    { name: "t/h2", hard: "../../outside/secret" },
    { name: "t/h3", hard: "t/l/secret" },
    { name: "t/s", link: `${away}/secret` },
    { name: "t/h4", hard: "t/s" },
    { name: "t/s", text: "replaces the link" },
    { name: "t/d", link: away },
    { name: "t/d", mode: 0o700 },
    { name: "t/d/secret", text: "in the folder" },
  ];
  await box.write({ a: await tarOf(members) });
  const before = await box.sh("stat -c '%a %h %y' outside outside/*");
  for (const [into, chosen] of [["all", undefined], ["some", ["t"]]]) {
    await extract(box, "a", { into, members: chosen });
    assert.deepEqual(await box.tree(`${into}/t`), {
      d: null,
      "d/secret": "in the folder",
      h4: { link: `${away}/secret` },
      l: { link: away },
      s: "replaces the link",
    });
  }
  assert.deepEqual(await box.tree("outside"), { secret: "kept" });
  assert.equal(await box.sh("stat -c '%a %h %y' outside outside/*"), before);
});

Deno.test("a zip's backslashes and Unicode names pass the same guard", async () => {
  const link = { name: "l", text: "..", host: 3, mode: 0o120777 };
  await using box = await sandbox({ a: zipOf([{ name: "..\\..\\up" }, link, { name: "l\\up" }, { name: "good" }]) });
  const { errors } = await extract(box, "a");
  assert.deepEqual([errors.length, await box.names(), await box.tree("out")], [2, ["a", "out"], {
    a: null,
    "a/good": "",
    "a/l": { link: ".." },
  }]);
});

for (const program of ["bsdtar", "7z"]) {
  Deno.test(`what ${program} reads passes the same guard`, lacks("bsdtar", "7z"), async () => {
    await using box = await sandbox({ outside: null });
    const members = [{ name: "../up", text: "x" }, { name: "l", link: box.path("outside") }, {
      name: "l/x",
      text: "x",
    }];
    await box.write({ tar: await tarOf([...members, { name: "good", text: "good" }]) });
    await box.sh("bsdtar -cPf a.7z --format=7zip @tar; rm tar");
    const { errors } = await extract(box, "a.7z", { host: await hostWith(box, program) });
    assert.match(
      errors.join("\n"),
      /up not extracted: it would land outside.*\n.*l\/x not extracted: it lies behind a link/,
    );
    assert.deepEqual([await box.names(), await box.names("outside"), await box.names("out/a")], [
      ["a.7z", "out", "outside"],
      [],
      ["good", "l"],
    ]);
  });
}

Deno.test("two members with one name are both kept, and so are a file and a folder", async () => {
  const members = [["a", "1"], ["a", "2"], ["a.~1~", "3"], ["d", "4"], ["d/e", "5"], ["d/f", "6"]];
  await using box = await sandbox({ z: zipOf(members.map(([name, text]) => ({ name, text }))) });
  const { errors, summary } = await extract(box, "z");
  assert.deepEqual([errors, summary], [[], "Extracted 'z'; kept both where names clash: 'a.~1~' and 2 more"]);
  assert.deepEqual(await box.tree("out/z"), {
    a: "1",
    "a.~1~": "2",
    "a.~1~.~1~": "3",
    d: "4",
    "d.~1~": null,
    "d.~1~/e": "5",
    "d.~1~/f": "6",
  });
});

const asRoot = { ignore: Deno.uid() !== 0 || lacks("mkfs.exfat", "mount.exfat-fuse").ignore };

Deno.test("on exFAT, names that differ in case are both kept, and a hard link is a copy", asRoot, async () => {
  const members = [
    { name: "t/A", text: "1" },
    { name: "t/a", text: "2" },
    { name: "t/a", text: "3" },
    { name: "t/h", hard: "t/A" },
    { name: "t/H/x", text: "4" },
    { name: "t/l", link: "A" },
    { name: "t/last", text: "5" },
  ];
  await using box = await sandbox({ a: await tarOf(members), stick: null });
  const script = `import { extract } from "${import.meta.resolve("../support/archives.ts")}";
    import { Sandbox } from "${import.meta.resolve("../support/sandbox.ts")}";
    const box = new Sandbox("${box.root}");
    const { errors } = await extract(box, "${box.path("a")}", { into: "${box.path("stick")}" });
    console.log(JSON.stringify([errors.length, await box.tree("${box.path("stick/t")}")]));`;
  await box.write({ "run.js": script });
  const config = new URL("../../deno.json", import.meta.url).pathname;
  const mounted = `truncate -s 8M image; mkfs.exfat image >&2; device=$(losetup -f --show image)
    trap 'umount stick; losetup -d $device' EXIT; mount.exfat-fuse $device stick >&2
    "$0" run -qA --config "$1" run.js`;
  const DENO_DIR = Deno.env.get("DENO_DIR") ?? `${Deno.env.get("HOME")}/.cache/deno`;
  const { out, err } = await box.run(["unshare", "-m", "sh", "-ec", mounted, Deno.execPath(), config], { DENO_DIR });
  const tree = { A: "1", "a.~1~": "3", h: "1", "H.~1~": null, "H.~1~/x": "4", last: "5" };
  assert.deepEqual(JSON.parse(out || JSON.stringify(err)), [1, tree]);
});

/** Extracts with so much free space, and gives the error and how many files were created. */
async function refusal(box, name, free, members) {
  let created = 0;
  const counting = intercepted((call, _, args) => {
    if (call === "open" && args[1] === "create") created++;
  }, { ...fs, freeSpace: () => Promise.resolve(free) });
  const { errors } = await extract(box, name, { files: counting, members });
  assert.deepEqual([errors.length, await box.names("out"), counting.opened.size], [1, [], 0]);
  return `${created} ${errors[0].replace(/.*not extracted: /, "")}`;
}

Deno.test("what would not fit is refused before anything is written", async () => {
  const text = "\0".repeat(1 << 20);
  const members = Array.from({ length: 8 }, (_, i) => ({ name: `t/${i}`, text }));
  const tar = await tarOf(members);
  await using box = await sandbox({
    zip: zipOf(members),
    tar,
    tgz: gzipSync(tar),
    gz: gzipSync(text.repeat(8)),
    out: null,
  });
  for (const name of ["zip", "tar", "tgz", "gz"]) {
    assert.match(await refusal(box, name, 5 << 20), /^0 it needs .*M or more, and the free space is 5\.0M$/, name);
  }
  assert.match(await refusal(box, "zip", 5 << 20, ["t"]), /^0 it needs 8\.0M/);
});

Deno.test("a large compressed tar is stopped at the member that would not fit", async () => {
  let seed = 1;
  const noise = () => Uint8Array.from({ length: 1 << 20 }, () => (seed = Math.imul(seed, 1664525) + 1013904223) >>> 24);
  const members = [1, 2, 3, 4].map((i) => ({ name: `${i}`, text: "", size: 1 << 20, data: () => [noise()] }));
  await using box = await sandbox({ a: gzipSync(await tarOf(members), { level: 1 }), out: null });
  assert.match(await refusal(box, "a", 3.5 * 2 ** 20), /^3 it needs 4\.0M/);
});

Deno.test("too many entries, or too deep a path, are refused before anything is written", async () => {
  const one = zipOf([{ name: "a" }]);
  const [start, length] = [31, 47];
  const claimed = concat([
    one.subarray(0, start + length),
    pack("4822448888", 0x06064b50, 44, 45, 45, 0, 0, 1_000_001, 1_000_001, length, start),
    pack("4484", 0x07064b50, 0, start + length, 1),
    one.subarray(start + length),
  ]);
  const deep = (parts) => [{ name: "first", text: "" }, { name: "d/".repeat(parts - 1) + "f", text: "" }];
  await using box = await sandbox({
    claimed,
    implied: zipOf(Array.from({ length: 10_000 }, (_, i) => ({ name: `${i}/${"d/".repeat(99)}f` }))),
    deepZip: zipOf(deep(257)),
    deepTgz: gzipSync(await tarOf(deep(257))),
    allowed: zipOf(deep(256)),
    out: null,
  });
  for (const name of ["claimed", "implied"]) {
    assert.match(await refusal(box, name, 1e12), /^0 .*limit of 1,000,000 entries/);
  }
  for (const name of ["deepZip", "deepTgz"]) {
    assert.match(await refusal(box, name, 1e12), /^0 .*deeper than the limit of 256/);
  }
  assert.deepEqual((await extract(box, "allowed")).errors, []);
});

Deno.test("a full disk or a cancel leaves nothing", async () => {
  const members = ["a", "b", "c"].map((name) => ({ name, text: name }));
  await using box = await sandbox({ zip: zipOf(members), tgz: gzipSync(await tarOf(members)), out: null });
  for (const name of ["zip", "tgz"]) {
    const full = intercepted((call, path) => {
      if (call === "write" && path.endsWith("/b")) throw new FileError("ENOSPC", path);
    });
    assert.match((await extract(box, name, { files: full })).errors.join(), /not extracted: no space left/);
    let reached = false;
    const watched = intercepted((_, path) => reached ||= path.endsWith("/b"));
    assert.ok((await extract(box, name, { files: watched, cancelled: () => reached })).cancelled);
    assert.deepEqual([await box.names("out"), full.opened.size, watched.opened.size], [[], 0, 0]);
  }
});

Deno.test("chosen entries come out under their last names, and can be undone and redone", async () => {
  const members = [
    { name: "a/x", text: "old" },
    { name: "b/x", hard: "a/x" },
    { name: "a/x", text: "new" },
    { name: "c/d/e", text: "e" },
    { name: "c/l", link: "d/e" },
    { name: "left", text: "" },
  ];
  await using box = await sandbox({ a: gzipSync(await tarOf(members)), out: null });
  const { errors, summary } = await extract(box, "a", { members: ["a/x", "b/x", "c"] });
  const expected = { c: null, "c/d": null, "c/d/e": "e", "c/l": { link: "d/e" }, x: "new", "x.~1~": "old" };
  assert.deepEqual([errors, await box.tree("out")], [[], expected]);
  assert.match(summary, /^Extracted 3 items from 'a'; kept both/);
  assert.deepEqual([(await operate(box, { kind: "undo" })).errors, await box.tree("out")], [[], {}]);
  assert.deepEqual([(await operate(box, { kind: "redo" })).errors, await box.tree("out")], [[], expected]);
  assert.match((await extract(box, "a", { members: ["nothing"] })).errors[0], /nothing is not in it/);
});

Deno.test("from an archive that is cut short, the whole entries can still be taken", async () => {
  const tar = await tarOf([{ name: "t/a", text: "a" }, { name: "t/b", text: "b".repeat(9999) }]);
  await using box = await sandbox({ a: tar.subarray(0, 5000), out: null });
  assert.deepEqual([(await extract(box, "a")).errors.length, await box.names("out")], [1, []]);
  assert.match(
    (await extract(box, "a", { members: ["t"] })).errors.join(),
    /t\/b not extracted: the archive ends too early$/,
  );
  assert.deepEqual(await box.tree("out/t"), { a: "a" });
});

Deno.test("chosen entries meet a conflict as a paste does", async () => {
  const members = [{ name: "f", text: "new" }, { name: "d/g", text: "new" }];
  await using box = await sandbox({ a: await tarOf(members), "out/f": "old", "out/d/g": "old", "out/d/h": "old" });
  const before = await box.tree("out");
  await extract(box, "a", { members: ["f", "d"], policy: { onconflict: "skip" } });
  assert.deepEqual(await box.tree("out"), before);
  await extract(box, "a", { members: ["f", "d"], policy: { onconflict: "replace" } });
  assert.deepEqual(await box.tree("out"), { ...before, f: "new", "d/g": "new" });
  assert.deepEqual([(await operate(box, { kind: "undo" })).errors, await box.tree("out")], [[], before]);
});
