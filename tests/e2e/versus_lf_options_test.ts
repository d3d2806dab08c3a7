// Whole screens of lf r42 and of dlf, with their colours, under every option that changes them.

import assert from "node:assert/strict";
import { OPTIONS } from "../../src/state/options.ts";
import { COMPARED, sideBySide, TREE, TREE_SETUP } from "../support/versus.ts";

/** Shows a selected, a copied, a tagged and a visual row, custom info, and marks in the parent and the preview. */
const MARKED = [
  ':addcustominfo beta "\\033[35mnote"; addcustominfo f1 b; addcustominfo f2 a<enter>',
  ":select Alpha/b2<enter>",
  "t<space>Vj",
  "2hVkjl",
  "gg",
  "jj<space>t",
  "ut<space>ty<space>",
  "Vj",
  "V",
  "gg",
];

/** The settings of each test. A step that begins with `>` is keys. */
const STEPS = {
  "columns": [
    "number, relativenumber, nonumber, >3j, numberfmt %s|, number, numberfmt \\033[1;32m, >gg",
    'numbercursorfmt \\033[7m, numbercursorfmt "<%s", nonumber, norelativenumber',
    "ratios 1:6:1, info custom, info size:custom:perm, >j, >k, ratios 1:2:3, info size, sizeunits decimal, >G, >gg, dircounts, nodircounts, info time, ratios 1:6:1, info size:time:perm",
    "info user:group, info atime, infotimefmtold 2006-01-02, infotimefmtnew 15:04, info time, infotimefmtold Jan",
    ">j, ratios 1:1:1, info size:time, icons, info, mergeindicators, >j, >j, >k",
  ],
  "styles": [
    'cursoractivefmt \\033[1;44m, cursoractivefmt "", cursoractivefmt >%s, cursoractivefmt \\033[7m%s\\033[0m<, >j, >k',
    "cursorparentfmt \\033[7;2m, cursorparentfmt *%s, cursorpreviewfmt \\033[38;5;200m, cursorpreviewfmt -%s",
    'cursorpreviewfmt "", cursoractivefmt \\033[48;2;10;20;30m, tagfmt \\033[31m+, tagfmt \\033[4m%s\\033[0m, tagfmt ""',
    'selectfmt \\033[42m, copyfmt \\033[43m, visualfmt \\033[44m, >d, cutfmt \\033[41m, cutfmt "", >jjj, icons',
    "errorfmt \\033[1;31mE:%s, >:echoerr one<enter>, errorfmt \\033[4m, >:echoerr two<enter>",
    "menufmt \\033[33m, menuheaderfmt \\033[4;36m, menuselectfmt \\033[45m, >:select f1<tab>, ><esc>",
    ">:cmap <lt>c-o> cmd-menu-complete<enter>, >:select f2<c-o><c-o><c-o>, ><esc>, tabstop 3, >:select f<tab>, ><esc>",
    ">:select Éclair<enter>, tabstop 5, >:clearmaps; map ab up; map acd :down; top<enter>, >a, ><esc>, noshowbinds, >a",
  ],
  "panes": [
    "drawbox, borderfmt \\033[34m, borderstyle roundbox, borderstyle outline, borderstyle roundoutline",
    "borderstyle separators, ratios 1:1:1:1, nopreview, ratios 1, borderstyle box, nodrawbox, ratios 3:1, preview",
    "ratios 1:2:3, >G, truncatechar …, truncatepct 50, truncatepct 0, >gg, ratios 20:3:20, ratios 20:4:20, ratios 9:3:9",
    "truncatepct 100, ratios 1:2:3, >jj, mergeindicators, >l, >h, nomergeindicators, >gg",
    "previewer ~/show, >:select f3<enter>, >gg, dirpreviews, >:reload<enter>",
  ],
  "order": [
    ">l<esc>2h<esc>l, hidden, hiddenfiles f1*:!f12, nohidden, hiddenfiles ~/top/work/b*, hiddenfiles .*, dironly, nodironly, nodirfirst",
    "reverse, sortby name, nosortignorecase, >G, nosortignoredia, noreverse, sortby ext, sortby time, sortby atime",
    "sortby natural, sortby size, >gg, dirfirst, sortby custom, sortby natural",
  ],
  "matching": [
    ">/ECL<enter>, nosmartcase, >n, >gg, noignorecase, >/alpha<enter>, >/ecl<enter>, ignorecase, noignoredia, >n, >gg",
    "ignoredia, smartdia, >/ál<enter>, searchmethod glob, >/f?5<enter>, searchmethod regex, >/^f.$<enter>, >n",
    "nowrapscan, >G, >n, >gg, noanchorfind, >f2, findlen 2, >f1, >5, findlen 0, >f2, >7, >fé",
    "filtermethod glob, >:setfilter f*1 '!f2?'<enter>, filtermethod regex, >:setfilter [ab]$<enter>, >:setfilter<enter>",
    "filtermethod text, >gg, incfilter, >:filter<enter>, >f, >2, ><backspace>, ><enter>, >:filter<enter>, >7, ><esc>",
    "searchmethod text, wrapscan, incsearch, >/, >2, >5, ><backspace>, ><esc>, >?3, ><enter>, >n",
    "scrolloff 4, >j, wrapscroll, >G, >j, selmode dir",
  ],
  "bars": [
    "promptfmt %u:%w:%f, promptfmt \\033[44m%d%S%F%f, >:setfilter a '!b'<enter>, promptfmt %S%f:%w",
    `promptfmt ${"x".repeat(68)}%w, promptfmt ${"x".repeat(71)}%d, >:setfilter<enter>, timefmt 2006-01-02T15h04`,
    "rulerfmt %a|%p|%m|%c|%s|%v|%f|%i/%t|%h|%P|%{lf_sortby}|%{lf_user_x}|%{lf_tagfmt}, >j, user_x here, >5, >j, >V, >G",
    "statfmt %M|%m|%p|%c|%u|%g|%s|%S|%t|->%l, >j, >V, >:select link<enter>, >:echo hello<enter>",
  ],
};

