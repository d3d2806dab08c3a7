// Real cmd and Git Bash. The tests in this folder run on Windows Deno, and need no terminal.

import assert from "node:assert/strict";
import * as fc from "fast-check";
import { anyText, SEEDED } from "../support/arbitrary.ts";
import { hasProgram, Workbench } from "../support/real_shells.ts";

const texts = fc.sample(anyText, { ...SEEDED, numRuns: 240 }).filter((text) => text.isWellFormed());
const AWKWARD = [
  "R&mark",
  "100%OS%.txt",
  "%1",
  "%%x",
  "!PATH!",
  'a"b',
  '"&echo x',
  "e\\",
  "",
  " ",
  "\\\\srv\\a",
  "@x",
  "*",
];

/** Lists that fit on cmd's line. */
function lists(fits) {
  const all = [...AWKWARD, ...texts].filter(fits);
  return Array.from({ length: Math.ceil(all.length / 60) }, (_, i) => all.slice(60 * i, 60 * i + 60));
}

Deno.test("any list arrives unchanged in cmd by every route", async () => {
  using bench = new Workbench();
  for (const args of lists((text) => !/[\r\n]/.test(text))) {
    for (const shell of ["cmd", "cmd /c $c $a", `'cmd /c "%c %a"'`]) {
      assert.deepEqual(await bench.json(shell, { text: "lf", args }), args, shell);
    }
  }
  // No name holds a quote.
  for (const selected of lists((text) => !/["\r\n]|\\$/.test(text))) {
    for (const text of ["lf %fx%", "%lf% %lf_quoted_fs%"]) {
      assert.deepEqual(await bench.json("cmd", { text, selected }), selected, text);
    }
  }
});

Deno.test("a batch file goes on after lf, and has its status", async () => {
  using bench = new Workbench();
  bench.write("go.cmd", "@lf a\r\n@echo after %errorlevel%\r\n");
  assert.deepEqual(await bench.run("cmd", { text: ".\\go.cmd" }), { code: 0, out: '["a"]\nafter 0\n' });
});

Deno.test("shellrc runs first in cmd, and a name that Windows would shorten is refused as the folder", async () => {
  using bench = new Workbench();
  const shellrc = bench.write("my rc.cmd", "@set GREETING=hi\r\n");
  assert.equal((await bench.run("cmd", { text: "set GREETING", settings: { shellrc } })).out, "GREETING=hi\n");
  await bench.mkdir("a");
  await assert.rejects(bench.run("cmd", { text: "cd", cwd: bench.path("a.") }), /ends in a dot/);
});

Deno.test("any list arrives unchanged in Git Bash", { ignore: !await hasProgram("cygpath") }, async () => {
  using bench = new Workbench();
  const run = async (text, given) =>
    (await bench.run("bash -c $c -- $a", { text, ...given })).out.split("\0").slice(0, -1);
  const print = String.raw`printf '%s\0' "$@"`;
  for (
    const list of [
      ["plain", `two * 'wo"rds\n`, "C:\\a"],
      [...AWKWARD, ...texts].filter((text) => !text.includes("\r")),
    ]
  ) {
    assert.deepEqual(await run(print, { args: list }), list);
    assert.deepEqual(await run(`eval "set -- $lf_quoted_fs"; ${print}`, { selected: list }), list);
  }
  assert.deepEqual(await run(String.raw`printf '%s\0' 'a\\b' "c\\" \" x\\`, {}), ["a\\\\b", "c\\", '"', "x\\"]);
  assert.deepEqual(await bench.json("bash", { text: 'lf "$@"', args: AWKWARD }), AWKWARD);
});
