// What other programs write is extracted as they would extract it.

import assert from "node:assert/strict";
import { pack } from "../../src/archive/numbers.ts";
import { crc32 } from "../../src/archive/streams.ts";
import { NEEDS_PASSWORD } from "../../src/state/archive_services.ts";
import { encode } from "../../src/text/bytes.ts";
import { extract, field, hostWith, lacks, rarOf, tarOf, zipOf } from "../support/archives.ts";
import { operate } from "../support/jobs.ts";
import { fs, sandbox } from "../support/sandbox.ts";

const NUMBERS = Array.from({ length: 200_000 }, (_, i) => i * 7919 % 10007).join(" ");
const TREE = { "t/é a": "one", "t/d/numbers": NUMBERS.slice(0, 150_000), "t/none": "", "t/empty": null };
const timeOf = async (box, name) => (await fs.stat(box.path(name), false)).time;

/** Each script writes the archive `a` from the folder `t`. The name has no ending, so only the content tells. */
const WRITERS = [
  ["bsdtar", "bsdtar czf - t >a"],
  ["bsdtar", "bsdtar cjf - t >a"],
  ["bsdtar", "bsdtar cJf - t >a"],
  ["bsdtar", "bsdtar --zstd -cf - t >a"],
  ["bsdtar", "bsdtar --format=zip -cf - t >a"],
  ["tar", "tar --format=v7 -cf a t"],
  ["tar", "tar -V label -g snapshot -cf a t"],
  ["tar", "tar -b1 -cf - t | head -c -1024 >a"],
  ...["gzip", "xz", "zstd", "bzip2"].map((name) => [name, `tar cf - t | split -b 65536 --filter=${name} >a`]),
  ["bzip2", "(tar cf - t | bzip2; echo junk) >a"],
  ["pzstd", "tar cf - t | pzstd -q -p2 >a"],
  ["xz", "tar cf - t | xz -0 --check=sha256 >a"],
  ["xz", "tar cf - t | xz --x86 --lzma2=preset=0 >a"],
  ["zip", "zip -qr - t | cat >a"],
  ["zip", "zip -qr -Z bzip2 z t; mv z.zip a"],
  ["zip", "zip -qr z t; (echo '#!/bin/sh'; cat z.zip; echo junk) >a"],
  ["zip", "zip -qr -fz z t; cat /bin/sh z.zip >a"],
  ["zip", "zip -qr z t; cat /bin/sh z.zip >y.zip; zip -qA y.zip; mv y.zip a"],
  ["7z", "7z a -mm=Deflate64 z.zip t; mv z.zip a"],
  ["7z", "7z a -mm=xz z.zip t; mv z.zip a"],
];

for (const [program, script] of WRITERS) {
  Deno.test(`extracts what this writes: ${script}`, lacks(program), async () => {
    await using box = await sandbox(TREE);
    await box.sh(script);
    assert.deepEqual([(await extract(box, "a")).errors, await box.tree("out/t")], [[], await box.tree("t")]);
  });
}

for (const options of ["-H gnu", ...["0.0", "0.1", "1.0"].map((version) => `-H pax --sparse-version=${version}`)]) {
  Deno.test(`a sparse member keeps its data and its holes: ${options}`, async () => {
    await using box = await sandbox({ "t/z": "after" });
    await box.sh(`truncate -s 40M t/s
      for i in $(seq 30); do echo $i | dd of=t/s bs=1M seek=$i conv=notrunc; done
      tar ${options} -Scf a t/s t/z`);
    assert.deepEqual((await extract(box, "a")).errors, []);
    await box.sh("cmp t/s out/t/s; cmp t/z out/t/z");
    assert.ok((await fs.stat(box.path("out/t/s"), false)).allocated < 4 << 20);
  });
}

