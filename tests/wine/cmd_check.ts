// `deno task test:wine`: sends the command lines that dlf builds for cmd through Wine's cmd.exe.
//
// Wine rebuilds a command line from its argv, so each line is started by a script that hands it over raw. A second
// script is the program that receives the arguments, and writes them down.

import assert from "node:assert/strict";
import { sandbox } from "../support/sandbox.ts";
import { launchOf } from "../support/shells.ts";

const NAMES = [
  "plain",
  "two words",
  "a & b",
  "a&b",
  "%PATH%",
  "100%",
  "%1",
  "%%x",
  "$(x)",
  "a^b",
  "(x)",
  "a;b,c=d",
  "it's",
  "!PATH!",
  "a|b",
  "a>b",
  "-dash",
  "é日本",
  " lead",
];

const RUN = `var env = new ActiveXObject("WScript.Shell").Environment("Process");
new ActiveXObject("WScript.Shell").Run(env("LINE"), 0, true);`;

const RECEIVE = `var out = new ActiveXObject("Scripting.FileSystemObject").CreateTextFile("got.txt", true, true);
for (var i = 0; i < WScript.Arguments.length; i++) out.Write(WScript.Arguments(i) + "\\n");
out.Close();`;

Deno.test("awkward names arrive whole through cmd", async (test) => {
  await using box = await sandbox({ "run.js": RUN, "receive.js": RECEIVE });
  const wine = { WINEDEBUG: "-all", WINEDLLOVERRIDES: "mscoree,mshtml=" };
  // A server that stays saves three seconds on each call.
  await box.sh(`mkdir ~/.wine; wineserver -p >/dev/null 2>&1`);
  await box.run(["sh", "-c", "wine wineboot -i >/dev/null 2>&1"], wine);
  const receive = "cscript //nologo receive.js";
  const routes = {
    "set shell cmd": (name) => launchOf("cmd", { os: "windows", text: receive, args: ["x", name] }),
    "cmd /c $c $a": (name) => launchOf("cmd /c $c $a", { os: "windows", text: receive, args: ["x", name] }),
    'cmd /c "%c %a"': (name) => launchOf(`'cmd /c "%c %a"'`, { os: "windows", text: receive, args: ["x", name] }),
    "%f%": (name) => launchOf("cmd", { os: "windows", text: `${receive} x %f%`, file: name }),
    "%fx%": (name) => launchOf("cmd", { os: "windows", text: `${receive} %fx%`, selected: ["x", name] }),
  };
  for (const [route, build] of Object.entries(routes)) {
    for (const name of NAMES) {
      await test.step(`${route}: ${name}`, async () => {
        const { argv, env } = build(name);
        await box.write({ "got.txt": "" });
        await box.run(["sh", "-c", "wine cscript //nologo run.js >/dev/null 2>&1"], {
          ...wine,
          ...env,
          LINE: argv.join(" "),
        });
        assert.equal(new TextDecoder("utf-16le").decode(Deno.readFileSync(box.path("got.txt"))), `x\n${name}\n`);
      });
    }
  }
});
