// dlf on Windows Deno, with cmd and PowerShell: what the other end-to-end tests cannot say in sh.

import assert from "node:assert/strict";
import { launcher } from "../../src/platform/windows/launcher.ts";
import { App, launch } from "../support/app.ts";
import { sandbox } from "../support/sandbox.ts";
import { QUIET_POWERSHELL } from "../support/shells.ts";
import { bundleArguments, GIT_BASH, onDrive, WINE } from "../support/wine.ts";

const BUNDLE = bundleArguments(Deno.env.get("DLF_BIN"));
const CMD = "set shell cmd\n";
const recipe = (name) => Deno.readTextFileSync(new URL(`../../docs/${name}`, import.meta.url));
const browsing = (app) => app.until("dlf to be back", () => app.onAlternateScreen);

const RAW_READER = `Deno.stdin.setRaw(true);
console.log("raw" + Deno.args[0]);
let text = "";
for await (const bytes of Deno.stdin.readable) if ((text += new TextDecoder().decode(bytes)).length >= 3) break;
Deno.writeTextFileSync("../raw" + Deno.args[0], text);`;

for (const redirect of ["", "<NUL"]) {
  Deno.test(`a child gets every key, by lines and raw ${redirect}`.trim(), async () => {
    const start = `deno ${BUNDLE.join(" ")}`;
    await using box = await sandbox({
      "a/": null,
      b: "",
      "../raw.js": RAW_READER,
      "../go.cmd": `@${start} -single ${redirect}`,
    });
    const argv = [...WINE, "cmd", "/c", "..\\go.cmd"];
    await using app = await launch(box, { lfrc: CMD, argv });
    for (const round of [1, 2]) {
      await app.keys(`$set /p x=line^${round}: & call echo %^x%> ..\\line${round}\r`).sees(`line${round}:`);
      await app.keys("first\r").wrote(`../line${round}`, "first\r\n");
      await browsing(app);
      await app.keys(`$deno run -A ..\\raw.js ${round}\r`).sees(`raw${round}`);
      await app.keys("jqk").wrote(`../raw${round}`, "jqk");
      await browsing(app);
    }
    await app.at("/a");
    await app.keys("\x1b[B").at("/b");
    assert.deepEqual([await box.names(), await app.keys("q").exit()], [["a", "b"], 0]);
  });
}

Deno.test("% talks in the console's code page, and ! waits for a key", async () => {
  await using box = await sandbox({ a: "", "../utf8": "日本\n" });
  await using app = await launch(box, { lfrc: `${CMD}set waitmsg 'go on?'` });
  await app.keys("%echo hé^llo\r").until("the line", () => app.status.startsWith("héllo"));
  await app.keys("%type ..\\utf8\r").until("the line", () => app.status.startsWith("日本"));
  await app.keys("%set /p x=na^me: & call mkdir %^x%\r").sees("name:");
  await app.keys("José\r").until("the folder", async () => (await box.names()).includes("José"));
  await app.until("its end", () => !app.status.startsWith(">"));
  await app.keys("!echo se^en\r").sees("seen");
  await app.until("the question", () => app.output.includes("go on?"));
  await browsing(app.keys("x"));
});

Deno.test("a & command outlives dlf, and one that cannot start is reported", async () => {
  const wait = `Deno.writeTextFileSync("../begun", "1");
    while (!await Deno.stat("../go").catch(() => null)) await new Promise((resolve) => setTimeout(resolve, 20));`;
  await using box = await sandbox({ "../wait.js": wait });
  await using app = await launch(box, { lfrc: CMD });
  await app.keys("&no-such-program x\r").sees(/no such program .*no-such-program x/);
  await app.keys("&deno run -A ..\\wait.js && echo yes> ..\\went\r").wrote("../begun", "1");
  assert.equal(await app.keys("q").exit(), 0);
  await box.write({ "../go": "" });
  await app.wrote("../went", "yes\r\n");
});

const NAMES = ["R&mark", "100%OS%.txt", "é 日本 (1)^"];

for (
  const [shell, line] of Object.entries({
    "cmd": 'lf -remote "send %id% toggle" %f%',
    "pwsh -NoProfile -CommandWithArgs $c $a": 'lf -remote "send $env:id toggle" $env:f',
    "bash": 'lf -remote "send $id toggle" "$f"',
  })
) {
  Deno.test(`lf takes a name whole from ${shell.split(" ")[0]}, and never runs it`, async () => {
    const files = Object.fromEntries(NAMES.map((name) => [name, ""]));
    await using box = await sandbox({ ...files, "../bin/mark.cmd": "@echo ran> ran" });
    const env = { ...QUIET_POWERSHELL, WINEPATH: `${onDrive(box.path("../bin"))};${GIT_BASH}` };
    await using app = await launch(box, { lfrc: `set shell ${shell}\nmap X $${line}`, server: true, env });
    for (const [i, name] of NAMES.entries()) {
      await app.run(`select '${name}'`).keys("X").until(
        "the selection",
        () => new RegExp(` ${i + 1} +\\d/3`).test(app.status),
      );
    }
    assert.deepEqual(await box.names(), NAMES.toSorted());
    await app.keys("D").sees("Moved 3 items");
    assert.deepEqual(await box.names(), []);
    await app.keys("U").sees("Undid");
  });
}