Deno.test("tar: global headers, times before 1970, hard links to symlinks and appended members", async () => {
  await using box = await sandbox({ "t/old": "1", "t/l": { link: "old" }, g: "g" });
  await box.sh(`touch -d @-304819200 t/old; touch -hd @7 t/l; ln -P t/l t/m; touch -d @5 g
    tar -H gnu -cf gnu t; tar -H pax -cf pax t
    tar -H pax --pax-option=mtime=86400,delete=atime,delete=ctime -cf global g
    echo 2 >g; cp global appended; tar -rf appended g`);
  for (const name of ["gnu", "pax"]) {
    assert.deepEqual((await extract(box, name, { into: `${name}.d` })).errors, []);
    assert.equal(await timeOf(box, `${name}.d/t/old`), -304819200_000);
    assert.equal(await box.sh(`cd ${name}.d/t; stat -c '%h %F' l m`), "2 symbolic link\n".repeat(2));
    assert.equal(await timeOf(box, `${name}.d/t/l`), 7000);
  }
  await extract(box, "global");
  assert.equal(await timeOf(box, "out/g"), 86400_000);
  await extract(box, "appended", { into: "later" });
  assert.deepEqual(await box.tree("later"), { g: "2\n" });
});

Deno.test("tar: an old folder's size is no data", async () => {
  await using box = await sandbox({
    a: await tarOf([{ name: "d/", text: "", size: 512 }, { name: "d/f", text: "f" }]),
  });
  assert.deepEqual([(await extract(box, "a")).errors, await box.tree("out")], [[], { d: null, "d/f": "f" }]);
});

Deno.test("a program that complains for ever is ended", async () => {
  await using box = await sandbox({ a: "Rar!\x1a\x07\0", "bin/bsdtar": "#!/bin/sh\nexec /usr/bin/yes Retrying >&2" });
  const host = { ...box.host, env: { ...box.env, PATH: box.path("bin") } };
  assert.match((await extract(box, "a", { host })).errors[0], /bsdtar says: Retrying/);
  assert.deepEqual(box.processes(), []);
});

Deno.test("zip: the exact times of Unix, macOS and Windows are taken", async () => {
  const seconds = 1509509517;
  const ticks = new Uint8Array(BigUint64Array.of(BigInt(seconds + 11644473600) * 10_000_000n, 0n, 0n).buffer);
  const extras = {
    unix: field(0x5455, pack("14", 1, seconds)),
    macos: field(0x5855, pack("44", 1, seconds)),
    windows: field(0x000a, pack("422", 0, 1, 24), ticks),
    before: field(0x5455, pack("14", 1, -86400 >>> 0)),
  };
  await using box = await sandbox({ a: zipOf(Object.entries(extras).map(([name, extra]) => ({ name, extra }))) });
  await extract(box, "a");
  const times = await Promise.all(Object.keys(extras).map((name) => timeOf(box, `out/a/${name}`)));
  assert.deepEqual(times, [seconds, seconds, seconds, -86400].map((time) => 1000 * time));
});

const SHIFT_JIS = [0x97, 0x5c, 0x92, 0xe8, 0x95, 0x5c, ...encode(".txt")];

Deno.test("zip: the Unicode Path field counts while it matches the name", async () => {
  const unicode = (name, of = "__.txt") => field(0x7075, pack("14", 1, crc32(encode(of))), encode(name));
  const members = ["中文.txt", "日本.txt"].map((text) => ({ name: "__.txt", text, extra: unicode(text) }));
  await using box = await sandbox({ a: zipOf([...members, { name: "renamed", extra: unicode("stale") }]) });
  await extract(box, "a");
  assert.deepEqual(await box.tree("out/a"), { "renamed": "", "中文.txt": "中文.txt", "日本.txt": "日本.txt" });
});