/** The options that no screen shows. Their values, like all others, are compared as scripts see them. */
const UNSEEN = "autoquit cleaner dupfilefmt filesep history ifs mouse period preload preserve rulerfile shell " +
  "shellflag shellopts tempmarks terminalcursor waitmsg watch";

function keysOf(step) {
  if (step.startsWith(">")) return step.slice(1);
  const [name, value] = step.split(" ");
  const quoted = value === undefined || value.startsWith('"') ? value : `"${value}"`;
  return `:set ${name} ${quoted?.replaceAll("<", "<lt>") ?? ""}<enter>`;
}

for (const [topic, lines] of Object.entries(STEPS)) {
  Deno.test(`screens are lf's under the options of ${topic}`, COMPARED, async () => {
    const show = `#!/bin/sh\nprintf '\\033[1;32m%s\\n%s\\033[0m\\t%s\\n' "\${1##*/}" "$2 $3 $4 $5" "$6"`;
    await using pair = await sideBySide({ ...TREE, "../../show": show }, { setup: TREE_SETUP });
    await pair.press(...MARKED);
    for (const step of lines.join(", ").split(", ")) {
      // lf answers these two with a notice that they are deprecated.
      await pair.press(keysOf(step) + (/^(ruler|stat)fmt/.test(step) ? ":echo<enter>" : ""));
    }
  });
}

Deno.test("the comparison of screens leaves out no option of lf", () => {
  const words = new Set([...Object.values(STEPS).flat().join(" ").split(/[ ,]+/), ...UNSEEN.split(" ")]);
  const missing = Object.keys(OPTIONS).filter((name) =>
    !OPTIONS[name].added && !words.has(name) && !words.has(`no${name}`)
  );
  assert.deepEqual(missing, []);
});

const TEMPLATES = [
  '{{define "n"}}<{{.}}>{{end}}{{template "n" .Index}}{{block "b" .Stat}}{{.Name}}{{$.Size}}{{end}}{{template "n"}}',
  "{{range $i, $p := .Select}}{{if eq $i 0}}{{continue}}{{end}}{{if gt $i 1}}{{break}}{{end}}{{$i}}{{len $p}}{{end}}",
  "{{range 3}}{{.}}{{else}}no{{end}}{{range .Cut}}x{{else}}none{{end}}{{range $k, $v := .UserOptions}}{{$k}}={{$v}} {{end}}",
  `{{html "<a href='x'>&"}} {{js "a'b\\"<=\\n"}} {{urlquery "a b/é" 1}} {{print 1 2 "a" 3}} {{println "x" 1}}|`,
  '{{printf "%+d|%05d|%-4d|%x|%#o|%c|%q|%U|%8.3f|%e|%t" 1 -42 7 255 8 233 97 233 3.14159 1234.5 true}}',
  '{{printf "%q|%x|%.2s|%5s|%-5s|%*d|%[1]s|%T" "a\\tb" "hi" "éab" "é" "b" 3 1}}|{{printf "%v %s" .Filter .Filter}}',
  '{{printf "%d %s" "a" 1}} {{printf "%d"}} {{printf "" 1}} {{0x1f}} {{010}} {{1_000}} {{1.50}} {{\'a\'}} {{`raw\\n`}}',
  '{{len "é"}} {{index "abc" 1}} {{slice "abcdef" 1 3}} {{index .UserOptions "a"}}|{{index .UserOptions "no"}}|{{.UserOptions.no}}',
  "{{and 0 (index .Cut 5)}} {{or 2 (index .Cut 5)}} {{not .Cut}} {{eq 1 2 1}} {{lt 1.5 2.5}} {{.UserOptions}} {{le `a` `b`}}",
  "{{$x := 1}}{{if true}}{{$x = 2}}{{$y := 3}}{{end}}{{$x}} {{- /* note */ -}} {{with .Cut}}a{{else with .Mode}}{{.}}{{end}}",
  "{{with .Stat}}{{.Extension}}|{{.DirSize}}|{{.DirCount}}|{{.Permissions}}|{{.ModTime}}|{{.LinkCount}}|{{.User}}{{end}}",
  "{{.Index}}/{{.Total}} {{.Hidden}} {{.All}}{{.SPACER}}{{.LinePercentage}}{{.SPACER}}{{.ScrollPercentage}}{{.SPACER}}x",
  '{{env "USER" | upper}} {{humanize 1048500}} {{humanize 102349}} {{substr "héllo" 1 3}} {{lower "AB"}} {{.Options.ratios}}',
  ...[
    "{{break}}",
    "{{$no}}",
    '{{template "no"}}',
    "{{index .Cut 0}}",
    '{{eq 1 "a"}}',
    "{{call .Index}}",
    "{{.Index.X}}",
  ],
  '{{define "a"}}{{template "a"}}{{end}}{{len 1}}',
];

