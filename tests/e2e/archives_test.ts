// Archives in the running program. Under DLF_BIN this also runs the libraries that the bundle holds compressed.

import assert from "node:assert/strict";
import { launch } from "../support/app.ts";
import { lacks, tarOf, zipOf } from "../support/archives.ts";
import { sandbox } from "../support/sandbox.ts";

const tools = lacks("zip", "xz", "bzip2", "zstd");

Deno.test("extract unpacks each compression, and asks for a password until it is right", tools, async () => {
  await using box = await sandbox({ "in/x": "xz", "in/b": "bzip2", "in/z": "zstd", "in/p": "locked" });
  await box.sh("cd in; tar cJf 1 x; tar cjf 2 b; tar --zstd -cf 3 z; zip -qP opensesame 4.zip p; rm x b z p");
  await using app = await launch(box, { cwd: "in" });
  await app.run("invert; extract ../out").sees("password for '4.zip'");
  await app.keys("wrong\r").sees("wrong password");
  await app.keys("opensesame").sees("**********");
  await app.keys("\r").sees("Extracted '4.zip'");
  assert.deepEqual(await box.tree("out"), { b: "bzip2", p: "locked", x: "xz", z: "zstd" });
  await app.keys("q").exit();
  assert.ok(!app.output.includes("opensesame"));
  assert.equal((await box.run(["grep", "-r", "opensesame", box.root])).code, 1);
});

Deno.test("a member's copy is read-only, never leads outside, and is gone at the end", async () => {
  const members = [{ name: "a", link: "d/f" }, { name: "b", link: "/etc/passwd" }, { name: "d/f", text: "inside" }];
  await using box = await sandbox({ "in/x": await tarOf(members), tmp: null });
  await using app = await launch(box, { cwd: "in", env: { TMPDIR: box.path("tmp") } });
  await app.keys("l").sees("x/d", "read-only");
  await app.keys("j").sees("inside");
  app.keys(`$stat -c '%a %F' "$f" "$(dirname "$f")" >${box.path("seen")}\r`);
  await app.wrote("seen", "555 regular file\n500 directory\n");
  await app.keys(`j$cat "$f"\r`).sees("leads to nothing in the archive");
  assert.equal((await box.names("tmp")).length, 1);
  await app.keys("q").exit();
  assert.deepEqual(await box.names("tmp"), []);
});

Deno.test("open enters by content, but not a document or a lone file, whose text is previewed", async () => {
  await using box = await sandbox({
    "1.docx": zipOf([{ name: "[Content_Types].xml" }, { name: "word/document.xml" }]),
    "2.odt": zipOf([{ name: "mimetype" }, { name: "content.xml" }]),
    "3": "the unpacked text\n",
    "4.txt": zipOf([{ name: "member" }]),
  });
  await box.sh("gzip 3");
  await box.write({ "../opener": `#!/bin/sh\necho "$1" >>${box.root}/opened` });
  await using app = await launch(box, { env: { OPENER: `${box.root}/opener` } });
  let opened = "";
  for (const name of ["1.docx", "2.odt", "3.gz"]) {
    if (name === "3.gz") await app.sees("the unpacked text");
    await app.keys("l").wrote("../opened", opened += `${box.path(name)}\n`);
    app.keys("j");
  }
  await app.keys("l").sees("4.txt/member", "read-only");
});