Deno.test("zip: old names are read in the encoding that is set, and are never split inside a character", async () => {
  const cases = [
    ["shift_jis", [...encode("d\\"), ...SHIFT_JIS], "d/予定表.txt"],
    ["cp932", SHIFT_JIS, "予定表.txt"],
    ["gbk", [0xc4, 0xbf, 0xc2, 0xbc], "目录"],
    ["cp866", [0x8f, 0xe0, 0xa8], "При"],
    ["cp850", [0x9b], "ø"],
    ["", [...encode("caf"), 0x82, ...encode("\\x")], "café/x"],
    ["", SHIFT_JIS, "ù\\ÆΦò\\.txt"],
    ["", [...encode("é")], "é"],
  ];
  for (const [encoding, name, expected] of cases) {
    await using box = await sandbox({ a: zipOf([{ name, text: "x" }]) });
    const { errors, summary } = await extract(box, "a", { encoding });
    assert.deepEqual([errors, await box.read(`out/${expected}`)], [[], "x"], expected);
    assert.equal(summary.includes("set archiveencoding"), encoding === "" && expected !== "é");
  }
  await using box = await sandbox({ a: zipOf([{ name: SHIFT_JIS, text: "x" }]) });
  assert.match((await extract(box, "a", { encoding: "klingon" })).errors[0], /'klingon' is no encoding/);
  await extract(box, "a", { encoding: "shift_jis" });
  for (const kind of ["undo", "redo"]) assert.deepEqual((await operate(box, { kind })).errors, []);
  assert.deepEqual(await box.names("out"), ["予定表.txt"]);
});

Deno.test("zip: a member that fails is named, and the rest go on", async () => {
  const members = [{ name: "a", text: "x", method: 14 }, { name: "b", text: "xx", size: 1 }, { name: "c", text: "c" }];
  await using box = await sandbox({ z: zipOf([...members, { name: "n".repeat(300) }]) });
  const { errors } = await extract(box, "z");
  assert.deepEqual(errors.map((error) => error.replace(/.*work\/z: (.)n*/, "$1")), [
    "a not extracted: dlf lacks the compression method LZMA",
    "b not extracted: its size is not the one that the archive states",
    "n not extracted: file name too long",
  ]);
  assert.deepEqual(await box.tree("out"), { c: "c" });
});

const LOCKERS = [
  ["zip", "zip -qr -P 'pä ss' a.zip t"],
  ["zip", "zip -qr -P 'pä ss' -Z bzip2 - t | cat >a.zip"],
  ["7z", "7z a -psecret -mem=AES256 a.zip t"],
  ["7z", "7z a -psecret -mem=AES128 -mm=Deflate64 a.zip t"],
  ["7z", "7z a -psecret a.7z t"],
  ["7z", "7z a -psecret -mhe a.7z t"],
];

for (const [program, script] of LOCKERS) {
  Deno.test(`only the right password extracts: ${script}`, lacks(program), async () => {
    await using box = await sandbox({ ...TREE, out: null });
    await box.sh(script);
    const [name] = /a\.(zip|7z)/.exec(script);
    for (const password of ["", "wrong"]) {
      const { errors } = await extract(box, name, { password });
      assert.deepEqual([errors, await box.names("out")], [[`${box.path(name)}: not extracted: ${NEEDS_PASSWORD}`], []]);
    }
    const password = program === "zip" ? "pä ss" : "secret";
    assert.deepEqual([(await extract(box, name, { password })).errors, await box.tree("out/t")], [
      [],
      await box.tree("t"),
    ]);
    assert.equal((await box.run(["grep", "-r", password, box.home])).code, 1);
  });
}

for (const [program, ending] of [["gzip", "gz"], ["xz", "xz"], ["zstd", "zst"], ["bzip2", "bz2"]]) {
  Deno.test(`a lone .${ending} is unpacked, unless it is cut short or followed by junk`, lacks(program), async () => {
    await using box = await sandbox({ f: NUMBERS, out: null });
    await box.sh(
      `${program} -1 <f >n.txt.${ending}; ${program} </dev/null >e.${ending}; echo hi | ${program} >hi.${ending}
      head -c -2 n.txt.${ending} >cut; head -c 9000 n.txt.${ending} >half
      (cat n.txt.${ending}; head -c 100 /dev/zero; echo some other text) >junk`,
    );
    for (const name of ["cut", "half"]) assert.match((await extract(box, name)).errors[0], /ends too early/);
    assert.match((await extract(box, "junk")).errors[0], /not extracted/);
    for (const name of ["n.txt", "e", "hi"]) assert.deepEqual((await extract(box, `${name}.${ending}`)).errors, []);
    assert.deepEqual(await box.tree("out"), { e: "", hi: "hi\n", "n.txt": NUMBERS });
  });
}

