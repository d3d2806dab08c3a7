import assert from "node:assert/strict";
import * as fc from "fast-check";
import { BUILTINS } from "../../src/commands/registry.ts";
import { resize } from "../../src/core/input.ts";
import { shellLaunch } from "../../src/shell/launch.ts";
import { SEEDED } from "../support/arbitrary.ts";
import { cases } from "../support/cases.ts";
import { drive, named, NUMBERED } from "../support/driver.ts";
import { fs, until } from "../support/sandbox.ts";

cases("the cursor moves as in lf", NUMBERED, [
  ["", "jj<down>k", { name: "f3" }],
  ["", "12j", { name: "f13", row: 9 }],
  ["", "<c-d><c-d><c-u>", { name: "f6" }],
  ["", "<c-f><pgdn><c-b>", { name: "f11" }],
  ["", "3<c-e>", { name: "f4", row: 0 }],
  ["", "G2<c-y>", { name: "f48", row: 9 }],
  ["", "20GH", { name: "f11" }],
  ["", "GM", { name: "f46" }],
  ["", "L", { name: "f10" }],
  ["", "<end>5gg", { name: "f5" }],
  ["", "G<home>k", { name: "f1" }],
  ["set wrapscroll", "k", { name: "f50" }],
  ["set scrolloff 3", "20jH", { name: "f18", row: 3 }],
  ["set scrolloff 99", "20j", { row: 5 }],
  ["map x push 2j", "xx", { name: "f5" }],
  ["", "3<esc>j", { name: "f2" }],
  ["", "gq", { message: "unknown mapping: gq; F1 shows the keys" }],
  ["clearmaps", "j:bot<enter>", { name: "f50" }],
]);

const TREE = named("a/b/c/ a/b/f a/x d/ .h/ file");

cases("folders are entered and left, also by keys typed ahead", TREE, [
  ["", "ll", { cwd: "a/b", name: "c" }],
  ["", "lll2h", { cwd: "a", name: "b" }],
  ["", "ljhl", { name: "x" }],
  ["", ":cd a; toggle; cd ../d<enter>", { cwd: "d", selected: "a/b" }],
  ["", ":select a/b/f<enter>", { cwd: "a/b", name: "f" }],
  ["", ":cd a/b<enter>''", { cwd: "." }],
  ["", "ll[[]", { cwd: "a" }],
  ["", "ll[:cd ../d<enter>]", { cwd: "d" }],
  ["", "lma:cd /<enter>'a", { cwd: "a" }],
  ["", "ma\"a'a", { message: "mark-load: no such mark" }],
  ["", "gh:cd $OLDPWD/d<enter>", { cwd: "d" }],
  ["", ":cd '~/../work/d'<enter>", { cwd: "d" }],
  ["", "l<c-t>lgt", { cwd: "a" }],
  ["", "j<c-t>GgTgt", { name: "file" }],
  ["", "l:tab-new ../d<enter>[<c-w>[", { cwd: "." }],
  ["", "Gl", { shells: '$OPENER "$f"' }],
  ["cmd open $mine", "G:open-file<enter>", { shells: "mine" }],
  ["cmd pre-cd &pre\ncmd on-cd &post\ncmd on-init &init", "l", { shells: "init pre post" }],
  ["cmd on-select &s\ncmd on-quit &q\ncmd on-redraw &r", "j<c-l>q", { shells: "r s s r q" }],
  ["cmd paste &p\ncmd rename &r\ncmd delete &d", "pr<space>:delete<enter>", { shells: "p r d", selected: "" }],
]);

const NAMES = named("B2 a10 a9.txt Éa ea.c b1 .dot z/");

cases("listings are sorted, hidden and filtered", NAMES, [
  ["", "", { rows: "z a9.txt a10 b1 B2 Éa ea.c" }],
  ["", "zhzr", { rows: "z ea.c Éa B2 b1 a10 a9.txt .dot" }],
  ["set sortby name; set nodirfirst; set nosortignorecase; set nosortignoredia", "", {
    rows: "B2 a10 a9.txt b1 ea.c z Éa",
  }],
  ["", "jse", { rows: "z a10 b1 B2 Éa ea.c a9.txt", name: "a9.txt" }],
  ["set hiddenfiles '*1*:!b1'", "", { rows: "z .dot a9.txt b1 B2 Éa ea.c" }],
  ["setlocal . dironly; setlocal z nodironly", "", { rows: "z" }],
  ['set sortby custom; addcustominfo b1 10; addcustominfo B2 "\\033[1m9"; setfilter b', "", { rows: "B2 b1" }],
  ["", ":setfilter a !.<enter>", { rows: "a10 Éa" }],
  ["set globfilter", ":filter *.?<enter><enter>", { rows: "ea.c" }],
  ["set filtermethod regex; set incfilter", ":filter<enter>^b\\d", { rows: "b1 B2" }],
  ["set incfilter", "j:filter<enter>b<esc>", { name: "B2", rows: "z a9.txt a10 b1 B2 Éa ea.c" }],
]);

