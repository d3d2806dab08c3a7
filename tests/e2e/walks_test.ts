// Walks where the system has a say: mounts, rights, and threads that have to be ended.

import assert from "node:assert/strict";
import { DLF, DLF_LINE, launch } from "../support/app.ts";
import { installed, sandbox } from "../support/sandbox.ts";

const asRoot = (program) => ({ ignore: Deno.uid() !== 0 || !installed(program) });

Deno.test("disk usage stays on one file system, and a flat view does not", asRoot("unshare"), async () => {
  await using box = await sandbox({ "d/mounted": null, "d/own": "x".repeat(300_000), bound: "" });
  const script = `mount -t tmpfs none d/mounted; head -c 5000000 /dev/zero > d/mounted/big
    mount --bind d/mounted/big bound; du -sxk d > ../du; exec ${DLF_LINE} -single`;
  await using app = await launch(box, { argv: ["unshare", "-m", "sh", "-ec", script] });
  await app.keys("gu").sees(`disk usage: ${parseInt(await box.read("../du"))}K, complete`, /bound +0B/);
  await app.keys("hzF").sees("3 files, complete", "d/mounted/big");
});

Deno.test("what cannot be read is counted and listed, until it can", asRoot("setpriv"), async () => {
  await using box = await sandbox({ "closed/a": "text", "blind/b": "text", secret: "text", open: "text" });
  await box.sh("chmod 0 closed secret; chmod 400 blind");
  const ordinary = ["setpriv", "--bounding-set=-dac_override,-dac_read_search"];
  await using app = await launch(box, { argv: [...ordinary, ...DLF, "-single"], width: 140 });
  await app.keys("gu").sees("complete, 2 unread");
  await app.keys("hzF").sees("3 files, complete, 1 unread");
  await app.keys("hStext\r").sees("1 file, complete, 3 unread");
  await app.run("view-errors").sees(...["closed", "blind/b", "secret"].map((name) => `/${name}: permission denied`));
  await box.sh("chmod 700 closed blind secret");
  await app.keys("\x03").run("load").sees(/4 files, complete$/m);
});

/** The ids of the threads that run or want to. */
function runningThreads(pid) {
  return [...Deno.readDirSync(`/proc/${pid}/task`)].map(({ name }) => name).filter((id) => {
    try {
      return /^\d+ \(worker-\d+\) R/.test(Deno.readTextFileSync(`/proc/${pid}/task/${id}/stat`));
    } catch {
      return false;
    }
  });
}

for (const [how, key] of [["stopped", "\x1b"], ["left", "h"]]) {
  Deno.test(`a search that never ends gives up its processor when it is ${how}`, async () => {
    await using box = await sandbox({ slow: `${"a".repeat(60)}!\n`, "d/quick": "aa" });
    await using app = await launch(box);
    // The slow file is taken first, so a thread is at it when the other has been found.
    await app.run("search-content-regex '^(a+)+$'").sees("1 file, running");
    await app.until("a busy thread", () => runningThreads(app.pty.pid).length > 0);
    app.keys(key);
    let calm = 0;
    await app.until("all threads to rest", () => (calm = runningThreads(app.pty.pid).length > 0 ? 0 : calm + 1) > 20);
    assert.equal(app.pty.status, null);
  });
}
