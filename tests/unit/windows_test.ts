// The rules of Windows and macOS, which are values and so can be tested anywhere.

import assert from "node:assert/strict";
import { bindingsOf } from "../../src/commands/bindings.ts";
import { BUILTINS } from "../../src/commands/registry.ts";
import { initialState } from "../../src/core/startup.ts";
import { locate } from "../../src/files/programs.ts";
import { describe } from "../../src/lang/ast.ts";
import { RECYCLE_BIN } from "../../src/operations/trash_windows.ts";
import { fromDeno } from "../../src/platform/deno_errors.ts";
import { FileError } from "../../src/platform/errors.ts";
import { windowsFileSystem } from "../../src/platform/windows/file_system.ts";
import { shimFiles, withShims } from "../../src/services/shim.ts";
import { indexOf } from "../../src/state/folders.ts";
import { hostOf } from "../../src/state/host.ts";
import { allNames, CONCEALED, listingOf } from "../../src/state/listing.ts";
import { exported } from "../../src/state/variables.ts";
import { verbatim, windowsPaths as paths } from "../../src/text/path.ts";

const r = String.raw;
const env = {
  APPDATA: r`C:\Users\ann\AppData\Roaming`,
  LocalAppData: r`C:\Users\ann\AppData\Local`,
  Path: r`C:\bin;.`,
  PATHEXT: ".EXE;.CMD",
};
const host = hostOf({
  os: "windows",
  env,
  uid: -1,
  pid: 1,
  user: "ann",
  home: r`C:\Users\ann`,
  hostname: "pc",
  cwd: r`C:\work`,
});
const stateOn = (machine) => initialState({ host: machine, flags: {}, year: 2026, width: 80, height: 24 });

Deno.test("Windows paths take drives, shares, both separators and the long form", () => {
  const cases = {
    "a/b": r`C:\w\a\b`,
    "..\\..\\..": "C:\\",
    "d:": "D:\\",
    "d:/x": r`D:\x`,
    "c:x": r`C:\w\x`,
    "\\x": r`C:\x`,
    "//srv/share/a/..": "\\\\srv\\share\\",
    [r`\\?\UNC\srv\share\a`]: r`\\srv\share\a`,
    [r`\\?\C:\a.`]: r`C:\a.`,
  };
  for (const [typed, path] of Object.entries(cases)) assert.equal(paths.resolve(r`C:\w`, typed), path, typed);
  assert.deepEqual([r`C:\a\b`, r`C:\a`, "C:\\", r`\\srv\share\a`, "/"].map(paths.parent), [
    r`C:\a`,
    "C:\\",
    "/",
    "\\\\srv\\share\\",
    "/",
  ]);
  assert.deepEqual([
    paths.join("/", "D:"),
    paths.name("D:\\"),
    paths.contains(r`C:\A`, r`c:\a\b`),
    paths.contains(r`C:\a`, r`C:\ab`),
  ], ["D:\\", "D:", true, false]);
  assert.deepEqual([r`C:\nul`, r`\\srv\share\a`].map(verbatim), [r`\\?\C:\nul`, r`\\?\UNC\srv\share\a`]);
});

Deno.test("Windows refuses reserved names, trailing dots and its forbidden characters", () => {
  for (const name of ["CON", "nul.txt", "com1", "a.", "a ", "a:b", "a?", "a\\b"]) {
    assert.notEqual(paths.problem(name), "", name);
  }
  for (const name of ["console", ".a", "a b.txt"]) assert.equal(paths.problem(name), "");
});

Deno.test("lf's folders and defaults on Windows and macOS", () => {
  assert.deepEqual([host.configFolders, host.dataFolder, host.socket], [
    [r`C:\ProgramData\lf`, r`C:\Users\ann\AppData\Roaming\lf`],
    r`C:\Users\ann\AppData\Local\lf`,
    r`\\.\pipe\lf.ann`,
  ]);
  const state = stateOn(host);
  assert.deepEqual([state.commands.get("open"), bindingsOf(state, BUILTINS).n.get("i")].map(describe), [
    "&{{ %OPENER% %f% }}",
    "!{{ %PAGER% %f% }}",
  ]);
  assert.deepEqual([state.options.hiddenfiles, exported(state, 1).OPENER, exported(state, 1).EDITOR], [
    [],
    'start ""',
    "notepad",
  ]);
  const mac = hostOf({ ...host, os: "darwin", env: { TMPDIR: "/var/t/" }, uid: 501, home: "/Users/ann", cwd: "/" });
  assert.deepEqual([exported(stateOn(mac), 1).OPENER, mac.socket], ["open", "/var/t/lf-501/lf.sock"]);
});

