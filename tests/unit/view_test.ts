import assert from "node:assert/strict";
import { resize } from "../../src/core/input.ts";
import { formatTime } from "../../src/text/time_layout.ts";
import { drive, named, NUMBERED } from "../support/driver.ts";

const ONE_PANE = "set nopreview; set ratios 1\n";
const narrow = { width: 24, height: 6 };

Deno.test("the screen has lf's prompt, three panes and status line", async () => {
  await using dlf = await drive({ "d/f": "a\tb\n\x1b[31mred" }, "set tabstop 4; set timefmt T");
  await dlf.keys("ly");
  assert.equal(dlf.lines[0], `ann@box:${dlf.box.work}/d/f`);
  assert.deepEqual(dlf.lines.slice(1, 3), [`${"  d".padEnd(14)}${"  f".padEnd(27)}a   b`, `${" ".repeat(41)}red`]);
  assert.match(dlf.lines.at(-1), /^-rw-r--r-- 1 \S+ \S+ {3}12B T +1 {3}1\/1$/);
  assert.deepEqual([dlf.styleAt("red"), dlf.styleAt("  d", 2), dlf.styleAt("  f")], ["31", "1;7;34", "7;33"]);
});

Deno.test("options shape the rows", async () => {
  const files = { "d/x": "", "very_long_filename_indeed.txt": "x".repeat(2000) };
  const cases = {
    "": ["  d", "  very_long_filena~.txt"],
    "set truncatepct 50; set truncatechar …": ["  d", "  very_lon…e_indeed.txt"],
    "set info size": ["  d                   -", "  very_long_~.txt  2.0K"],
    "set info size; set dircounts; set sizeunits decimal": ["  d                   1", "  very_long_~.txt  2.0K"],
    "set info custom; addcustominfo d hi": ["  d                  hi", "  very_long_fil~.txt"],
    "set number": ["1  d", "2  very_long_filen~.txt"],
    "set relativenumber": ["0  d", "1  very_long_filen~.txt"],
    "set icons; tag x": [" xd d", "  - very_long_file~.txt"],
    "set mergeindicators; tag": ["*d", " very_long_filenam~.txt"],
    "set drawbox; set roundbox": ["╭──────────────────────╮", "│  d                   │"],
  };
  for (const [lfrc, rows] of Object.entries(cases)) {
    await using dlf = await drive(files, ONE_PANE + lfrc, narrow);
    assert.deepEqual(dlf.lines.slice(1, 3), rows, lfrc);
  }
});

Deno.test("info columns show modes, owners and times", async () => {
  await using dlf = await drive(
    named("new old"),
    `${ONE_PANE}set info perm:user:group:time; set infotimefmtold 2006; set infotimefmtnew Jan`,
  );
  await dlf.box.sh("touch -d 2001-05-05 old; touch -d 2026-03-05 new");
  await dlf.run("reload");
  const owner = (await dlf.box.sh("stat -c '%U %G' new")).trim();
  assert.deepEqual(dlf.lines.slice(1, 3).map((line) => line.replace(/ +/g, " ")), [
    ` new -rw-r--r-- ${owner} Mar`,
    ` old -rw-r--r-- ${owner} 2001`,
  ]);
});

Deno.test("each border style draws its own lines", async () => {
  for (
    const [style, row] of Object.entries({
      box: /^┌─+┬─+┬─+┐$/,
      outline: /^┌─+┐$/,
      roundoutline: /^╭─+╮$/,
      separators: /^[^─]+│[^─]+│$/,
    })
  ) {
    await using dlf = await drive(named("a"), `set drawbox; set borderstyle ${style}; set borderfmt "\\033[35m"`);
    assert.match(dlf.lines[1], row);
    assert.equal(dlf.styleAt("│"), "35");
  }
});

Deno.test("each format option styles its own cells", async () => {
  const cases = [
    ["cursoractivefmt", "", "  a", 2],
    ["cursorparentfmt", "", "  work", 2],
    ["cursorpreviewfmt", "", "inner", 0],
    ["selectfmt", "<space>", "  a", 0],
    ["copyfmt", "y", "  a", 0],
    ["cutfmt", "d", "  a", 0],
    ["visualfmt", "V", "  a", 0],
    ["tagfmt", "tj", "*a", 0],
    ["numberfmt", ":set number<enter>", "2  b", 0],
    ["numbercursorfmt", ":set number<enter>", "1  a", 0],
    ["escapefmt", "", "\\n", 0],
    ["errorfmt", ":echoerr oh<enter>", "oh", 0],
    ["menufmt", "g", "top", 0],
    ["menuheaderfmt", "g", "command", 0],
    ["menuselectfmt", "<f-1>addcustom", "Set or clear", 0],
  ];
  for (const [option, keys, text, offset] of cases) {
    await using dlf = await drive(named("a/inner b\n"), `set ${option} "\\033[0;9;42m%s\\033[0m"`);
    assert.equal((await dlf.keys(keys)).styleAt(text, offset), "9;42", option);
  }
});

