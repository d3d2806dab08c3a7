// The calls into Windows.

import assert from "node:assert/strict";
import { portableBackend } from "../../src/platform/portable/backend.ts";
import { namedPipes, UntrustedServer } from "../../src/platform/sockets.ts";
import { E_ABORT, implement, invoke, S_OK } from "../../src/platform/windows/com.ts";
import { launcher } from "../../src/platform/windows/launcher.ts";
import { kernel32, library, wide } from "../../src/platform/windows/native.ts";
import { connectPipe } from "../../src/platform/windows/pipe.ts";
import { recycle, shellItem } from "../../src/platform/windows/recycle.ts";
import { ensureShims } from "../../src/services/shim.ts";
import { allNames, CONCEALED, FOLDER } from "../../src/state/listing.ts";
import { decode, encode } from "../../src/text/bytes.ts";
import { Workbench } from "../support/real_shells.ts";

const test = (name, fn) => Deno.test({ name, fn, sanitizeResources: false, sanitizeOps: false });
const windows = library("kernel32.dll", {
  SetFileAttributesW: { parameters: ["buffer", "u32"], result: "i32" },
  CreateNamedPipeW: { parameters: ["buffer", "u32", "u32", "u32", "u32", "u32", "u32", "buffer"], result: "i64" },
});
const security = library("advapi32.dll", {
  ConvertStringSecurityDescriptorToSecurityDescriptorW: {
    parameters: ["buffer", "u32", "buffer", "pointer"],
    result: "i32",
  },
});

test("a file that is created read-only is written, takes a time, and stays read-only", async () => {
  using bench = new Workbench();
  const { fs } = portableBackend(true);
  const path = `${await bench.mkdir("d")}\\locked`;
  const file = await fs.open(path, "create", 0o444);
  await file.write(encode("text"));
  await file.close();
  await fs.setTimes(path, 1e12, 1e12);
  const { mode, size, time } = await fs.stat(path, false);
  assert.deepEqual([mode & 0o222, size, time], [0, 4, 1e12]);
  await fs.unlink(path);
});

for (const blocking of [false, true]) {
  test(`one read of a folder gives what a stat of each entry does, ${blocking ? "in place" : "aside"}`, async () => {
    using bench = new Workbench();
    const { fs } = portableBackend(blocking);
    const folder = await bench.mkdir("d");
    const names = Array.from({ length: 400 }, (_, i) => `${"é日👍".repeat(20)}${i}`);
    names.forEach((name, i) => Deno.utimeSync(bench.write(`d\\${name}`, "x".repeat(i)), 1e9 + i, 1.5e9 - i));
    windows().SetFileAttributesW(wide(bench.write("d\\secret", "")), 2);
    await bench.mkdir("d\\inner");
    const listing = await fs.list(folder);
    const found = allNames(listing);
    assert.deepEqual(found.toSorted(), [...names, "secret", "inner"].sort());
    assert.deepEqual(["secret", "inner", names[0]].map((name) => listing.kinds[found.indexOf(name)]), [
      CONCEALED,
      FOLDER,
      0,
    ]);
    const listed = { size: fs.listed(listing, "size"), time: fs.listed(listing, "time") };
    const stats = await Promise.all(found.map((name) => fs.stat(`${folder}\\${name}`, false)));
    for (const field of ["size", "time"]) {
      const expected = stats.map((stat, i) => listing.kinds[i] === FOLDER ? 0 : stat[field]);
      assert.deepEqual([...fs.column(folder, listing, 0, listing.count, field)], expected, field);
      assert.deepEqual([...listed[field].with(found.indexOf("inner"), 0)], expected, field);
    }
    assert.equal((await fs.list(await bench.mkdir("empty"))).count, 0);
    await assert.rejects(fs.list(bench.path("missing")), { code: "ENOENT" });
  });
}

/** Stands in for the shell's IFileOperation, which Wine lacks. Like that, it deletes unless its listener objects. */
function operation({ recycles, to = "", result = S_OK }, path, log) {
  let sink, item;
  return implement("947aab5f-0a5c-4c13-b4d6-4bf7836fc9f8", 23, {
    3(listener) {
      sink = Deno.UnsafePointer.create(listener);
      return S_OK;
    },
    5(flags) {
      log.flags = Number(BigInt.asUintN(32, flags));
      return S_OK;
    },
    18(chosen) {
      item = Deno.UnsafePointer.create(chosen);
      return S_OK;
    },
    21() {
      const flags = recycles ? 0x282 : 0x202;
      if (invoke(sink, 11, flags, item) !== S_OK) return E_ABORT;
      if (!recycles) Deno.removeSync(path);
      else if (result === S_OK) Deno.renameSync(path, to);
      invoke(sink, 12, flags, item, result, recycles && result === S_OK ? shellItem(to) : null);
      return S_OK;
    },
  });
}

test("the shell is stopped before it deletes, and says where it recycled to", () => {
  using bench = new Workbench();
  const [path, to, log] = [bench.write("é.txt", "kept"), bench.path("$RABCDEF.txt"), { flags: 0 }];
  const attempt = (behaviour, name = path) => recycle(name, () => operation(behaviour, path, log));
  assert.throws(() => attempt({ recycles: false }), /Recycle Bin does not take it .* so it stays/);
  assert.throws(() => attempt({ recycles: true, result: 0x80270027 }), { code: "EBUSY" });
  for (const name of [`${path}.`, `${path} `, bench.path("nul"), bench.path("n".repeat(255))]) {
    assert.throws(() => attempt({ recycles: true, to }, name), { code: "EINVAL" });
  }
  assert.equal(Deno.readTextFileSync(path), "kept");
  assert.equal(attempt({ recycles: true, to }), to);
  // FOFX_RECYCLEONDELETE, FOF_WANTNUKEWARNING and FOF_NO_CONNECTED_ELEMENTS.
  assert.equal(log.flags & 0x86000, 0x86000);
});

