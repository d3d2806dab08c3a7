// An archive holds a file whole, or the file is reported.

import assert from "node:assert/strict";
import { FileError } from "../../src/platform/errors.ts";
import { extract, lacks } from "../support/archives.ts";
import { intercepted, operate } from "../support/jobs.ts";
import { fs, sandbox } from "../support/sandbox.ts";

const LARGE = "0123456789".repeat(300_000);

/** Compresses the folder `t`, and gives the errors and what the archive holds. */
async function packed(box, archive, files = fs) {
  const { errors } = await operate(box, { kind: "compress", sources: ["t"], archive }, { files });
  await box.sh(archive.endsWith("zip") ? `unzip -qd out ${archive}` : `mkdir out; tar -C out -xf ${archive}`);
  return [errors.map((error) => error.slice(box.work.length + 1)), await box.tree("out/t")];
}

/** A file system on which `change` runs before the `nth` call of a kind on the file `t/b`. */
function meddling(kind, nth, change) {
  let calls = 0;
  return intercepted((call, path) => call === kind && path.endsWith("/t/b") && ++calls === nth && change(path));
}

for (const archive of ["a.zip", "a.tar", "a.tar.gz", "a.tar.zst"]) {
  const options = lacks("unzip", "zstd");

  Deno.test(`${archive}: a file that is saved meanwhile is held whole`, options, async () => {
    for (const [call, text] of [["open", "a longer text"], ["open", LARGE], ["read", "a longer text"], ["read", "s"]]) {
      await using box = await sandbox({ "t/a": "a", "t/b": "short", "t/c": "c" });
      const files = meddling(call, 1, () => box.write({ "t/b": text }));
      assert.deepEqual(await packed(box, archive, files), [[], { a: "a", b: text, c: "c" }]);
    }
  });

  Deno.test(`${archive}: a large file that changes as it is read is reported and left out`, options, async () => {
    for (const script of ["echo more >>t/b", "echo less >t/b", "printf x | dd of=t/b conv=notrunc"]) {
      await using box = await sandbox({ "t/a": "a", "t/b": LARGE, "t/c": "c" });
      await box.sh("touch -d @1 t/b");
      assert.deepEqual(await packed(box, archive, meddling("read", 2, () => box.sh(script))), [
        ["t/b: changed while it was being packed, so it is left out"],
        { a: "a", c: "c" },
      ]);
    }
  });

  Deno.test(`${archive}: a file that cannot be read is reported, and the rest go on`, options, async () => {
    for (const [call, nth, code] of [["open", 1, "EACCES"], ["read", 2, "EIO"]]) {
      await using box = await sandbox({ "t/a": "a", "t/b": LARGE, "t/c": "c" });
      const error = new FileError(code, box.path("t/b"));
      const files = meddling(call, nth, () => Promise.reject(error));
      assert.deepEqual(await packed(box, archive, files), [[`t/b: ${error.reason}`], { a: "a", c: "c" }]);
      assert.equal(files.opened.size, 0);
    }
  });

  Deno.test(`${archive}: times before 1970 and after 2038 are kept`, async () => {
    await using box = await sandbox({ t: null });
    const times = [-3e9, -86400, 3e9, 5e9];
    await box.sh(times.map((time, i) => `touch -d @${time} t/${i}`).join(";"));
    await operate(box, { kind: "compress", sources: ["t"], archive });
    await extract(box, archive);
    assert.equal(await box.sh("stat -c %Y out/t/*"), await box.sh("stat -c %Y t/*"));
  });
}

Deno.test("a source that is gone is reported, and with no other there is no archive", async () => {
  await using box = await sandbox({ f: "f" });
  for (const [archive, sources] of [["none.zip", ["gone"]], ["one.zip", ["gone", "f"]]]) {
    assert.match((await operate(box, { kind: "compress", sources, archive })).errors.join(), /gone: no such file/);
  }
  assert.deepEqual(await box.names(), ["f", "one.zip"]);
});
