import assert from "node:assert/strict";
import { collect } from "../../src/archive/streams.ts";
import { writeTar } from "../../src/archive/tar.ts";
import { encode } from "../../src/text/bytes.ts";
import { operate } from "../support/jobs.ts";
import { installed, ODD_NAMES, sandbox } from "../support/sandbox.ts";

const TREE = {
  ...Object.fromEntries(ODD_NAMES.map((name) => [`t/${name}`, name])),
  "t/sub/big": "x".repeat(3e6),
  "t/run": "#!/bin/sh",
  "t/none": "",
  "t/l": { link: "sub/big" },
  "t/empty": null,
};
const extract = (box, name, into = "out") => operate(box, { kind: "extract", sources: [name], into });

for (const name of ["a.zip", "a.tar", "a.tar.gz"]) {
  Deno.test(`${name} holds any name, and both ways can be undone`, async () => {
    await using box = await sandbox(TREE);
    assert.deepEqual((await operate(box, { kind: "compress", sources: ["t"], archive: name })).errors, []);
    assert.deepEqual([(await extract(box, name)).errors, await box.tree("out/t", true)], [
      [],
      await box.tree("t", true),
    ]);
    for (const _ of [1, 2]) await operate(box, { kind: "undo" });
    assert.deepEqual(await box.names(), ["t"]);
  });
}

Deno.test("tar reads what dlf writes, and dlf what tar writes", async () => {
  await using box = await sandbox(TREE);
  await operate(box, { kind: "compress", sources: ["t"], archive: "ours.tgz" });
  await box.sh(
    "mkdir x; tar -xf ours.tgz -C x; ln t/run t/hard; tar -czf gnu.tgz t; tar --format=pax -cf pax.tar t; rm t/hard",
  );
  assert.deepEqual(await box.tree("x/t"), await box.tree("t"));
  for (const name of ["gnu.tgz", "pax.tar"]) {
    await extract(box, name, `from ${name}`);
    assert.deepEqual(await box.tree(`from ${name}/t`), { ...await box.tree("t"), hard: "#!/bin/sh" });
  }
});

Deno.test(
  "unzip reads what dlf writes, and dlf what zip writes",
  { ignore: !installed("zip") || !installed("unzip") },
  async () => {
    await using box = await sandbox({ "é a": "1".repeat(999), "d/b": "2" });
    await operate(box, { kind: "compress", sources: ["é a", "d"], archive: "ours.zip" });
    await box.sh("unzip -qd x ours.zip; zip -qr -fz theirs.zip é* d");
    await extract(box, "theirs.zip", ".");
    for (const folder of ["x", "theirs"]) {
      assert.deepEqual(await box.tree(folder), {
        "d": null,
        "d/b": "2",
        "é a": "1".repeat(999),
      });
    }
  },
);

Deno.test("no entry lands outside the target, by path or by link", async () => {
  await using box = await sandbox({ outside: null });
  const member = (name, target) => ({
    name,
    type: target ? "link" : "file",
    size: 1,
    mode: 0o4755,
    time: 0,
    target: () => target,
    data: () => [encode("x")],
  });
  const away = box.path("outside");
  const members = [
    member("../up"),
    member(`${away}/absolute`),
    member("a/../../up"),
    member("l", away),
    member("l/through"),
    member("m", away),
    member("m/n", "x"),
    member("good"),
  ];
  await box.write({ "bad.tar": await collect(writeTar(members), Infinity) });
  const { errors } = await extract(box, "bad.tar");
  assert.deepEqual([await box.names("outside"), await box.names(), await box.names("out"), errors.length], [
    [],
    ["bad.tar", "out", "outside"],
    ["bad"],
    5,
  ]);
  assert.equal(await box.sh("stat -c %a out/bad/good"), "755\n");
});

Deno.test("a damaged archive leaves nothing, and another format is named", async () => {
  await using box = await sandbox({
    f: "text ".repeat(9999),
    "a.7z": Uint8Array.of(55, 122, 0xbc, 0xaf, 0x27, 0x1c),
    out: null,
  });
  for (const archive of ["a.zip", "a.tar.gz"]) {
    await operate(box, { kind: "compress", sources: ["f"], archive });
    const bytes = Deno.readFileSync(box.path(archive));
    await box.write({ [archive]: bytes.with(archive === "a.zip" ? 60 : -6, 0x55) });
    assert.match((await extract(box, archive)).errors[0], /not extracted|cannot be extracted/);
  }
  assert.match((await extract(box, "a.7z")).errors[0], /a\.7z: not extracted: .*(bsdtar|7z)/);
  assert.match(
    (await operate(box, { kind: "compress", sources: ["f"], archive: "a.tar.xz" })).errors[0],
    /tar\.xz cannot be written/,
  );
  assert.deepEqual(await box.names("out"), []);
});