Deno.test("colours and icons come from the environment and the files, in lf's order", async () => {
  const config = {
    "../home/.config/lf/colors": "\ufeffREADME.* 33\r\n~/../x 1\r\n",
    "../home/.config/lf/icons": "*.c C 35\nln target\ndi\n",
  };
  const env = {
    LSCOLORS: "Cxfxcxdxbxegedabagacad",
    LS_COLORS: "*.c=31:*.h=31:or=5",
    LF_COLORS: "*.h=32:ln=target",
    LF_ICONS: "fi=F",
  };
  await using dlf = await drive(
    { ...named("0/ dir/ a.C b.h README.c"), to: { link: "dir" }, gone: { link: "x" }, ...config },
    `${ONE_PANE}set icons`,
    { env },
  );
  assert.deepEqual(["dir", "a.C", "b.h", "README", "to", "gone", "C a"].map((text) => dlf.styleAt(text)), [
    "1;32",
    "31",
    "32",
    "33",
    "1;32",
    "5",
    "35",
  ]);
  assert.ok(dlf.lines.includes("  F to"));
});

Deno.test("the prompt, statfmt and rulerfmt expand their fields", async () => {
  const lfrc =
    'set promptfmt "%u %h %w %F%S%f"; set statfmt "%M|%m| %s %t| -> %l"; set rulerfmt "%a|<%c>| %i/%t %h %P %f %d %{lf_user_x}"; set user_x X; setfilter f';
  await using dlf = await drive({ ...NUMBERED, other: "" }, lfrc);
  await dlf.keys("Gz<esc>3");
  assert.equal(dlf.lines[0], `ann box ${dlf.box.work} [f]`.padEnd(77) + "f50");
  const time = formatTime(Deno.statSync(dlf.box.path("f50")).mtime.getTime(), "Mon Jan _2 15:04:05 2006");
  assert.equal(dlf.lines.at(-1).replace(/ {3,}/, "|"), `NORMAL 0B ${time}|3 50/50 1 Bot f df: 5.0M X`);
  await dlf.run("set promptfmt %d; set ruler selection:ind").then(() => dlf.dispatch((state) => resize(state, 14, 5)));
  assert.deepEqual([dlf.lines[0], dlf.lines.at(-1).slice(-7)], [
    `${dlf.box.root.replace(/([^/])[^/]*/g, "$1")}/work/`,
    "  50/50",
  ]);
});

Deno.test("a ruler file sees the state, and spreads over its spacers", async () => {
  const ruler =
    '{{.Stat.Name | upper}}{{.Stat.Extension}}{{.SPACER}}{{.Mode}} {{len .Select}}\n{{.SPACER}}{{.Options.sortby}} {{env "lf_width"}} {{substr .LinePercentage 0 2}}';
  await using dlf = await drive({ ...named("a.c b"), "../ruler": ruler }, "set rulerfile ~/../ruler; toggle", {
    width: 40,
  });
  assert.equal(dlf.lines.at(-1), "A.C.c       NORMAL 1       natural 40 50");
});

Deno.test("pending keys list their bindings unless showbinds is off", async () => {
  await using dlf = await drive(named("a"), "clearmaps; map xa up; map xb :down; down");
  assert.deepEqual((await dlf.keys("x")).lines.slice(-4, -1), [
    "key     command",
    "a       up",
    "b       :{{ down; down; }}",
  ]);
  assert.ok(!(await dlf.keys("<esc>:set noshowbinds<enter>x")).lines.join().includes("command"));
});

Deno.test("twins that differ only in composition look different, and the tab bar shows from two tabs on", async () => {
  await using dlf = await drive(named("é e\u0301"), ONE_PANE);
  assert.deepEqual(dlf.lines.slice(1, 3).sort(), ["  e\\u0301", "  é"]);
  assert.equal((await dlf.keys(":tab-new ~<enter>")).lines[0], " 1 work  2 home");
});

Deno.test("J and K scroll a file's and a folder's preview", async () => {
  await using dlf = await drive({
    ...Object.fromEntries(Object.keys(NUMBERED).map((name) => [`d/${name}`, ""])),
    text: Object.keys(NUMBERED).join("\n"),
  });
  assert.match((await dlf.keys("JJK")).lines[1], / f6$/);
  assert.match((await (await dlf.keys("j")).keys("99J")).lines[1], / f41$/);
});

Deno.test("every screen can be drawn at any size", async () => {
  await using dlf = await drive(named("日本語/x a\nb"), "set drawbox; set number; set icons; set info size");
  for (const keys of ["", "g", "<esc>:s<tab>", "<esc><c-t>r", "<esc><f-1>", "<esc>:nope<enter>gm"]) {
    await dlf.keys(keys);
    for (const width of [1, 2, 3, 7, 31, 300]) {
      for (const height of [1, 2, 3, 5]) {
        assert.equal((await dlf.dispatch((state) => resize(state, width, height))).lines.length, height);
      }
    }
  }
});