cases("search and find follow their options", NAMES, [
  ["", "/b<enter>", { name: "b1" }],
  ["", "/b<enter>nn", { name: "b1" }],
  ["set nowrapscan", "/b<enter>nn", { name: "B2" }],
  ["", "/B<enter>", { name: "B2" }],
  ["set nosmartcase", "/B<enter>", { name: "b1" }],
  ["set noignorecase", "G?b<enter>", { name: "b1" }],
  ["", "?a<enter>nN", { name: "ea.c" }],
  ["set noignoredia", "/ea<enter>", { name: "ea.c" }],
  ["set smartdia", "5j/éa<enter>", { name: "Éa" }],
  ["set globsearch", "/*.c<enter>", { name: "ea.c" }],
  ["set searchmethod regex", "/\\d\\d<enter>", { name: "a10" }],
  ["set incsearch", "/b2", { name: "B2" }],
  ["set incsearch", "/b2<esc>", { name: "z" }],
  ["", "fb;;,", { name: "B2" }],
  ["", "Fa", { name: "a10" }],
  ["set noanchorfind", "f0", { name: "a10" }],
  ["set findlen 2", "fb2", { name: "B2" }],
  ["set findlen 0", "fa1", { name: "a10" }],
  ["", "fq", { message: "find: pattern not found: q" }],
]);

cases("files are selected", named("a b c d/e"), [
  ["", "j2<space>", { selected: "a b" }],
  ["", "<space>v", { selected: "a b c" }],
  ["", "vu", { selected: "" }],
  ["", "jj:invert-below<enter>", { selected: "b c" }],
  ["", ":toggle c d/e a<enter>", { selected: "c d/e a" }],
  ["set selmode dir", ":toggle c d/e<enter>", { selected: "c" }],
  ["", ":glob-select [a-c]; glob-unselect b<enter>", { selected: "a c" }],
  ["", "jVjokV", { selected: "d a b" }],
  ["set wrapscroll", "VkV", { selected: "c d" }],
  ["vmap x visual-unselect", "vVjx", { selected: "b c" }],
  ["nmap x toggle", "Vjx<esc>", { selected: "" }],
]);

cases("the line is edited as in readline", named("a"), [
  ["", ":ab<left>c<c-a>d<c-f><c-d><c-e><backspace>", { line: ":da|" }],
  ["", ":one two<a-b><a-b><a-f>", { line: ":one| two" }],
  ["", ":a/b c/d<c-w><a-backspace><c-y><c-y>", { line: ":a/b b |" }],
  ["", ":one two<home><a-d><c-k>x<c-y>", { line: ":x two|" }],
  ["", ":ab<c-b><c-u>", { line: ":|b" }],
  ["", ":abc<c-t><c-b><c-b><c-t>", { line: ":ca|b" }],
  ["", ":one, two<a-t>", { line: ":two, one|" }],
  ["", ":ab CD ef<c-a><a-u><a-l><a-c>", { line: ":AB cd Ef|" }],
  ["", ":$x<c-u><backspace>", { line: ":|" }],
  ["", "%<backspace><backspace>", { line: null }],
  ["", "!x<c-c>", { line: null }],
  ["cmap <c-g> cmd-insert hi\ncmap <bs>", "&<c-g><backspace>", { line: "&hi|" }],
  ["", ":up<enter>&x<enter>:<up>", { line: ":up|" }],
  ["", ":up<enter>&x<enter><c-p>", { line: "&x|" }],
  ["", ":up<enter>:down<enter>:unselect<enter>:u<c-p><c-p>", { line: ":up|" }],
  ["", ":up<enter>:u<up><down>", { line: ":u|" }],
  ["map x read-shell-wait", "x", { line: "!|" }],
]);

const MENU =
  "cmap <tab> cmd-menu-complete; cmap <backtab> cmd-menu-complete-back; cmap <c-y> cmd-menu-accept; cmap <c-e> cmd-menu-discard";

