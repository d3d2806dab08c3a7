// Every command of lf r42, its completion, its history and its hooks, in lf and in dlf.

import assert from "node:assert/strict";
import { BUILTINS } from "../../src/commands/registry.ts";
import { named } from "../support/driver.ts";
import { COMPARED, sideBySide, TREE, TREE_SETUP } from "../support/versus.ts";

/** For each command, keys that use it. The screens are compared after each group of keys; `␣` is a space. */
const MOVING = {
  "down": "j 3j <down>",
  "up": "k 2k <up> 99k",
  "half-down": "<c-d> 2<c-d>",
  "half-up": "<c-u>",
  "page-down": "<c-f> <pgdn>",
  "page-up": "<c-b> <pgup>",
  "scroll-down": "<c-e> 5<c-e> 99<c-e>",
  "scroll-up": "<c-y> 99<c-y>",
  "bottom": "G 20G <end>",
  "high": "H",
  "middle": "M",
  "low": "L",
  "top": "9gg <home> gg",
  "open": "l <right> l 2h Gl gg",
  "updir": "ll h <left>",
  "cd": ":cd␣beta<enter> :cd␣../link<enter> :cd␣nothing<enter> :cd␣f9<enter> :cd␣~/top/work<enter>",
  "jump-prev": "[ [ [ :cd␣..<enter> :cd␣work<enter> 2[",
  "jump-next": "] ] 9]",
  "select": ':select␣f25<enter> :select␣Alpha/b20<enter> :select␣..<enter> :select␣""<enter> :select␣work/no<enter> ' +
    ":select␣work/.dot<enter> :select<enter> gg",
  "find": "ff fb fb fq fé",
  "find-back": "Ff",
  "find-next": "; 3;",
  "find-prev": ", 2,",
  "search": "/ 2 <enter> /nothing<enter> /1<enter>",
  "search-next": "n 4n",
  "search-back": "?b<enter> n /<esc> n",
  "search-prev": "N 3N",
  "filter": ":filter<enter> f␣!2<enter> :filter<enter> <c-u><enter> :filter␣b<enter> <esc>",
  "setfilter": ":setfilter␣f␣1<enter> :setfilter␣nothing<enter> :setfilter<enter> :setfilter␣f2<enter> G",
  "reload": "<c-r> gg",
  "mark-save": "m a l mb",
  "mark-load": "' a '' 'q 'a",
  "mark-remove": '" b "b \' <esc>',
};

const SELECTING = {
  "toggle": "␣ 2␣ :toggle␣f1␣beta/f9<enter> :toggle␣nothing<enter>",
  "invert": "v",
  "unselect": "u",
  "glob-select": ":glob-select␣f?<enter> :glob-select␣q*<enter> :glob-select<enter>",
  "glob-unselect": ":glob-unselect␣f[2-4]<enter> u",
  "visual": "V 9j",
  "visual-change": "o k o",
  "visual-accept": "V",
  "visual-unselect": "Vk :visual-unselect<enter>",
  "visual-discard": "Vj <esc>",
  "tag": ":tag␣+<enter> u :tag␣ab<enter>",
  "tag-toggle": "t t :tag-toggle␣!<enter>",
  "copy": "gg␣␣ y",
  "cut": "jd",
  "clear": "c",
  "sync": ":sync<enter>",
  "addcustominfo": ":set␣info␣custom;␣addcustominfo␣link␣here<enter> :addcustominfo␣link<enter>",
  "calcdirsize": "zsgg :calcdirsize<enter> j␣␣ :calcdirsize<enter> u",
  "echo": ':echo␣a␣␣b<enter> :echo␣"\\033[1;35mx\\033[0m␣y"<enter> <c-l> j',
  "echomsg": ":echomsg␣kept<enter>",
  "echoerr": ":echoerr␣wrong<enter>",
  "draw": ":draw<enter>",
  "redraw": "<c-l>",
  "load": ":load<enter>",
  "push": ":push␣3j:echo<lt>space>pushed<enter> <enter>",
  "source": ":source␣~/more<enter> :source␣nothing<enter>",
  "tty-write": ':tty-write␣"\\033]2;title\\007"<enter>',
  "read": ": <backspace> :nothing<enter> :set␣nothing<enter> :set␣scrolloff␣x<enter>",
  "shell-pipe": "% <esc>",
  "shell-async": "& <backspace> &true<enter>",
  "shell": "$ <esc>",
  "shell-wait": "! <esc>",
  "clearmaps": ":clearmaps<enter> j :down<enter>",
};

