// EDITOR and its kin, in the real shells of any system.

import assert from "node:assert/strict";
import { OS } from "../../src/platform/runtime.ts";
import { ALL_ARGUMENTS, stockCommand } from "../../src/shell/defaults.ts";
import { dialectOf } from "../../src/shell/template.ts";
import { hasProgram, Workbench } from "../support/real_shells.ts";

const WINDOWS = OS === "windows";
const SHELLS = {
  pwsh: "pwsh -NoProfile -Command $c $a",
  ...WINDOWS ? { cmd: "cmd" } : { sh: "sh", bash: "bash", zsh: "zsh", fish: "fish --no-config -c $c $a", nu: "nu" },
};

for (const [program, shell] of Object.entries(SHELLS)) {
  Deno.test(`EDITOR is a command in ${program}`, { ignore: !await hasProgram(program) }, async () => {
    using bench = new Workbench();
    await bench.mkdir("Program Files (x86)");
    // On Windows it is a batch file, as VS Code's `code` is.
    const editor = WINDOWS
      ? bench.write("Program Files (x86)\\ed.cmd", "@lf %*\r\n")
      : bench.write("Program Files (x86)/ed", '#!/bin/sh\nexec lf "$@"\n');
    const context = { dialect: dialectOf([program]), os: OS, startOpens: false };
    const file = bench.path(WINDOWS ? "R&mark%OS%'c'" : "*");
    const values = {
      [editor]: [],
      [`${editor} -w`]: ["-w"],
      [`"${editor}" "two words"`]: ["two words"],
      "lf -w --x:y": ["-w", "--x:y"],
      ...WINDOWS ? {} : { "A=1 lf ~/x 'a  b'": [bench.path("x"), "a  b"] },
    };
    for (const [EDITOR, flags] of Object.entries(values)) {
      const job = { ...stockCommand("edit", context), file, variables: { EDITOR }, settings: { ifs: "\nl" } };
      assert.deepEqual(await bench.json(shell, job), [...flags, file], EDITOR);
    }
    for (const EDITOR of ["lf", editor]) {
      const args = [file, bench.path("a $b 'c'")];
      const job = { ...stockCommand("edit", context, ALL_ARGUMENTS), args, variables: { EDITOR } };
      assert.deepEqual(await bench.json(shell, job), args, EDITOR);
    }
  });

  if (program === "cmd") continue;
  Deno.test(
    `a missing program has status 127 under & in ${program}`,
    { ignore: !await hasProgram(program) },
    async () => {
      using bench = new Workbench();
      const status = async (text) => (await bench.run(shell, { prefix: "&", text })).code;
      assert.deepEqual([await status("no-such-program x"), await status("lf # fine"), await status("exit 3")], [
        127,
        0,
        3,
      ]);
    },
  );
}