cases("completion quotes what it inserts", { ...named("one/ only ../home/dir/"), "my file": "", "new\nline$x": "" }, [
  ["", ":unsel<tab>", { line: ":unselect |" }],
  ["", ":set sortb<tab>ct<tab>", { line: ":set sortby ctime |" }],
  ["", ":map x set info size:pe<tab>", { line: ":map x set info size:perm|" }],
  ["", ":cd o<tab>", { line: ":cd one/|" }],
  ["", ":cd ~/d<tab>", { line: ":cd ~/dir/|" }],
  ["", ":up; select my<tab>", { line: ":up; select my\\ file |" }],
  ["", ":select ne<tab><enter>", { name: "new\nline$x" }],
  ["", "$gre<tab>my<tab>", { line: "$grep my\\ file |" }],
  [MENU, ":select o<tab><tab><tab><tab><backtab>", { line: ":select only|" }],
  [MENU, ":select o<tab><tab><c-y>x", { line: ":select one/x|" }],
  [MENU, ":select o<tab><tab><c-e>", { line: ":select o|" }],
]);

cases("files are made, renamed, pasted and removed", named("d/ a.txt b"), [
  ["", "jrX", { line: "rename: aX|.txt" }],
  ["", "jrX<enter>", { rows: "d aX.txt b", name: "aX.txt" }],
  ["", "j:rename b<enter>n", { rows: "d a.txt b" }],
  ["", "j:rename b<enter>yU", { rows: "d a.txt b" }],
  ["", "j:rename x/y<enter>y", { rows: "d x b" }],
  ["", "j:rename My File.txt<enter>", { rows: "d a.txt b", message: "too many words; write rename 'My File.txt'" }],
  ["", "Gyp", { rows: "d a.txt b b.~1~" }],
  ["", "G:yank<enter>P:paste-hardlink<enter>", { rows: "d a.txt b b.~1~ b.~2~" }],
  ["", "Gycp", { message: "paste: no files in clipboard" }],
  ["", ":delete<enter>", { line: "delete 'd' and all in it permanently? [y/N] |" }],
  ["", "G<space><space>ggl:toggle ../a.txt ../d; delete<enter>", {
    line: "delete 2 items (2 outside this folder) permanently? [y/N] |",
  }],
  ["", "G:delete<enter><enter>", { rows: "d a.txt b" }],
  ["", "G:delete<enter>y", { rows: "d a.txt" }],
  ["", "Ax/y<enter>anew<enter>", { rows: "d x a.txt b new", name: "new" }],
  ["", "DU<a-r>", { rows: "a.txt b", message: "Redid trash 'd'" }],
  ["", "G:compress<enter>", { rows: "d a.txt b b.zip" }],
]);

cases("a person's own commands and keys win over what dlf adds", named("a b"), [
  ["cmd trash &mine\ncmd yank &old", "D:yank<enter>", { shells: "mine old", rows: "a b" }],
  ["map Dd &long", "Dd", { shells: "long" }],
  ["cmd down &never", "j", { shells: "", name: "b" }],
  ["set shell pwsh\nmap i &own", "wi", {
    shells: "& $env:SHELL own",
  }],
  ["cmd x &mine", "<f-1>mine<enter>", { shells: "mine" }],
  ["", "<f-1>glob-sel<enter>", { line: ":glob-select |" }],
]);

cases("mistakes get a clear error and change nothing", named("a"), [
  ["", ":set scrolof 1<enter>", { message: "unknown option: scrolof; did you mean scrolloff?" }],
  ["", ":set ratios 1<enter>", { message: "ratios: `preview` needs at least two `ratios`" }],
  ["", ":setlocal . number<enter>", { message: "number cannot be set for one folder" }],
  ["", ":set shell sh -c $a<enter>w", { shells: "$SHELL" }],
  ["", ":dwon<enter>", { message: "command not found: dwon; did you mean down?" }],
  ["cmd a :a; a", ":a<enter>", { message: "commands nest more than 100 deep; does one call itself?" }],
  ["map x push x", "x", { message: "commands nest more than 100 deep; does one call itself?" }],
]);