const PROMPTING = {
  "cmd-insert": ":one␣two/three,␣four",
  "cmd-left": "<left> <c-b>",
  "cmd-transpose": "<c-t>",
  "cmd-word-back": "<a-b> <a-b>",
  "cmd-transpose-word": "<a-t>",
  "cmd-home": "<home> <c-a>",
  "cmd-right": "<right> <c-f>",
  "cmd-delete": "<delete> <c-d>",
  "cmd-uppercase-word": "<a-u> <a-b>",
  "cmd-lowercase-word": "<a-l> <a-b>",
  "cmd-capitalize-word": "<a-c>",
  "cmd-word": "<a-f>",
  "cmd-delete-word": "<a-d>",
  "cmd-yank": "<c-y>",
  "cmd-delete-word-back": "<a-backspace>",
  "cmd-delete-end": "<c-k>",
  "cmd-delete-unix-word": "<c-w>",
  "cmd-end": "x<home> <end> <c-e>",
  "cmd-delete-back": "<backspace>",
  "cmd-delete-home": "<c-u>",
  "cmd-escape": "$ <esc>",
  "cmd-interrupt": ":x <c-c>",
  "cmd-enter": ":<enter> echo␣1<enter> :echo␣2<c-j> &true<enter> :up<enter> :up<enter> :echo␣3<enter>",
  "cmd-history-prev": ": <up> <up> <c-p> <up> <up> <esc> :e <up> <up> <esc> & <up> <esc> $ <up> <esc> /<up> <esc> " +
    "<c-p> <c-p> <c-p>",
  "cmd-history-next": "<down> <c-n> <down> <c-n> :<up><up> <down> <down> <esc>",
  "cmd-complete": [
    ":glob-<tab> u<tab> <c-u>set␣sortb<tab> <tab> c<tab> t<tab> <c-u>set␣nowrap<tab> <c-u>set␣hidden␣<tab> t<tab>",
    "<c-u>set␣info␣si<tab> :t<tab> <tab> <c-u>set␣sizeunits␣<tab> <c-u>setlocal␣<tab> b<tab> ␣dir<tab> <c-u>mine␣F2<tab>",
    "<c-u>map␣x␣half<tab> <c-u>mi<tab> <c-u>cd␣<tab> a<tab> <tab> <c-u>select␣a\\␣<tab>",
    "<c-u>select␣b<tab> <left> <end> e<tab> <tab> <c-u>toggle␣f1␣é<tab> <c-u>source␣.<tab> <c-u>echo␣f<tab> <esc>",
    "$mkfif<tab> f3<tab> <esc> /f2<tab> <c-u>al<tab> <enter> ?b<tab> <esc>",
  ].join(" "),
  "cmd-menu-complete": ":select␣f3<c-o> <c-o> <c-o> <c-o>",
  "cmd-menu-complete-back": "<c-r> <c-r>",
  "cmd-menu-accept": "<c-g> <c-u>select␣be<c-o> <c-o> <c-o>",
  "cmd-menu-discard": "<c-x> <esc>",
};

const MENU_KEYS = `cmap <c-o> cmd-menu-complete; cmap <c-r> cmd-menu-complete-back
cmap <c-g> cmd-menu-accept; cmap <c-x> cmd-menu-discard; cmd mine echo`;

/** These change the disk or end the program, and have tests of their own below. */
const APART = ["paste", "rename", "delete", "quit"];

