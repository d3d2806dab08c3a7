// The programs that each system lists for a file.

import assert from "node:assert/strict";
import { startsOf } from "../../src/actions/opening.ts";
import { showsWindows } from "../../src/files/associations/context.ts";
import { freedesktopPrograms } from "../../src/files/associations/freedesktop.ts";
import { macosPrograms } from "../../src/files/associations/macos.ts";
import { mimeTypeOf } from "../../src/files/associations/mime_types.ts";
import { windowsPrograms } from "../../src/files/associations/windows.ts";
import { DataFolder } from "../../src/persist/data_folder.ts";
import { readChoices, saveChoice } from "../../src/services/choices.ts";
import { hostOf } from "../../src/state/host.ts";
import { encode } from "../../src/text/bytes.ts";
import { fs, sandbox } from "../support/sandbox.ts";

function desktopIn(box, env = { DISPLAY: ":9" }, os = "linux", capture = (_argv) => null) {
  const folders = { XDG_DATA_DIRS: box.path("system"), XDG_DATA_HOME: box.path("own"), XDG_CONFIG_HOME: box.work };
  return {
    fs,
    host: hostOf({ ...box.host, os, env: { ...folders, XDG_CONFIG_DIRS: box.path("none"), ...env } }),
    read: async (path) => await box.read(path) ?? "",
    isInstalled: (program) => Promise.resolve(!program.includes("missing")),
    capture: (argv) => Promise.resolve(capture(argv)).then((text) => text === null ? null : encode(text)),
  };
}

const entry = (exec, types, more = "") =>
  `[Desktop Entry]\nName=${exec.split(" ")[0]}\nExec=${exec}\nMimeType=${types};\n${more}\n[Desktop Action x]\nExec=no`;

const DATABASE = {
  "system/mime/globs2": `# comment
50:image/png:*.png
50:application/gzip:*.gz
50:application/x-compressed-tar:*.tar.gz
50:video/mp2t:*.ts
50:text/x-typescript:*.ts
50:text/x-c++src:*.C:cs
50:text/x-csrc:*.c:cs
50:text/x-makefile:makefile
10:text/x-readme:readme*
50:application/json:*.json`,
  "system/mime/subclasses": "application/json application/javascript\napplication/javascript text/plain",
  "system/mime/aliases": "image/x-png image/png",
};

Deno.test("a MIME type comes from the name, and from the contents where the name does not tell", async () => {
  await using box = await sandbox(DATABASE);
  const desktop = desktopIn(box, {}, "linux", (argv) => argv.at(-1) === "/sniffed" ? "image/gif\n" : null);
  const cases = [
    ["A.PNG", false, "image/png"],
    ["a.tar.gz", false, "application/x-compressed-tar"],
    ["a.ts", true, "text/x-typescript"],
    ["a.ts", false, "video/mp2t"],
    ["a.C", true, "text/x-c++src"],
    ["Makefile", true, "text/x-makefile"],
    ["README.json", true, "application/json"],
    ["README", true, "text/x-readme"],
    ["sniffed", false, "image/gif"],
    ["other", true, "text/plain"],
    ["other", false, "application/octet-stream"],
  ];
  for (const [name, isText, type] of cases) assert.equal(await mimeTypeOf(desktop, `/${name}`, isText), type, name);
});

Deno.test("desktop entries are ordered, hidden and removed as the person's files say", async () => {
  await using box = await sandbox({
    ...DATABASE,
    "system/applications/a.desktop": entry("plain %f", "image/png"),
    "system/applications/kde/b.desktop": entry("default %F", "image/png"),
    "system/applications/c.desktop": entry("alias %U", "image/x-png", "Terminal=true"),
    "system/applications/d.desktop": entry("added", "text/plain"),
    "system/applications/e.desktop": entry("removed %f", "image/png"),
    "system/applications/f.desktop": entry("hidden %f", "image/png"),
    "own/applications/f.desktop": "[Desktop Entry]\nHidden=true",
    "system/applications/g.desktop": entry("missing %f", "image/png"),
    "system/applications/h.desktop": entry("tried %f", "image/png", "TryExec=missing"),
    "system/applications/i.desktop": entry('sh -c "view %f"', "image/png"),
    "system/applications/broken.desktop": "\0\xff[",
    "mimeapps.list": `[Default Applications]\nimage/png=gone.desktop;kde-b.desktop
[Added Associations]\nimage/png=d.desktop;\n[Removed Associations]\nimage/png=e.desktop;`,
  });
  const names = async (type, env) => (await freedesktopPrograms(desktopIn(box, env), type)).map(({ name }) => name);
  assert.deepEqual(await names("image/png"), ["default", "added", "plain", "alias"]);
  assert.deepEqual(await names("image/png", {}), ["alias"]);
  assert.deepEqual(await names("application/json"), ["added"]);
});