Deno.test("shell commands see files, counts, modes, options and arguments", async () => {
  await using dlf = await drive(
    named("a b c"),
    "set user_x 1; set info size:time\ncmd run &x\nmap r with-files run ~ '~'",
    { env: { VISUAL: "v", LF_LEVEL: "2" } },
  );
  await dlf.keys("<space>Vj3r");
  const [{ file, selected, visual, args, variables }] = dlf.inputsOf("shell.run");
  const path = (name) => dlf.box.path(name);
  assert.deepEqual([file, selected, visual, args], [path("c"), [path("a")], [path("b"), path("c")], [
    dlf.box.home,
    "~",
    path("a"),
  ]]);
  const expected = {
    id: "42",
    PWD: dlf.box.work,
    OLDPWD: dlf.box.work,
    LF_LEVEL: "3",
    EDITOR: "v",
    PAGER: "less",
    SHELL: "sh",
    OPENER: "xdg-open",
    lf_user_x: "1",
    lf_info: "size:time",
    lf_hidden: "false",
    lf_flag_single: "true",
    lf_width: "80",
    lf_height: "12",
    lf_count: "3",
    lf_mode: "visual",
  };
  assert.deepEqual({ ...variables, ...expected }, variables);
});

Deno.test("on-load gets the folder's files, and focus events their hooks", async () => {
  await using dlf = await drive(
    named("a .b"),
    "set ratios 1:1\ncmd on-load &load\ncmd on-focus-gained &in\ncmd on-focus-lost &out",
  );
  await dlf.input({ kind: "focus", gained: false }, { kind: "focus", gained: true });
  assert.deepEqual([dlf.inputsOf("shell.run")[0].args, dlf.shells.slice(-2)], [
    [dlf.box.path(".b"), dlf.box.path("a")],
    [
      "out",
      "in",
    ],
  ]);
});

Deno.test("the mouse selects and opens, and pasted text is never taken for keys", async () => {
  await using dlf = await drive(named("a/x a/y b"));
  const click = (key, x, y) => dlf.input({ kind: "mouse", key, x, y });
  assert.equal((await click("<m-1>", 20, 2)).name, "b");
  assert.equal((await click("<m-up>", 20, 2)).name, "a");
  assert.deepEqual([(await click("<m-2>", 60, 2)).cwd, dlf.name, dlf.shells.length], ["a", "y", 1]);
  await dlf.input({ kind: "paste", text: "kq" }, { kind: "key", key: ":" }, { kind: "paste", text: "a\rb\r" });
  assert.deepEqual([dlf.name, dlf.line], ["y", ":a\nb|"]);
});

Deno.test("temporary marks, and the history when it is off, are not saved", async () => {
  await using dlf = await drive(named("a"), "set tempmarks t; set nohistory");
  await dlf.keys("mtmk:up<enter>");
  assert.deepEqual([await dlf.box.read(`${dlf.box.data}/marks`), await dlf.box.read(`${dlf.box.data}/history`)], [
    `k:${dlf.box.work}\n`,
    null,
  ]);
});