Deno.test("a name is found whatever its case, except on Linux", () => {
  const folder = { index: 0, contents: { listing: listingOf([["a", 0], ["ReadMe", 0]]), order: Uint32Array.of(0, 1) } };
  assert.deepEqual(["windows", "darwin", "linux"].map((os) => indexOf({ host: { os } }, folder, "README")), [1, 1, -1]);
});

Deno.test("the Windows file system lists drives, hides by attribute and waits for a file that is held open", async () => {
  const calls = [];
  let busy = 2;
  const inner = {
    list: () => Promise.resolve(listingOf([["shown", 0], ["secret", 0]])),
    stat: (path) =>
      path.endsWith("free")
        ? Promise.reject(new FileError("ENOENT", path))
        : Promise.resolve({ mode: 0o100666, device: path[4] }),
    readLink: () => Promise.resolve(r`\\?\D:\target`),
    unlink: (path) => (calls.push(path), busy-- > 0 ? Promise.reject(new FileError("EBUSY", path)) : Promise.resolve()),
  };
  const win32 = {
    drives: () => 0b1100,
    attributes: (path) => Promise.resolve(path.endsWith("secret") ? 34 : 32),
    move: () => Promise.resolve(false),
  };
  const fs = windowsFileSystem(inner, win32, ".EXE;.CMD", () => Promise.resolve());
  assert.deepEqual(allNames(await fs.list("/")), ["C:", "D:"]);
  assert.deepEqual([...(await fs.list("C:\\")).kinds], [0, CONCEALED]);
  assert.deepEqual([(await fs.stat(r`C:\a.Cmd`, true)).mode & 0o111, (await fs.stat(r`C:\a.txt`, true)).mode & 0o111], [
    0o111,
    0,
  ]);
  assert.equal(await fs.readLink(r`C:\junction`), r`D:\target`);
  await fs.unlink(r`C:\aux.`);
  assert.deepEqual(calls, Array(3).fill(r`\\?\C:\aux.`));
  busy = 99;
  await assert.rejects(fs.unlink(r`C:\a`), { message: r`C:\a: in use by another program` });
  await assert.rejects(fs.rename(r`C:\a`, r`C:\b`), { code: "EEXIST" });
  await assert.rejects(fs.rename(r`C:\a`, r`D:\free`), { code: "EXDEV" });
  await assert.rejects(fs.mkdir("/", 0), /list of drives/);
  assert.equal(fromDeno(new Error("sharing violation (os error 32)"), "f", "windows").code, "EBUSY");
});

Deno.test("programs are found by PATHEXT, and never in the folder on screen", async () => {
  const fs = {
    stat: (path) =>
      [r`C:\bin\tool.cmd`, r`C:\work\other.exe`].includes(path)
        ? Promise.resolve({ mode: 0o100755 })
        : Promise.reject(),
  };
  assert.deepEqual((await locate(fs, host, { argv: ["tool", "x"], env, cwd: r`C:\work` })).argv, [
    r`C:\bin\tool.cmd`,
    "x",
  ]);
  await assert.rejects(locate(fs, host, { argv: ["other"], env, cwd: r`C:\work` }), /other: no such program/);
});

Deno.test("on Windows lf is a program, first on Path", async () => {
  const files = await shimFiles([r`C:\100% é\dlf.exe`], true);
  assert.deepEqual(Object.keys(files), ["lf.exe", "dlf.exe"]);
  assert.ok(new TextDecoder("utf-16le").decode(files["lf.exe"]).includes('"C:\\100% é\\dlf.exe"\0'));
  assert.equal(withShims(host, r`C:\shims`).Path, r`C:\shims;C:\bin;.`);
});

Deno.test("a Recycle Bin record has Windows' layout and reads back", () => {
  const job = { paths };
  const stored = paths.join(r`C:\$Recycle.Bin\S-1`, RECYCLE_BIN.storedName("é.txt", 0));
  assert.match(RECYCLE_BIN.recordPath(job, stored), /^C:\\\$Recycle\.Bin\\S-1\\\$I[0-9A-F]{6}\.txt$/);
  const bytes = RECYCLE_BIN.writeRecord(job, stored, r`C:\é.txt`, 5);
  assert.deepEqual([bytes[0], bytes[8], bytes[24], bytes[28], bytes.length], [2, 5, 9, 67, 46]);
  const { origin, deleted } = RECYCLE_BIN.readRecord(job, stored, bytes);
  assert.equal(origin, r`C:\é.txt`);
  assert.ok(Math.abs(new Date(deleted) - Date.now()) < 3_700_000);
});