Deno.test("screens are lf's at any size", COMPARED, async () => {
  await using pair = await sideBySide(TREE, { lfrc: "set info size", setup: TREE_SETUP });
  for (const [width, height] of [[80, 5], [30, 8], [20, 3], [12, 4], [120, 30]]) {
    await pair.press("gg15j", ":echo a line that is too long for some of the screens");
    await pair.resize(width, height);
    await pair.press("<esc>k", "G");
  }
});

Deno.test("the mouse does what lf's does, in lists that fit the screen", COMPARED, async () => {
  await using pair = await sideBySide({ "d/x": "", "d/y": "", "e": "", "f": "" }, { lfrc: "set mouse" });
  for (const event of ["0;20;3", "65;20;5", "64;20;5", "0;20;2", "0;60;3", "0;3;3", "2;20;4", "2;20;2"]) {
    pair.history.push(event);
    await pair.send(`\x1b[<${event}M\x1b[<${event}m`);
    await pair.agree();
  }
});

Deno.test("ruler templates give what Go's give", COMPARED, async () => {
  const files = Object.fromEntries(TEMPLATES.map((text, i) => [`../../ruler${i}`, text]));
  await using pair = await sideBySide({ ...TREE, ...files }, { lfrc: "set user_b 2; set user_a 1", width: 100 });
  await pair.press("4<space>5j");
  await pair.run(...TEMPLATES.map((_, i) => `set rulerfile ~/ruler${i}`));
});

Deno.test("scripts see lf's variables with lf's values", COMPARED, async () => {
  await using pair = await sideBySide(TREE, { lfrc: "map x &env -0 > ~/part; mv ~/part ~/env" });
  await pair.press("<space><space>Vjx");
  const [theirs, ours] = await Promise.all(pair.apps.map(async (app) => {
    const text = await app.until("the variables", () => app.box.read("../../env"));
    return new Map(text.replaceAll(app.box.root, "ROOT").split("\0").map((line) => line.split(/=(.*)/s, 2)));
  }));
  const own = ["id", "lf", "PATH", "DENO_DIR"];
  const differing = [...theirs].filter(([name, value]) => !own.includes(name) && ours.get(name) !== value);
  assert.deepEqual(differing.map(([name, value]) => [name, value, ours.get(name)]), []);
});

Deno.test("colours and icons are chosen as lf chooses them", COMPARED, async () => {
  const files = {
    ...Object.fromEntries(
      "a.TXT a.tar.gz README README.md Makefile .rc uid gid ow/x st/x named/x".split(" ").map((name) => [name, ""]),
    ),
    "broken": { link: "nothing" },
    "to folder": { link: "named" },
    "to text": { link: "a.TXT" },
    "../../.config/lf/colors": "*.txt 33\n*.gz 1;31\nREADME* 4\n*Makefile 35\nnamed/ 42\n~/top/work/.rc 7\nor 9",
    "../../.config/lf/icons": "*.txt T 36\nREADME* R\nnamed/ 語\nfi\n*.md M 1;35",
  };
  const setup = "mkfifo pipe; touch -d 2020-01-01 pipe; chmod u+s uid; chmod g+s gid; chmod o+w ow; chmod +t st";
  for (const env of [{ LSCOLORS: "GxfxcxdxBxegedabagacad" }, { LS_COLORS: "ln=target:tw=45", LF_ICONS: "ln=target" }]) {
    await using pair = await sideBySide(files, {
      lfrc: "set icons; set hidden; set nopreview",
      setup,
      env,
      height: 20,
    });
    await pair.press(..."j".repeat(15));
  }
});
