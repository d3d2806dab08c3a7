// The recipes of docs/shells.md and docs/pwsh.lfrc, in the real shells of any system.

import assert from "node:assert/strict";
import { parse } from "../../src/lang/parser.ts";
import { OS } from "../../src/platform/runtime.ts";
import { hasProgram, Workbench } from "../support/real_shells.ts";

const read = (name) => Deno.readTextFileSync(new URL(`../../docs/${name}`, import.meta.url));
const WINDOWS = OS === "windows";
/** Wine's powershell.exe does nothing, so there, as on other systems, PowerShell 7 takes its place. */
const OLDER = WINDOWS && !Deno.env.has("WINEPREFIX") ? "powershell" : "pwsh";

/** For each row of the table: a program that tells whether it can run here, and a command that passes its arguments to lf. */
const ROWS = {
  "sh, bash, zsh": [!WINDOWS && "bash", 'lf "$@"'],
  "busybox": [OS === "linux" && "busybox", 'lf "$@"'],
  "fish": [!WINDOWS && "fish", "lf $argv"],
  "nu": [!WINDOWS && "nu", "lf ...($env.lf_json_args | from json)"],
  "PowerShell 7.4": ["pwsh", "lf @args"],
  "older PowerShell": [OLDER, "lf"],
  "cmd": [WINDOWS && "cmd", "lf"],
  "Git Bash": [WINDOWS && "cygpath", 'lf "$@"'],
};

const recipes = [...read("shells.md").matchAll(/^\| ([^|]+?) +\| `set shell (.+?)` +\|/gm)];

Deno.test("every recipe has its test", () => assert.deepEqual(recipes.map(([, row]) => row), Object.keys(ROWS)));

for (const [, row, recipe] of recipes) {
  const [program, text] = ROWS[row] ?? [];
  // It is for another system.
  if (!program) continue;
  Deno.test(`the recipe for ${row} passes its arguments`, { ignore: !await hasProgram(program) }, async () => {
    using bench = new Workbench();
    const bash = row === "Git Bash" ? await bench.children.find("bash", bench.root) : "";
    const shell = recipe.replace(/^powershell/, OLDER).replace(/C:.*bash\.exe/, () => bash);
    const args = ["-x:y", "R&mark", "100%OS% é", "it's $x"];
    assert.deepEqual(await bench.json(shell, { text, args }), args);
  });
}

Deno.test("the commands of pwsh.lfrc take any file, hidden or not", { ignore: !await hasProgram("pwsh") }, async () => {
  using bench = new Workbench();
  const config = read("pwsh.lfrc");
  const files = [bench.write(".hidden", "text"), bench.write("[a] & b", "")];
  if (WINDOWS) await bench.run("cmd", { text: "attrib +h .hidden" });
  const output = async (name, given) => {
    const { body } = parse(config).statements.find((statement) => statement.kind === "cmd" && statement.name === name);
    return (await bench.run(/^set shell (.*)/m.exec(config)[1], { text: body.text, ...given })).out;
  };
  assert.match(await output("sizes", { selected: files }), /\.hidden +4\s+\[a\] & b +0/);
  assert.match(await output("hash", { args: files }), /982D9E3EB996F559[^]*E3B0C44298FC1C14/);
});
