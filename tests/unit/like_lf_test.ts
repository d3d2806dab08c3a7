// What lf r42 does, as the comparisons in tests/e2e have shown it, for when that release is not at hand.

import assert from "node:assert/strict";
import { humanize } from "../../src/text/format.ts";
import { cases } from "../support/cases.ts";
import { drive, named, NUMBERED } from "../support/driver.ts";
import { fs } from "../support/sandbox.ts";

cases("lists scroll as lf's", NUMBERED, [
  ["", "3j:select f30<enter>", { name: "f30", row: 3 }],
  ["", "3j:select f49<enter>", { name: "f49", row: 8 }],
  ["set scrolloff 5", "<c-e>", { name: "f2", row: 0 }],
  ["set scrolloff 3", "G<c-y>", { name: "f49", row: 9 }],
  ["", "20jzr", { name: "f21", row: 9 }],
  ["", "20j<c-r>", { name: "f21", row: 0 }],
  ["set wrapscroll", "G99G", { name: "f1" }],
  ["", "GV/f2<enter>V", { selected: "f50 f1 f2" }],
]);

const TREE = named("a/1 a/2 a/3 b/1 b/2 b/3 file");

cases("cursors in other folders go through a change of order as lf's", TREE, [
  ["", ["j", "zr", "jl"], { cwd: "a", name: "3" }],
  ["", ["zr", "l"], { cwd: "a", name: "1" }],
  ["", ["lj", "j", "h", "j", "<c-r>", "kl"], { cwd: "a", name: "1" }],
]);

cases("prompts behave as lf's", TREE, [
  ["", "G:delete<enter>Y", { rows: "a b file" }],
  ["", ':select ""<enter>', { cwd: ".", message: "select: the path is empty" }],
  ["", ":setfilter f<enter><c-r>", { rows: "a b file", name: "file" }],
  ["", "/FI<tab>", { line: "/file|" }],
  ["", "?a<tab>", { line: "?a|" }],
  ["", ":set hidden t<tab>", { line: ":set hidden true |" }],
  ["", ":set info size:s<tab>", { line: ":set info size:s|" }],
  ["", ":set info size<tab>", { line: ":set info size |" }],
  ["", "&x<enter>:<up>", { line: ":|" }],
  ["", "&x<enter>:up<enter><c-p><c-p><c-n>", { line: ":up|" }],
  ["", "&x<enter><c-p><c-n>", { line: null }],
  ["", ":a --<left><left><a-f>", { line: ":a |--" }],
  ["", ":--<a-b>", { line: ":--|" }],
  ["", ":one two three<a-b><a-t>", { line: ":one three two|" }],
  ["set findlen 2", "fx<backspace>fi", { name: "file" }],
  ["", "fa", { message: "find: pattern not found: a" }],
  ["set incsearch", "/b<esc>n", { name: "b" }],
  ["set incfilter; cmap <right> open", ":filter<enter>b<right><backspace>2<enter>", { cwd: "b", rows: "2" }],
  ["set incfilter; cmap <right> open", ":filter<enter>b<right><esc>h", { rows: "a b file" }],
]);

const HOOKS = "cmd pre-cd &pre\ncmd on-cd &cd\ncmd on-select &select\n";

cases("hooks run in lf's order", named("a/x empty/ far/down/z"), [
  ["cmd on-redraw &redraw", "", { shells: "redraw" }],
  [HOOKS, "l", { shells: "select pre select cd" }],
  [HOOKS, "jlh", { shells: "select select pre cd pre cd" }],
  [HOOKS, ":cd far/down<enter>", { shells: "select pre cd select" }],
]);

Deno.test("only a command that is called with a count sees it", async () => {
  const lfrc = "cmd say &say\nmap A say\nmap B &shell\nmap C :say; down\ncmd via say\nmap E via";
  await using dlf = await drive(named("a"), lfrc);
  await dlf.keys("3A3B2C3E");
  assert.deepEqual(dlf.inputsOf("shell.run").map(({ variables }) => variables.lf_count), ["3", "1", "1", "1", "1"]);
});

Deno.test("on-load runs once for each change, whatever it does itself", async () => {
  for (const more of ["", "; load", "; reload"]) {
    await using dlf = await drive(named("a"), `set ratios 1:1\ncmd say &say\ncmd on-load :say${more}`);
    assert.equal(dlf.shells.length, 1);
    await dlf.box.sh("touch b");
    await dlf.run("load");
    await dlf.run("load");
    assert.equal(dlf.shells.length, 2);
    assert.equal((await dlf.keys("<c-r>")).shells.length, 3);
  }
});

Deno.test("on-load runs once for a change that falls between a folder's stat and its listing", async () => {
  for (const change of ["touch b", "rm a", "mv a c", "mv a longer"]) {
    await using dlf = await drive(named("a z"), "set ratios 1:1\ncmd on-load &say");
    const { list } = fs;
    using restore = new DisposableStack();
    restore.defer(() => fs.list = list);
    fs.list = async (path, ...rest) => {
      if (path === dlf.box.work) {
        restore.dispose();
        // The clock of a file system is coarse, so the folder is given a time that surely differs.
        await dlf.box.sh(`${change}; touch -d @1000 .`);
      }
      return await list.call(fs, path, ...rest);
    };
    await dlf.run("load");
    assert.equal(dlf.shells.length, 2, change);
    await dlf.run("load");
    assert.equal(dlf.shells.length, 2, change);
  }
});

Deno.test("rows are drawn as lf draws them", async () => {
  const rowsWith = async (lfrc, keys = "") => {
    await using dlf = await drive(named("a b"), `set nopreview; set ratios 1; ${lfrc}`);
    return (await dlf.keys(keys)).lines.slice(1, 3);
  };
  assert.deepEqual(await rowsWith('set number; set numberfmt "%s|"'), ["1| a", "2| b"]);
  assert.deepEqual(await rowsWith('set cursoractivefmt ">%s"'), [" >>a", "  b"]);
  assert.deepEqual(await rowsWith('set tagfmt "\\033[31m+"', "tj"), [" +a", "  b"]);
  assert.deepEqual(await rowsWith("set relativenumber"), ["0  a", "1  b"]);
  assert.deepEqual(await rowsWith("set relativenumber; set number"), ["1   a", " 1  b"]);
  assert.match((await rowsWith("set info time; set infotimefmtnew 2006; set infotimefmtold 2006"))[1], /b +\d{4}$/);
});

Deno.test("a visual range shows in the parent pane", async () => {
  await using dlf = await drive(named("first/x second/y"));
  await dlf.keys("Vjl");
  assert.equal(dlf.styleAt("first", -2), "7;36");
});

Deno.test("sizes are rounded as lf rounds them", () => {
  assert.deepEqual([1048063, 1048064, 102348, 102349].map((size) => humanize(size)), [
    "1023K",
    "1.0M",
    "99.9K",
    "100K",
  ]);
  assert.equal(humanize(1150, "decimal"), "1.2K");
});