Deno.test("configs source beside themselves, load their system's file, and survive errors and loops", async () => {
  const files = {
    "../home/.config/lf/more/a": "source b\nsource ../lfrc",
    "../home/.config/lf/more/b": "set tabstop 3",
    "../home/.config/lf/lfrc.linux": "set scrolloff 2",
    "../home/.config/lf/lfrc.darwin": "set hidden",
  };
  await using dlf = await drive(files, "set nosuch\nsource more/a\nset scrolloff 1\nup");
  assert.deepEqual([dlf.state.options.tabstop, dlf.state.options.scrolloff, dlf.state.options.hidden], [3, 2, false]);
  assert.match(dlf.message, /lfrc:1:1: unknown option: nosuch \(and 1 more/);
  assert.match(dlf.state.messages[1], /would loop/);
});

Deno.test("load notices changes and drops vanished selections, and size and time sort", async () => {
  await using dlf = await drive({ a: "123", b: "1", c: "12" }, "set nopreview");
  await dlf.keys("vss");
  assert.deepEqual(dlf.rows, ["b", "c", "a"]);
  await dlf.box.sh("rm b; touch -d @1 c; touch -m -d @2 a; touch -a -d @0 a");
  await dlf.run("load; set sortby time");
  assert.deepEqual([dlf.rows, dlf.selected], [["c", "a"], ["a", "c"]]);
  assert.deepEqual((await dlf.keys("sa")).rows, ["a", "c"]);
});

Deno.test("the folder and preview caches are bounded", async () => {
  await using dlf = await drive(Object.fromEntries(Array.from({ length: 2100 }, (_, i) => [`d${i}/f`, "x"])));
  for (let i = 0; i < 2100; i++) await dlf.run(`cd ${dlf.box.path(`d${i}`)}`);
  const folders = dlf.state.folders.entries();
  assert.ok(
    folders.length <= 2010 && folders.filter(([, folder]) => folder.contents).length <= 70 &&
      dlf.state.previews.size <= 201,
  );
});

Deno.test("a filter that a new filtermethod cannot read can be taken off", async () => {
  await using dlf = await drive(named("a [b"));
  await dlf.run("setfilter [").then(() => dlf.run("set filtermethod glob"));
  assert.match(dlf.message, /unfinished pattern/);
  assert.deepEqual((await dlf.run("setfilter")).rows, ["[b", "a"]);
});

Deno.test("birth and change times sort, and sync reads what a script stored", async () => {
  await using dlf = await drive(named("b"), "set nopreview");
  const { box } = dlf;
  const later = (name, than, script) =>
    until("a later time", async () => {
      await box.sh(script);
      return (await fs.stat(box.path(name), true)).ctime > (await fs.stat(box.path(than), true)).ctime;
    });
  await later("a", "b", "rm -f a; touch a");
  await later("b", "a", "chmod 600 b");
  await box.write({ [`${box.data}/tags`]: `${box.path("a")}:!\n` });
  assert.deepEqual([(await dlf.keys("<c-r>sb")).rows, (await dlf.keys("sc")).rows], [["b", "a"], ["a", "b"]]);
  assert.match((await dlf.run("sync; draw")).lines[1], /!a/);
});

Deno.test("shell options reach the job, with ~ expanded in shellopts", async () => {
  await using dlf = await drive(
    named("a b"),
    "set shellcmd bash; set shellflag -ic; set filesep :\nset shellopts '--init-file':'~/.bashrc':'-eu'",
  );
  const { argv, env } = shellLaunch((await dlf.keys("vw")).inputsOf("shell.run")[0], {
    os: "linux",
    env: {},
    spillPath: "",
  });
  assert.deepEqual([argv, env.fs], [
    ["bash", "--init-file", `${dlf.box.home}/.bashrc`, "-eu", "-ic", "$SHELL", "--"],
    `${dlf.box.path("a")}:${dlf.box.path("b")}`,
  ]);
});

Deno.test("no sequence of keys, commands and sizes breaks the core", async () => {
  const settings = [
    "hidden!",
    "nopreview",
    "ratios 1",
    "preview",
    "ratios 1:1:1:1",
    "drawbox!",
    "scrolloff 9",
    "wrapscroll",
    "incfilter",
    "incsearch",
    "dironly!",
    "globfilter",
    "searchmethod regex",
    "findlen 0",
  ];
  const action = fc.oneof(
    {
      weight: 3,
      arbitrary: fc.constantFrom(
        ..."jklhvVoufF/?;nN:ram'tgzGJKW3[]*(",
        "<space>",
        "<esc>",
        "<enter>",
        "<tab>",
        "<up>",
        "<backspace>",
        "<c-t>",
        "<c-w>",
      ).map((key) => (dlf) => dlf.keys(key)),
    },
    fc.constantFrom(...BUILTINS.keys(), ...settings.map((setting) => `set ${setting}`)).map((text) => (dlf) =>
      dlf.run(text)
    ),
    fc.tuple(fc.integer({ min: 1, max: 50 }), fc.integer({ min: 1, max: 9 })).map((size) => (dlf) =>
      dlf.dispatch((state) => resize(state, ...size))
    ),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(action, { minLength: 150, maxLength: 150 }), async (actions) => {
      await using dlf = await drive(named("d/e/f d/.g empty/ a b.c 日本"));
      // Random keys may wander anywhere, so nothing that they ask for is carried out.
      const refuse = () => Promise.reject(new Error("refused"));
      Object.assign(
        dlf.handlers,
        Object.fromEntries(
          [
            "tasks.run",
            "tasks.beginEdit",
            "terminal.exit",
            "shell.explain",
            "folders.size",
            "folders.homeOf",
          ].map((kind) => [kind, refuse]),
        ),
      );
      // Views need threads, which the driver lacks.
      const read = dlf.handlers["folders.read"];
      dlf.handlers["folders.read"] = (request) => request.source ? refuse() : read(request);
      for (const act of actions) {
        assert.equal((await act(dlf)).lines.length, dlf.state.height);
        assert.doesNotMatch(dlf.message, /undefined|null|is not a function|Invalid (array|count)/);
        dlf.state = { ...dlf.state, phase: "running" };
      }
    }),
    { ...SEEDED, numRuns: 40, endOnFailure: true },
  );
});
