// Valid archives of each format with bytes changed at random: no hang, no crash, no write outside, and nothing wrong in
// silence where the format has a checksum. DLF_MUTATIONS sets the number of rounds.

import assert from "node:assert/strict";
import { Level } from "../../src/archive/browsing.ts";
import { readContents } from "../../src/archive/contents.ts";
import { openArchive } from "../../src/archive/formats.ts";
import { ArchiveError } from "../../src/archive/member.ts";
import { withFile } from "../../src/files/io.ts";
import { discard } from "../../src/operations/staging.ts";
import { allNames } from "../../src/state/listing.ts";
import { encode } from "../../src/text/bytes.ts";
import { extract, hostWith, lacks } from "../support/archives.ts";
import { intercepted } from "../support/jobs.ts";
import { fs, sandbox } from "../support/sandbox.ts";

const ROUNDS = Number(Deno.env.get("DLF_MUTATIONS") ?? 40);
const TEXT = Array.from({ length: 400 }, (_, i) => i * i % 977).join(" ");
const TREE = { "t/text": TEXT, [`t/d/${"n".repeat(120)}`]: "long", "t/l": { link: "../../outside" }, outside: null };
const SPARSE = "truncate -s 64K t/s; echo x >>t/s; ln t/text t/hard";

/** The program that writes the archive `a`, how, whether file data has a checksum, and the program that reads it. */
const FORMATS = {
  "streamed zip": ["bsdtar", "bsdtar --format=zip -cf - t >a", true],
  zip64: ["zip", "zip -qry -fz a.zip t; mv a.zip a", true],
  "encrypted zip": ["zip", "zip -qry -P pw a.zip t; mv a.zip a", true],
  "AES zip": ["7z", "7z a -snl -ppw -mem=AES256 a.zip t; mv a.zip a", true],
  deflate64: ["7z", "7z a -snl -mm=Deflate64 a.zip t; mv a.zip a", true],
  "GNU tar": ["tar", `${SPARSE}; tar -H gnu -b1 -Scf a t`, false],
  "pax tar": ["tar", `${SPARSE}; tar -H pax -b1 -Scf a t`, false],
  "tar.gz": ["gzip", "tar cf - t | gzip >a", true],
  "tar.xz": ["xz", "tar cf - t | xz -0 >a", true],
  "tar.zst": ["zstd", "tar cf - t | zstd >a", true],
  "tar.bz2": ["bzip2", "tar cf - t | bzip2 >a", true],
  gz: ["gzip", "gzip <t/text >a", true],
  "7z by bsdtar": ["7z", "7z a -snl a.7z t; mv a.7z a", true, "bsdtar"],
  "7z by 7z": ["7z", "7z a -snl a.7z t; mv a.7z a", true, "7z"],
  iso: ["bsdtar", "bsdtar --format=iso9660 --options=!pad -cf a t", false, "bsdtar"],
};

function generator(seed) {
  return (below) => Math.floor((seed = Math.imul(seed, 1664525) + 1013904223 >>> 0) / 2 ** 32 * below);
}

/** Gives each tar header its checksum again, without which a changed one would not be looked at. */
function resealed(bytes) {
  for (let at = 0; at + 512 <= bytes.length; at += 512) {
    if (String.fromCharCode(...bytes.subarray(at + 257, at + 262)) !== "ustar") continue;
    const sum = bytes.fill(32, at + 148, at + 156).subarray(at, at + 512).reduce((sum, byte) => sum + byte, 0);
    bytes.set(encode(`${sum.toString(8).padStart(6, "0")}\0`), at + 148);
  }
  return bytes;
}

function mutated(original, random) {
  const bytes = original.slice();
  const busy = [...bytes.keys()].filter((at) => bytes[at] !== 0);
  if (random(8) === 0) return bytes.subarray(0, busy[random(busy.length)]);
  for (let changes = 1 + random(3); changes > 0; changes--) {
    const at = busy[random(busy.length)];
    const patch =
      [[bytes[at] ^ 1 << random(8)], [random(256)], [255, 255, 255, 255], [0, 0], encode("/../")][random(5)];
    bytes.set(patch.slice(0, bytes.length - at), at);
  }
  return resealed(bytes);
}

/** Enters an archive and looks at its top. Only an `ArchiveError` may come of it. */
function enter(host, path) {
  return withFile(fs, path, "read", async (file) => {
    const meter = { read() {}, unpacked() {} };
    const archive = await openArchive({ fs, host, path, file, reading: { encoding: "", password: "pw" }, meter });
    const level = new Level(await readContents(archive, 0), await file.stat(), "");
    for (const name of allNames(level.findings().listing)) assert.ok(level.details(name).stat);
  }).catch((error) => error instanceof ArchiveError || Promise.reject(error));
}

for (const [format, [writer, script, checked, reader]] of Object.entries(FORMATS)) {
  Deno.test(`a mutated ${format} does no harm`, lacks(writer, reader ?? writer), async () => {
    await using box = await sandbox({ ...TREE, out: null });
    await box.sh(`find t -exec touch -hd @1000000000 {} +; ${script}; rm -r t`);
    const original = Deno.readFileSync(box.path("a"));
    const host = await hostWith(box, ...reader ? [reader] : []);
    const random = generator(format.length);
    const files = intercepted((call, _, args) => {
      const changes = call === "open"
        ? args[1] === "create"
        : /^(mkdir|chmod|setTimes|unlink|link|symlink)$/.test(call);
      const path = args[/^(sym)?link$/.test(call) ? 1 : 0];
      if (changes && !path.startsWith(box.home)) {
        assert.match(path.slice(box.work.length), /^\/out\/(?!(.*\/)?\.\.(\/|$))/);
      }
    });
    let refused = 0;
    for (let round = 0; round <= (reader ? ROUNDS / 4 : ROUNDS); round++) {
      await box.write({ a: round === 0 ? original : mutated(original, random) });
      await enter(host, box.path("a"));
      const { errors } = await extract(box, "a", { host, files, password: "pw" });
      if (round === 0) assert.deepEqual(errors, []);
      assert.doesNotMatch(
        errors.join(),
        /undefined|null\b(?!\))|not a function|Invalid (typed|array)|bounds|did not match|NaN/,
      );
      if (errors.length > 0) refused++;
      // Names have no checksum in zip, so a changed one may turn a member into a folder.
      for (const text of checked ? Object.values(await box.tree("out")) : []) {
        assert.ok(typeof text !== "string" || [TEXT, "long", "../../outside", ""].includes(text), `${round}`);
      }
      assert.deepEqual([await box.names(), await box.names("outside"), files.opened.size], [
        ["a", "out", "outside"],
        [],
        0,
      ]);
      for (const name of await box.names("out")) await discard(fs, host.paths, box.path(`out/${name}`));
    }
    assert.ok(refused > 0 || reader);
  });
}