Deno.test("the recipe for cmd runs", async () => {
  await using box = await sandbox({ "a & b": "the text", "../my tools/ed.cmd": "@echo %*>> ..\\edited\r\n" });
  const env = { EDITOR: onDrive(box.path("../my tools/ed.cmd")) };
  await using app = await launch(box, { lfrc: recipe("cmd.lfrc"), env });
  await app.keys("eE").wrote("../edited", `"${onDrive(box.path("a & b"))}"\r\n`.repeat(2));
  await browsing(app);
  await app.keys("i").sees("the text");
  await app.until("the question", () => app.output.includes("Press any key"));
  await browsing(app.keys("x"));
  await app.keys("gc").sees(":C:/");
  await app.keys("h").until("the list of drives", () => /^ann@[^:]*:C:$/.test(app.lines[0]));
  await app.keys("$echo> mark\r").sees("the list of drives is no folder");
});

Deno.test("the recipe for PowerShell runs, with an editor whose path has a space", async () => {
  await using box = await sandbox({ "R&[a]": "text", "../my tools/ed.cmd": "@echo %*> ..\\edited\r\n" });
  const env = { ...QUIET_POWERSHELL, EDITOR: onDrive(box.path("../my tools/ed.cmd")) };
  await using app = await launch(box, { lfrc: recipe("pwsh.lfrc"), env });
  await app.keys("e").wrote("../edited", `"${onDrive(box.path("R&[a]"))}"\r\n`);
  for (const [i, [keys, shown]] of [["gs", "982D9E3EB996F559"], [":sizes\r", /R&\[a\] +4/]].entries()) {
    await browsing(app);
    await app.keys(keys).sees(shown);
    await app.until("the question", () => app.output.split("Press any key").length > i + 1);
    app.keys("x");
  }
});

Deno.test("trash works before there is a Recycle Bin, and is undone and picked from", async () => {
  await using box = await sandbox({ "d/inner": "1", "é.txt": "2", "e.": "3" });
  const before = await box.tree();
  await using app = await launch(box);
  await app.keys("vD").sees("Moved 3 items");
  assert.deepEqual(await box.names(), []);
  await app.keys("U").sees("Undid");
  assert.deepEqual(await box.tree(), before);
  await app.run("trash é.txt").sees("Moved 'é.txt'");
  await app.run("trash-restore").sees(box.path("é.txt"));
  await app.keys("\r").wrote("é.txt", "2");
});

const LFCD = {
  cmd: ["cmd", "/c", "..\\cd.cmd"],
  pwsh: ["pwsh", "-NoProfile", "-File", "..\\cd.ps1"],
};

for (const [shell, command] of Object.entries(LFCD)) {
  Deno.test(`lfcd reaches any folder in ${shell}`, async () => {
    const name = "José 日本 & 100%OS% [a]!";
    await using box = await sandbox({
      [name]: null,
      "../bin/dlf.exe": launcher(["Z:\\opt\\deno\\deno.exe", ...BUNDLE]),
      "../cd.cmd": "@dlf -init cmd > ..\\bin\\lfcd.cmd\r\n@call lfcd -single\r\n@echo here> mark\r\n",
      "../cd.ps1": "dlf -init pwsh | Out-String | Invoke-Expression; lfcd -single; cmd /c 'echo here> mark'",
    });
    const env = { ...QUIET_POWERSHELL, WINEPATH: onDrive(box.path("../bin")) };
    await using app = new App(box, { argv: [...WINE, ...command], env });
    await app.sees("1/1");
    await app.keys("lq").wrote(`${name}/mark`, "here\r\n");
  });
}

Deno.test("Ctrl-C ends a child alone", async () => {
  await using box = await sandbox({
    a: "",
    b: "",
    "../stay.js": 'console.log("staying"); setInterval(() => {}, 1000);',
  });
  await using app = await launch(box, { lfrc: CMD });
  await app.keys("$deno run ..\\stay.js\r").sees("staying");
  await app.keys("\x03").sees("exit status");
  await app.keys("j").at("/b");
});

Deno.test("instances share a clipboard, a query answers, and the last folder comes through a pipe meanwhile", async () => {
  const start = `deno ${BUNDLE.join(" ")}`;
  await using box = await sandbox({
    "a/é": "1",
    b: null,
    "../go.cmd":
      `@${start} -print-last-dir | deno eval "await Deno.stdin.readable.pipeTo(Deno.stdout.writable)" > ..\\..\\last`,
  });
  await using one = await launch(box, { cwd: "a", lfrc: CMD, argv: [...WINE, "cmd", "/c", "..\\..\\go.cmd"] });
  await one.keys('$lf -remote "query %id% f" > ..\\..\\asked\r').wrote("../asked", `${onDrive(box.path("a/é"))}\n`);
  await using two = await launch(box, { cwd: "b", server: true });
  await browsing(one);
  await one.keys("yq").exit();
  assert.equal((await box.read("../last")).trim(), onDrive(box.path("a")));
  await two.keys("p").wrote("b/é", "1");
});