for (const program of ["bsdtar", "7z"]) {
  Deno.test(`7z and iso go through ${program}`, lacks("bsdtar", "7z"), async () => {
    await using box = await sandbox({ ...TREE, "t/l": { link: "d/numbers" } });
    await box.sh(`touch -d @1000000001 t/none; 7z a -snl -mx0 a.7z t; rm t/l; bsdtar -cf '*.iso' --format=iso9660 t
      cp a.7z bad.7z; printf XXXX | dd of=bad.7z bs=1 seek=9999 conv=notrunc; head -c 100000 '*.iso' >cut.iso`);
    await fs.rename(box.path("a.7z"), box.path("-caf\udce9"));
    const host = await hostWith(box, program);
    assert.deepEqual((await extract(box, "-caf\udce9", { host })).errors, []);
    assert.deepEqual(await box.tree("out/t"), { ...await box.tree("t"), l: { link: "d/numbers" } });
    assert.equal(await timeOf(box, "out/t/none"), 1000000001_000);
    assert.deepEqual((await extract(box, "*.iso", { host, into: "iso" })).errors, []);
    assert.deepEqual(await box.tree("iso/t"), await box.tree("t"));
    for (const name of ["-caf\udce9", "*.iso"]) {
      await using other = await sandbox();
      const { errors } = await extract(box, name, { host, into: other.work, members: ["t/d", "t/é a"] });
      assert.deepEqual([errors, await other.tree()], [[], { d: null, "d/numbers": TREE["t/d/numbers"], "é a": "one" }]);
    }
    for (const name of ["bad.7z", "cut.iso"]) {
      for (const members of [undefined, ["t/d"]]) {
        const { errors } = await extract(box, name, { host, into: "bad", members });
        assert.match(errors[0], /not extracted/, name);
        assert.equal(await box.sh("find bad -type f"), "");
      }
    }
    assert.deepEqual(box.processes(), []);
  });
}

Deno.test("with both programs, a 7z archive keeps a name that 7z would change", lacks("bsdtar", "7z"), async () => {
  await using box = await sandbox({ "t/new\nline": "x" });
  await box.sh("7z a a.7z t");
  assert.deepEqual([(await extract(box, "a.7z")).errors, await box.tree("out/t")], [[], { "new\nline": "x" }]);
});

Deno.test(
  "a rar archive with a folder and a link is extracted, and a zip in it is not taken for it",
  lacks("bsdtar", "7z"),
  async () => {
    const zip = zipOf([{ name: "inner", text: "x" }]);
    await using box = await sandbox({
      a: rarOf({ d: null, "d/f": encode("text"), "l[*$": "d/f" }),
      b: rarOf({ "z.zip": zip }),
    });
    for (const program of ["bsdtar", "7z"]) {
      const { errors } = await extract(box, "a", { host: await hostWith(box, program), into: program });
      assert.deepEqual([errors, await box.tree(`${program}/a`)], [[], {
        d: null,
        "d/f": "text",
        "l[*$": { link: "d/f" },
      }]);
    }
    await box.write({ bad: rarOf({ f: encode("text") }).with(-10, 0) });
    assert.match((await extract(box, "bad", { host: await hostWith(box, "7z") })).errors[0], /f is damaged/);
    assert.deepEqual([(await extract(box, "b")).errors, await box.names("out")], [[], ["z.zip"]]);
    assert.match((await extract(box, "b", { host: await hostWith(box, "bsdtar") })).errors[0], /install 7-Zip/);
  },
);

Deno.test("without a program, the message names what to install", lacks("xz"), async () => {
  await using box = await sandbox({ "7z": "7z\udcbc\udcaf\x27\x1c", rar: "Rar!\x1a\x07\0", Z: "\x1f\udc9d\udc90" });
  await box.sh("echo x | xz --check=sha256 >xz");
  const host = await hostWith(box);
  const causes = {
    "7z": /7z is read by bsdtar or 7z; install/,
    rar: /rar is read by bsdtar or 7z; install/,
    xz: /lacks xz with a SHA-256 check; install xz/,
    Z: /lacks this format \(compress/,
  };
  for (const [name, cause] of Object.entries(causes)) {
    assert.match((await extract(box, name, { host })).errors[0], cause);
  }
});
