// What views add to the core, without a terminal.

import assert from "node:assert/strict";
import { editingAt } from "../../src/actions/editors.ts";
import { BUILTINS } from "../../src/commands/registry.ts";
import { REFUSED } from "../../src/commands/views.ts";
import { readPaths } from "../../src/files/path_lists.ts";
import { drive } from "../support/driver.ts";
import { fs, sandbox } from "../support/sandbox.ts";

Deno.test("a source refuses only commands that exist", () => {
  assert.deepEqual(Object.values(REFUSED).flat().filter((name) => !BUILTINS.has(name)), []);
});

Deno.test("each editor is told the line in its own way", () => {
  const cases = [
    ["nvim", "nvim +7 f"],
    ["/usr/bin/emacsclient -t", "/usr/bin/emacsclient -t +7 f"],
    ["code --wait", "code --wait -g f:7"],
    ['"C:\\Program Files\\Notepad++\\notepad++.exe"', '"C:\\Program Files\\Notepad++\\notepad++.exe" -n7 f'],
    ["ed", "ed f"],
  ];
  for (const [EDITOR, expected] of cases) {
    const { variables, file } = editingAt({ variables: { EDITOR }, file: "f" }, 7);
    assert.equal(`${variables.EDITOR} ${file}`, expected);
  }
});

Deno.test("a list of paths is read with NULs, with lines, and as PowerShell saves it", async () => {
  const utf16 = new Uint8Array(Uint16Array.from("\ufeffa b\r\né\r\n", (unit) => unit.charCodeAt(0)).buffer);
  await using box = await sandbox({ nul: "a\0b\0c\nd\0caf\udce9", lines: "\ufeffa b\r\n\r\né\n", utf16 });
  assert.deepEqual(await readPaths(fs, box.path("nul")), ["a", "b", "c\nd", "caf\udce9"]);
  for (const name of ["lines", "utf16"]) assert.deepEqual(await readPaths(fs, box.path(name)), ["a b", "é"]);
});

Deno.test("the preview pane keeps what it showed until the next preview is there", async () => {
  await using dlf = await drive({ "d/inside": "", "a": "first text", "b": "second text" });
  const show = dlf.handlers["previews.show"];
  dlf.handlers["previews.show"] = () => null;
  assert.match((await dlf.keys("j")).lines.join("\n"), /inside/);
  dlf.handlers["previews.show"] = show;
  assert.match((await dlf.keys("j")).lines.join("\n"), /second text/);
  dlf.handlers["previews.show"] = () => null;
  assert.match((await dlf.keys("k")).lines.join("\n"), /second text/);
  await dlf.dispatch((state) => ({ ...state, patience: "slow" }));
  assert.match(dlf.lines[1], /loading\.\.\.$/);
});

Deno.test("each tab has its own sides, and a number goes to a tab", async () => {
  await using dlf = await drive({ "a/": null, "b/": null });
  await dlf.run("split a; tab-new ../b");
  assert.deepEqual([dlf.cwd, dlf.state.other], ["b", null]);
  await dlf.keys("<a-1>");
  assert.deepEqual([dlf.cwd, dlf.state.other.path], ["a", dlf.box.work]);
  assert.equal((await dlf.keys("<a-3>")).message, "tab-go: there is no tab 3");
});