const groupsOf = (keys) => keys.split(" ").map((group) => group.replaceAll("␣", " "));

for (const [topic, commands] of Object.entries({ MOVING, SELECTING, PROMPTING })) {
  Deno.test(`commands do what lf's do: ${topic.toLowerCase()}`, COMPARED, async () => {
    const files = { ...TREE, "../../more": "set number\ndown" };
    await using pair = await sideBySide(files, { lfrc: MENU_KEYS, setup: TREE_SETUP, width: 100, height: 20 });
    for (const keys of Object.values(commands)) await pair.press(...groupsOf(keys));
    for (const app of pair.apps) assert.equal(await app.run("quit").exit(), 0);
    for (const name of ["marks", "tags", "files"]) await pair.same((box) => box.read(`${box.data}/${name}`));
    // A command that is repeated is saved once by dlf.
    assert.ok(await pair.same(async (box) => (await box.read(`${box.data}/history`)).replace(/^(.*\n)\1+/gm, "$1")));
  });
}

Deno.test("the comparison leaves out no command of lf", () => {
  const compared = [...Object.keys({ ...MOVING, ...SELECTING, ...PROMPTING }), ...APART];
  const ofLf = [...BUILTINS.values()].filter(({ added }) => !added).map(({ name }) => name);
  assert.deepEqual(compared.sort(), ofLf.sort());
});

Deno.test("files are pasted, renamed and deleted as by lf", COMPARED, async () => {
  const lfrc = 'set timefmt ""; set dupfilefmt "%b_%n%e"';
  await using pair = await sideBySide(named("d/ a.txt b c e"), { lfrc });
  /** The questions are worded differently, and a change ends in the background. */
  const change = async (keys, names, then = "") => {
    await pair.type(keys);
    for (const { box } of pair.apps) await pair.lf.until(names, async () => (await box.names()).join(" ") === names);
    await pair.same((box) => box.tree(".."));
    await pair.retry(`:load; echo<enter>${then}`);
  };
  await change("jyp", "a.txt a_1.txt b c d e");
  await change("Gdgglp", "a.txt a_1.txt b c d");
  await pair.type("hj");
  await pair.retry("<esc>r");
  await change("x<enter>", "a_1.txt ax.txt b c d");
  await change("Gr<c-u>b<enter>Y", "a_1.txt ax.txt b c d");
  await change("r<c-u>b<enter>y", "a_1.txt ax.txt b d");
  await change(":delete<enter>Y", "a_1.txt ax.txt b d");
  await change(":delete<enter>y", "a_1.txt ax.txt d");
  await change("r<c-k><c-u>new/name<enter>y", "a_1.txt d new", "G");
  await change("r<c-k><c-u>~/memo<enter>", "d new");
  assert.equal(await pair.same((box) => box.read("../../memo")), "");
});

/** Each hook writes its name to the terminal, where it is found in order. */
const HOOKS = "pre-cd on-cd on-select on-redraw on-quit on-focus-lost".split(" ")
  .map((name) => `cmd ${name} tty-write "\\033]7778;${name}\\007"`).join("\n");

