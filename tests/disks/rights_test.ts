// Owners, modes, ACLs, attributes, links and times, with `cp` and `mv` as the reference.

import assert from "node:assert/strict";
import { CLUB, onDisks, USER } from "../support/disks.ts";

const MANY = "1 2 3 4 5 6";

/** Makes the same tree in `ours` and in `theirs`. */
async function plant(box, rig) {
  const owner = rig.uid === 0 ? `${USER}:42` : `:${CLUB}`;
  const exact = rig.backend === "libc";
  const script = `
    mkdir t t/sub t/shut; cd t
    for name in acl attr owned setid ro linked sub/inner shut/inner ${MANY}; do echo $name > $name; done
    ln linked sub/twin; ln -s acl link; chown -h ${owner} owned link sub 2; chmod 600 acl 3; chmod 6755 setid; chmod 777 4
    ${exact ? "setfacl -m u:77:rw acl; setfacl -m g:78:rx,d:u:77:r sub; setfattr -n user.a -v 1 attr sub ro 5" : ""}
    chmod 444 ro; chmod 555 shut
    find . -exec touch -h -d @1000000000.${exact ? "123456789" : "5"} {} +`;
  await rig.sh(box, `mkdir ours theirs; (cd ours; ${script}); (cd theirs; ${script})`);
}

const describe = (box, folder, times) =>
  box.sh(`cd ${folder}
    find . -mindepth 1 -printf '%p %M %U:%G ${times ? "%T@" : ""}\\n' ! -type d -printf '%p %n\\n' | sort
    paths=$(find . -mindepth 1 ! -type l | sort); getfacl -n $paths; getfattr -d $paths`);

const WAYS = {
  "mv": { kind: "move", times: true },
  "cp -a": { kind: "copy", preserve: ["mode", "timestamps", "ownership", "xattr", "links"], times: true },
  "cp -r --preserve=mode": { kind: "copy", preserve: ["mode"] },
  "cp -r --preserve=mode,xattr,links": { kind: "copy", preserve: ["mode", "xattr", "links"] },
};

for (const [command, { kind, preserve, times }] of Object.entries(WAYS)) {
  onDisks(`across file systems a ${kind} keeps what ${command} keeps`, async (rig) => {
    for (const [oneByOne, inherits] of [[false, false], [true, false], [true, true]]) {
      if (inherits && rig.backend !== "libc") continue;
      await using box = await rig.box(null);
      await using far = await rig.box("btrfs", { ours: null, theirs: null });
      await plant(box, rig);
      if (inherits) await rig.sh(far, "setfacl -m d:u:99:rwx ours theirs");
      const before = await describe(box, "ours", true);
      const sources = oneByOne ? (await box.names("ours/t")).map((name) => `ours/t/${name}`) : ["ours/t"];
      const outcome = await rig.operate(box, { kind, sources, into: far.path("ours") }, { policy: { preserve } });
      await rig.sh(box, `${command} theirs/t${oneByOne ? "/*" : ""} ${far.path("theirs")} || test ${rig.uid} != 0`);
      assert.deepEqual([outcome.errors, outcome.summary.includes("not kept")], [[], false]);
      assert.equal(await describe(far, "ours", times), await describe(far, "theirs", times));
      assert.deepEqual([(await rig.undo(box)).errors, await far.names("ours")], [[], []]);
      if (!oneByOne) assert.equal(await describe(box, "ours", true), before);
    }
  });
}

onDisks("set-id bits are kept only with their owner and group", async (rig) => {
  await using box = await rig.box("btrfs", { group: "", user: "", own: "", plain: null, owned: null });
  await box.sh(`chown 0:42 group; chown ${USER}:0 user; chmod 2755 group; chmod 6755 user own`);
  const sources = ["group", "own", "user"];
  await rig.operate(box, { kind: "copy", sources, into: "plain" });
  await rig.operate(box, { kind: "copy", sources, into: "owned" }, { policy: { preserve: ["mode", "ownership"] } });
  assert.equal(await box.sh("stat -c '%a %u:%g' plain/*"), "755 0:0\n6755 0:0\n2755 0:0\n");
  assert.equal(await box.sh("stat -c '%a %u:%g' owned/*"), `2755 0:42\n6755 0:0\n6755 ${USER}:0\n`);
}, [0]);

onDisks("another's file is moved without its owner, and that is said", async (rig) => {
  await using box = await rig.box(null, { f: "x" });
  await using far = await rig.box("btrfs");
  await box.sh(`chown 77:${CLUB} f; chmod 4755 f`);
  const { summary } = await rig.operate(box, { kind: "move", sources: ["f"], into: far.work });
  assert.deepEqual([summary, await far.sh("stat -c '%a %u:%g' f")], [
    "Moved successfully; not kept: owners",
    `755 ${USER}:${CLUB}\n`,
  ]);
}, [USER]);

onDisks("without its ACL a file gives nobody more than before", async (rig) => {
  if (rig.backend !== "libc") return;
  await using box = await rig.box(null, { shared: "", denied: "", bare: null });
  await using far = await rig.box("ramfs");
  await rig.sh(box, "chmod 600 shared; setfacl -m u:77:rw shared; chmod 644 denied; setfacl -m u:77:- denied");
  const sources = ["denied", "shared"];
  await rig.operate(box, { kind: "copy", sources, into: "bare" }, { policy: { preserve: [] } });
  const { summary } = await rig.operate(box, { kind: "move", sources, into: far.work });
  assert.equal(summary, "Moved successfully; not kept: ACLs, permissions");
  assert.equal(await box.sh(`stat -c %a bare/* ${far.work}/*`), "600\n".repeat(4));
});

onDisks("a file is not replaced by one that cannot leave its folder", async (rig) => {
  const names = MANY.split(" ");
  await using box = await rig.box("btrfs", {
    "to/1": "old",
    ...Object.fromEntries(names.map((name) => [`shut/${name}`, "new"])),
  });
  await box.sh("chmod 555 shut");
  const before = await box.tree();
  const operation = { kind: "move", sources: names.map((name) => `shut/${name}`), into: "to" };
  const { errors } = await rig.operate(box, operation, { policy: { onconflict: "replace" } });
  assert.deepEqual([errors.filter((error) => /permission denied/.test(error)).length, await box.tree()], [6, before]);
  assert.deepEqual((await rig.undo(box)).errors, ["nothing to undo"]);
  const pairs = [["shut/1", "to/1"]];
  assert.match((await rig.operate(box, { kind: "rename", pairs, replace: true })).errors[0], /permission denied/);
  assert.deepEqual(await box.tree(), before);

  await using far = await rig.box(null);
  assert.equal((await rig.operate(box, { ...operation, into: far.work })).errors.length, 6);
  assert.deepEqual([await far.names(), await box.tree()], [names, before]);
  assert.deepEqual([(await rig.undo(box)).errors, await far.names()], [[], []]);
}, [USER]);

onDisks("a refused rename in a sticky folder leaves nothing behind", async (rig) => {
  await using box = await rig.box("btrfs");
  await box.sh("mkdir -m 1777 sticky; echo x > sticky/f; chmod 666 sticky/f");
  assert.match(
    (await rig.operate(box, { kind: "rename", pairs: [["sticky/f", "sticky/g"]] })).errors[0],
    /not permitted/,
  );
  assert.equal(await box.sh("stat -c '%n %h' sticky/*"), "sticky/f 1\n");
}, [USER]);