test("a pipe carries much, both ways and for many clients at once", async () => {
  const address = `\\\\.\\pipe\\dlf-test-${Deno.pid}`;
  await assert.rejects(connectPipe(address), { code: "ENOENT" });
  const close = await namedPipes.listen(address, async (connection) => {
    for (let bytes; (bytes = await connection.read());) await connection.write(bytes);
    connection.close();
  });
  await Promise.all(Array.from({ length: 12 }, async (_, i) => {
    const [connection, text] = [await connectPipe(address), `${i};`.repeat(100_000)];
    const written = connection.write(encode(text));
    let heard = "";
    while (heard.length < text.length) heard += decode(await connection.read());
    await written;
    const waiting = connection.read();
    connection.close();
    assert.deepEqual([heard === text, await waiting], [true, null]);
  }));
  close();
});

// Windows does not let a test name another owner.
Deno.test("a pipe that belongs to another account is refused", {
  ignore: !Deno.env.has("WINEPREFIX"),
  sanitizeResources: false,
}, async () => {
  const address = `\\\\.\\pipe\\dlf-test-other-${Deno.pid}`;
  const attributes = BigUint64Array.of(24n, 0n, 0n);
  const owned = wide("O:S-1-5-21-0-0-0-1001D:(A;;GA;;;WD)");
  security().ConvertStringSecurityDescriptorToSecurityDescriptorW(owned, 1, attributes.subarray(1), null);
  const pipe = windows().CreateNamedPipeW(wide(address), 3, 0, 1, 4096, 4096, 0, attributes);
  await assert.rejects(
    connectPipe(address),
    (error) => error instanceof UntrustedServer && /someone else$/.test(error.message),
  );
  kernel32().CloseHandle(pipe);
});

test("a launcher passes on its input, output and status, and says when its program is gone", async () => {
  using bench = new Workbench();
  const script = bench.write("é 100%OS%.js", "await Deno.stdin.readable.pipeTo(Deno.stdout.writable); Deno.exit(7);");
  Deno.writeFileSync(bench.path("a b.exe"), launcher([Deno.execPath(), "run", "-q", "--no-config", script]));
  const child = new Deno.Command(bench.path("a b.exe"), { stdin: "piped", stdout: "piped" }).spawn();
  await new Blob(["through"]).stream().pipeTo(child.stdin);
  const { code, stdout } = await child.output();
  assert.deepEqual([code, decode(stdout)], [7, "through"]);

  Deno.writeFileSync(bench.path("lost.exe"), launcher([bench.path("gone.exe")]));
  const lost = await new Deno.Command(bench.path("lost.exe")).output();
  assert.deepEqual([lost.code, /install dlf again/.test(decode(lost.stderr))], [9009, true]);
});

test("for the binary, lf is the binary itself, also after it is replaced", async () => {
  using bench = new Workbench();
  const world = { host: bench.host, backend: portableBackend(false), self: () => [bench.path("dlf.exe")] };
  for (const release of ["first", "the second"]) {
    Deno.renameSync(bench.write("new", release), bench.path("dlf.exe"));
    assert.equal(Deno.readTextFileSync(`${await ensureShims(world)}\\lf.exe`), release);
  }
});

test("the server does not keep the caller's pipe open, though the binary leaves it inheritable", async () => {
  using bench = new Workbench();
  const source = (name) => JSON.stringify(new URL(`../../src/platform/windows/${name}.ts`, import.meta.url));
  const stays = bench.write(
    "stays.js",
    "console.log(1); setTimeout(() => {}, 600_000); Deno.writeTextFileSync(Deno.args[0], `${Deno.pid}`);",
  );
  const parent = bench.write(
    "parent.js",
    `import { kernel32, library } from ${source("native")};
    import { spawnOnWindows } from ${source("spawn")};
    const more = library("kernel32.dll", { SetHandleInformation: { parameters: ["i64", "u32", "u32"], result: "i32" } });
    for (const stream of [-11, -12]) more().SetHandleInformation(kernel32().GetStdHandle(stream), 1, 1);
    const [wiring, script, mark] = Deno.args;
    const argv = [Deno.execPath(), "run", "-qA", "--no-config", script, mark];
    await spawnOnWindows({ argv, env: Deno.env.toObject(), cwd: Deno.cwd() }, wiring);
    while (!await Deno.readTextFile(mark).catch(() => "")) await new Promise((resolve) => setTimeout(resolve, 20));
    console.log("left");
    Deno.exit(0);`,
  );
  for (const wiring of ["daemon", "quiet"]) {
    const args = ["run", "-qA", "--no-config", parent, wiring, stays, bench.path(wiring)];
    const { stdout, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
    assert.equal(decode(stdout), "left\n", decode(stderr));
    // This fails when the child has not outlived its parent.
    Deno.kill(Number(Deno.readTextFileSync(bench.path(wiring))), "SIGKILL");
  }
});
