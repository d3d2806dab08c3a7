// Real PowerShell, on any system that has it.

import assert from "node:assert/strict";
import * as fc from "fast-check";
import { OS } from "../../src/platform/runtime.ts";
import { anyText, SEEDED } from "../support/arbitrary.ts";
import { hasProgram, Workbench } from "../support/real_shells.ts";

const ignore = !await hasProgram("pwsh");
const test = (name, fn) => Deno.test({ name, ignore, fn });

const COMMAND = "pwsh -NoProfile -Command $c $a";
const WITH_ARGS = "pwsh -NoProfile -CommandWithArgs $c $a";
const json = (list) => `ConvertTo-Json -Compress -EscapeHandling EscapeNonAscii @(${list})`;
const AWKWARD = ["-x:y", "-v:$true", "\u2013x:y", "--", "", " ", "*", "~", "a,b", "@a", 'q"q', "‘’“”", "e\\", "R&mark"];

test("any list arrives unchanged in pwsh by every route", async () => {
  using bench = new Workbench();
  const runner = bench.write("runner.ps1", "$script, $rest = $args; & ([scriptblock]::Create($script)) @rest");
  const sample = fc.sample(anyText, { ...SEEDED, numRuns: 150 }).filter((text) => text.isWellFormed())
    // Deno, which prints the list, would drop a carriage return at the end of an argument.
    .map((text) => text.replace(/\r$/, "\r."));
  const list = [...AWKWARD, ...sample];
  const noPatterns = list.filter((text) => !/[*?[~]/.test(text));
  const routes = [
    [WITH_ARGS, json("$args"), { args: list }],
    [WITH_ARGS, json("$args"), { args: list.filter((text) => !/^[-\u2013]/.test(text)) }],
    [COMMAND, `\n${json("$args")}\n`, { args: list }],
    [COMMAND, "lf", { args: list }],
    ["pwsh", json("$args"), { args: list, settings: { shellopts: ["-NoProfile"] } }],
    ["pwsh -NoProfile -Command '$c $a'", "& $env:lf # a comment", { args: list }],
    ["pwsh -NoProfile -Command '& { $c } $a'", `${json("$args")} # a comment`, { args: list }],
    [`pwsh -NoProfile -File '${runner}' $c $a`, json("$args"), { args: list }],
    [COMMAND, 'Invoke-Expression "lf $env:lf_quoted_fs"', { selected: list }],
    [COMMAND, 'Invoke-Expression "lf $env:lf_quoted_fs"', { selected: noPatterns }],
    [COMMAND, 'function f($List) { ConvertTo-Json $List }; iex "f -List $env:lf_quoted_fs"', {
      selected: ["a b", "c"],
    }],
  ];
  for (const [shell, text, given] of routes) {
    const got = await bench.json(shell, { text, ...given });
    assert.deepEqual(got, given.args ?? given.selected, `${shell}: ${text}`);
  }
});

test("a valid script stays valid and gets its arguments, with shellrc too", async () => {
  using bench = new Workbench();
  const shellrc = bench.write("my rc.ps1", "function hi { 'hi' }; Set-Alias ho hi; $args = 'clobbered'");
  const scripts = {
    "using namespace System.IO\nparam($a, $b)\n[Path]::GetFileName($b) # the name": "c\n",
    "[CmdletBinding()] param($a, $b) $a | Write-Output": "-x:y\n",
    "begin { $n = 1 }\nend { $n + $args.Count }": "3\n",
    "@'\nit's }\n'@ + $args[1]": "it's }b/c\n",
    "if ($true) { 'yes' }": "yes\n",
    "$n = 2; $n * 3": "6\n",
    "'a#b;' | Out-Null; Write-Output; # the end": "-x:y\nb/c\n",
  };
  const job = { args: ["-x:y", "b/c"] };
  for (const [i, [text, out]] of Object.entries(scripts).entries()) {
    const settings = { shellrc: i % 2 ? "" : shellrc };
    assert.deepEqual(await bench.run(COMMAND, { ...job, text, settings }), { code: 0, out }, text);
  }
  const text = "using namespace System\nparam($a)\nhi; ho; $a";
  for (const shell of [COMMAND, WITH_ARGS]) {
    assert.equal((await bench.run(shell, { ...job, text, settings: { shellrc } })).out, "hi\nhi\n-x:y\n");
  }
  assert.equal((await bench.run(WITH_ARGS, { args: ["a"], text, settings: { shellrc } })).out, "hi\nhi\na\n");
});

test("a script's failure is its exit status, and a missing program is 127 under &", async () => {
  using bench = new Workbench();
  const status = async (text, prefix = "$") => (await bench.run(COMMAND, { text, prefix, args: ["a"] })).code;
  assert.deepEqual([await status("\nexit 3"), await status("\nGet-Item missing"), await status("missing", "&")], [
    3,
    1,
    127,
  ]);
});

test("pwsh runs in the right folder, or is refused", async () => {
  using bench = new Workbench();
  const text = json("(Get-Location).ProviderPath");
  for (const name of ["[a] `b $c ‘d’", ...OS === "windows" ? [] : ["*? \n:e. "]]) {
    const cwd = await bench.mkdir(name);
    assert.deepEqual(await bench.json(COMMAND, { text, cwd }), [cwd]);
  }
  for (const name of OS === "windows" ? ["a.", "a "] : ["a\\b", "caf\udce9"]) {
    await assert.rejects(bench.run(COMMAND, { text, cwd: bench.path(name) }), /cannot (enter|carry|start)/);
  }
});