Deno.test("Exec is split by its own quoting, and each file is one word", async () => {
  const files = ["/a b", "/$(x) %f $&"];
  const cases = [
    ["p %F", [["p", ...files]]],
    ["p --file=%u -x", files.map((file) => ["p", `--file=${file}`, "-x"])],
    ["p", files.map((file) => ["p", file])],
    [String.raw`"/opt/my p" "a\\"b\\\\" 100%% %d %i %U`, [["/opt/my p", 'a"b\\', "100%", "--icon", "i", ...files]]],
  ];
  for (const [exec, starts] of cases) {
    await using box = await sandbox({ "own/applications/p.desktop": entry(exec, "a/b", "Icon=i") });
    const [program] = await freedesktopPrograms(desktopIn(box), "a/b");
    assert.deepEqual(startsOf(program, files), starts);
    if (starts.length > 1) assert.throws(() => startsOf(program, Array(51).fill("/f")), /at most 50/);
  }
});

Deno.test("the registry's commands become argv, the person's choice first", async () => {
  const user = String.raw`HKCU\Software\Microsoft\Windows\CurrentVersion\Explorer\FileExts\.txt`;
  const keys = {
    [`${user}\\UserChoice`]: ["ProgId    REG_SZ    Code.txt"],
    [`${user}\\OpenWithList`]: ["a    REG_SZ    NOTEPAD.EXE", "MRUList    REG_SZ    a"],
    "HKCR\\.txt": ["(Standard)    REG_SZ    txtfile"],
    "HKCR\\.txt\\OpenWithProgids": ["AppX4z    REG_NONE    ", "Old pad    REG_SZ", "Gone    REG_SZ"],
    "HKCR\\Code.txt\\shell\\open\\command": ['(Default)    REG_SZ    "C:\\My Code\\Code.exe" --open "%1" %*'],
    "HKCR\\txtfile\\shell\\open\\command": ["(Default)    REG_EXPAND_SZ    %SystemRoot%\\NOTEPAD.EXE %1"],
    "HKCR\\Applications\\NOTEPAD.EXE\\shell\\open\\command": ["(Default)    REG_SZ    C:\\Windows\\notepad.exe %1"],
    "HKCR\\Old pad\\shell\\open\\command": ["(Default)    REG_SZ    C:\\Old Files\\pad.exe /dde"],
    "HKCR\\Gone\\shell\\open\\command": ["(Default)    REG_SZ    C:\\missing.exe %1"],
  };
  const reg = ([, , key]) => keys[key] ? `\r\n${key}\r\n${keys[key].map((line) => `    ${line}\r\n`).join("")}` : null;
  await using box = await sandbox();
  const programs = await windowsPrograms(desktopIn(box, { SYSTEMROOT: "C:\\Windows" }, "windows", reg), ".txt");
  assert.deepEqual(programs.flatMap((program) => startsOf(program, ["C:\\a b.txt"])), [
    ["C:\\My Code\\Code.exe", "--open", "C:\\a b.txt"],
    ["C:\\Windows\\NOTEPAD.EXE", "C:\\a b.txt"],
    ["C:\\Old Files\\pad.exe", "/dde", "C:\\a b.txt"],
  ]);
});

Deno.test("macOS opens the files in an application, and has no desktop over SSH", async () => {
  await using box = await sandbox();
  const desktop = desktopIn(box, {}, "darwin", (argv) => argv.at(-1) === "/a.png" ? "/Apps/My View.app\n" : null);
  const [program] = await macosPrograms(desktop, "/a.png");
  assert.deepEqual([program.name, startsOf(program, ["/a", "/b"])], [
    "My View",
    [["open", "-a", "/Apps/My View.app", "/a", "/b"]],
  ]);
  const remote = desktopIn(box, { SSH_TTY: "/dev/ttys001" }, "darwin");
  assert.deepEqual([showsWindows(desktop.host), showsWindows(remote.host)], [true, false]);
});

Deno.test("choices are stored by extension, within a limit, and a cut record is skipped", async () => {
  await using box = await sandbox();
  const data = new DataFolder(fs, box.host);
  const many = Array.from({ length: 499 }, (_, i) => `.${i}\0pager\0`).join("");
  await box.write({ [data.path("dlf", "choices1")]: `${many}.txt\0editor\0.cut\0pag` });
  await saveChoice(data, ".caf\udce9", "command:a\nb");
  await saveChoice(data, "", "editor");
  const choices = await readChoices(data);
  assert.deepEqual([choices.size, [...choices][0][0]], [500, ".2"]);
  assert.deepEqual([...choices].slice(-3), [[".txt", "editor"], [".caf\udce9", "command:a\nb"], ["", "editor"]]);
});