Deno.test("hooks run when lf's do, and in the same order", COMPARED, async () => {
  await using pair = await sideBySide(named("a/x a/y b/ far/down/z f"), { lfrc: HOOKS });
  const hooksOf = ({ output }) => [...output.matchAll(/\]7778;([\w-]+)/g)].map(([, name]) => name);
  const marks = new Map(pair.apps.map((app) => [app, 0]));
  /** The hooks since the last call, once they are these in both programs. */
  const ran = async (expected, arrange = (names) => names) => {
    for (const app of pair.apps) {
      const found = () => arrange(hooksOf(app).slice(marks.get(app))).join(" ");
      await app.until(`${expected} after ${pair.history.at(-1)}, not ${found()}`, () => found() === expected);
      marks.set(app, hooksOf(app).length);
    }
  };
  await ran("on-redraw on-select", (names) => names.sort());
  for (
    const [keys, expected] of [
      ["l", "pre-cd on-select on-cd"],
      ["j", "on-select"],
      ["j<c-l>", "on-redraw"],
      ["h", "pre-cd on-select on-cd"],
      ["j", "on-select"],
      ["l", "pre-cd on-cd"],
      ["h", "pre-cd on-cd"],
      [":cd .<enter>:select f<enter>", "on-select"],
      [":cd far/down<enter>", "pre-cd on-cd on-select"],
      ["[", "pre-cd on-select on-cd"],
      [":setfilter b<enter>", "on-select"],
    ]
  ) {
    await pair.press(keys);
    await ran(expected);
  }
  await pair.send("\x1b[O");
  await ran("on-focus-lost");
  for (const app of pair.apps) app.resize(60, 10);
  await ran("on-redraw", (names) => [...new Set(names)]);
  await pair.agree();
  for (const app of pair.apps) app.keys("q");
  await ran("on-quit");
});

Deno.test("on-load gets lf's arguments, once for each change", COMPARED, async () => {
  const lfrc = `cmd on-load &case "$1" in */work/*) echo "$@" >> ~/loads;; esac`;
  await using pair = await sideBySide(named("a .h"), { lfrc });
  const loads = (...lines) =>
    Promise.all(
      pair.apps.map((app) =>
        app.wrote(
          "../../loads",
          lines.map((line) => `${line.split(" ").map((name) => app.box.path(name)).join(" ")}\n`).join(""),
        )
      ),
    );
  await loads(".h a");
  await pair.type("&touch b<enter>");
  await loads(".h a", ".h a b");
  await pair.type("&true<enter>:load<enter><c-r>");
  await loads(".h a", ".h a b", ".h a b");
});

Deno.test("scripts get lf's count and mode", COMPARED, async () => {
  const lfrc = `cmd say &echo "$lf_count $lf_mode" >> ~/said
    map A say
    map B &echo "shell $lf_count" >> ~/said
    map C :say; down
    cmd listed :&echo "listed $lf_count" >> ~/said
    map D listed
    cmd called say
    map E called
    cmap <c-g> say
    cmap <c-o> cmd-menu-complete`;
  await using pair = await sideBySide(named("a1 a2"), { lfrc });
  const inPrompts = [
    ":",
    "$",
    "/",
    "r",
    "f",
    "m",
    ":select a<tab>",
    ":select a<c-o>",
    ":delete<enter>",
    ":filter<enter>",
  ];
  for (const keys of ["3A", "3B", "2C", "3D", "3E", "VA<esc>", ...inPrompts.map((keys) => `${keys}<c-g><esc>`)]) {
    await pair.type(keys);
  }
  const said = async (box) => (await box.read("../../said") ?? "").split("\n").sort();
  await pair.lf.until("every answer", async () => (await said(pair.lf.box)).length === 18);
  await pair.same(said);
});

Deno.test("commands that take the terminal leave lf's screens", COMPARED, async () => {
  await using pair = await sideBySide(named("a"), { lfrc: 'set waitmsg "Go on?"; set timefmt ""' });
  // No receipt can be asked for while a child has the terminal.
  for (const app of pair.apps) await app.keys("!echo said; touch b\r").sees(/^said\nGo on\?$/m);
  for (const app of pair.apps) await app.keys("x").sees("1/2");
  await pair.agree();
  for (const app of pair.apps) await app.keys("$rm a\r").sees("1/1");
  await pair.agree();
  // lf clears its line only after it has sent the answer, so the reply waits until that is done.
  await pair.press("%printf 'name? '; read a; until test -e ~/go; do sleep 0.01; done; echo $a.; read a<enter>", "ann");
  await pair.type("<enter>");
  for (const app of pair.apps) await app.box.write({ [`${app.box.home}/go`]: "" });
  for (const app of pair.apps) await app.sees(">ann.");
  await pair.agree();
});
