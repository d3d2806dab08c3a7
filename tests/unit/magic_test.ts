import assert from "node:assert/strict";
import { encode } from "../../src/text/bytes.ts";
import { kindOfContent } from "../../src/text/magic.ts";
import { plainLines, utf16 } from "../support/previews.ts";
import { sandbox } from "../support/sandbox.ts";

const LOOKALIKES = [
  "def ftype(x):",
  "GIF89a is a format",
  "RIFF is WEBP's box",
  "RIFF or WAVE",
  "RIFF or AVI ",
  "FORM of AIFF",
  "BMW parts",
  "fLaC is the marker",
  "BZh91AY&SY starts it",
  "%PDF-1.7 is the header",
  "%PDF-1.7\nis the header",
  "!<arch>\nis the header",
  "MZ was an engineer",
  "ID3 tags",
  "OggS",
  `${"x".repeat(257)}ustar  and more`,
];

Deno.test("text that begins like another type is text, in any encoding", async () => {
  for (const text of LOOKALIKES) {
    for (const bytes of [encode(text), utf16(text), utf16(`\ufeff${text}`), utf16(`\ufeff${text}`, false)]) {
      assert.equal(kindOfContent(bytes), "", text);
    }
  }
  assert.equal(kindOfContent(encode("\udcff\udcfbtin-1")), "");
  await using box = await sandbox({ "a.py": "def ftype(x):\n" });
  assert.deepEqual(await plainLines(box, "a.py"), ["def ftype(x):"]);
});

Deno.test("formats that can be all text are still known, and a tar by more than its first name", async () => {
  assert.equal(kindOfContent(encode("%PDF-1.4\n% made by hand\n1 0 obj\n<<>>")), "PDF document");
  assert.equal(kindOfContent(encode(`!<arch>\n${"a/".padEnd(48)}${"2".padEnd(10)}\`\nhi`)), "ar archive");
  await using box = await sandbox({ "GIF89a": "" });
  await box.sh("tar -cf a.tar GIF89a");
  assert.equal(kindOfContent(Deno.readFileSync(box.path("a.tar"))), "tar archive");
});
