// What is on screen follows the disk, with no config.

import assert from "node:assert/strict";
import { launch } from "../support/app.ts";
import { named } from "../support/driver.ts";
import { installed, sandbox } from "../support/sandbox.ts";

Deno.test("a folder that is removed and made again is still followed, in the preview and as the current one", async () => {
  await using box = await sandbox(named("d/old"));
  await using app = await (await launch(box)).sees("old");
  for (const [keys, name] of [["", "previewed"], ["l", "entered"]]) {
    await app.keys(keys).settled();
    // The folder is replaced in one step, so that it is never missing.
    await box.sh("rm d/*; mkdir new; mv -T new d");
    await app.sees("empty");
    await box.sh(`touch d/${name}`);
    await app.sees(name);
  }
  await app.keys("h").at("work/d");
  await box.sh("rm -r d; mkdir d");
  await app.sees("empty");
  await box.sh("touch d/again");
  await app.sees("again");
});

Deno.test("dlf leaves a folder that is removed for the nearest one above, also without a parent pane", async () => {
  await using box = await sandbox(named("a/b/c/ a/stays e/f/"));
  await using app = await launch(box, { cwd: "a/b/c", lfrc: "set ratios 1:1" });
  await box.sh("rm -r a/b");
  await app.at("work/a/stays");
  await app.run("cd ../e/f").at("work/e/f/");
  await box.sh("mv e moved");
  await app.at("work/a");
});

Deno.test("sizes, times, the order and the counts of subfolders follow", async () => {
  await using box = await sandbox({ a: "1", b: "22", "d/x": "" });
  await using app = await launch(box, { lfrc: "set sortby size; set info size; set dircounts; set nopreview" });
  await app.sees(/d +1\n.* a +1B\n.* b +2B/);
  await box.sh("printf 333 > a");
  await app.sees(/d +1\n.* b +2B\n.* a +3B/);
  await box.sh("touch d/y");
  await app.sees(/d +2\n/);
});

Deno.test("git's marks follow a commit from outside", { ignore: !installed("git") }, async () => {
  await using box = await sandbox(named("sub/file"));
  await box.sh("git init -q");
  await using app = await launch(box, { cwd: "sub", lfrc: "set info git" });
  await app.sees(/file +\?\?/);
  await box.sh("git add .");
  await app.sees(/file +A/);
  await box.sh("git -c user.name=a -c user.email=a@b commit -qm one");
  await app.until("the mark to go", () => !/file +A/.test(app.screen));
});

Deno.test("on-load runs once for a change, and for a written file only when the config asks for watch", async () => {
  await using box = await sandbox(named("a"));
  const lfrc =
    `set ratios 1:1; cmd on-load &for path; do printf '%s ' "\${path##*/}"; done >> ~/loads; echo >> ~/loads`;
  await using app = await launch(box, { lfrc });
  await app.wrote("../home/loads", "a \n");
  await app.keys("&touch b\r").wrote("../home/loads", "a \na b \n");
  await box.sh("printf 12345 > a");
  await (await app.keys("k").sees(" 5B ")).run("set watch").settled();
  await box.sh("printf 6 >> a");
  await app.wrote("../home/loads", "a \na b \na \n");
  await app.keys("q").exit();
  assert.equal(await box.read("../home/loads"), "a \na b \na \n");
});
