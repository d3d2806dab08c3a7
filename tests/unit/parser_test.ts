import assert from "node:assert/strict";
import * as fc from "fast-check";
import { describe } from "../../src/lang/ast.ts";
import { parseColumns } from "../../src/lang/columns.ts";
import { parse } from "../../src/lang/parser.ts";
import { compileTemplate } from "../../src/lang/template.ts";
import { expand, quote } from "../../src/lang/words.ts";
import { anyText, SEEDED } from "../support/arbitrary.ts";

const words = (line) => parse(line).statements[0].args.map((word) => word.text);
const read = (source) => parse(source).statements.map(describe);

Deno.test("statements are read as lf reads them", () => {
  const cases = {
    "set hidden!; set ratios 1:2 # note": ["set hidden!", "set ratios 1:2"],
    "map st :set sortby time; set info time": ["map st :{{ set sortby time; set info time; }}"],
    "map ; up": ["map ; up"],
    "map a up; map b": ["map a up", "map b"],
    "map i $less $f; true # kept": ["map i ${{ less $f; true # kept }}"],
    "cmd x :{{\n up\n $a b\n}}\ndown": ["cmd x :{{ up; ${{ a b }}; }}", "down"],
    "cmd x :{{ up; down }}": ["cmd x :{{ up; down; }}"],
    "map r push :rename<space>;x": ["map r push :rename<space>;x"],
    "map '\"' up\nmap \\; down\nmap $ shell": ['map " up', "map ; down", "map $ shell"],
    "setlocal /a sortby time": ["setlocal /a sortby time"],
    "map x /foo\nmap y ?bar": ["map x search foo", "map y search-back bar"],
    "cmd x &\n  run it": ["cmd x &{{ run it }}"],
  };
  for (const [source, statements] of Object.entries(cases)) {
    assert.deepEqual([read(source), parse(source).errors], [statements, []], source);
  }
});

Deno.test("quotes, escapes and adjacent pieces form one word", () => {
  assert.deepEqual(words(String.raw`x "a\tb\033\303\251\351\q" 'a\tb' a\ b`), ["a\tb\x1bé\udce9\\q", "a\\tb", "a b"]);
  assert.deepEqual(words("x '--init-file':'~/.bashrc':'-eu'"), ["--init-file:~/.bashrc:-eu"]);
  assert.deepEqual(words("echo it's Bob's"), ["it's", "Bob's"]);
});

Deno.test("quote then parse is the identity, and nothing in it expands", () => {
  const scope = { variable: () => "expanded", home: () => "/home" };
  fc.assert(
    fc.property(fc.array(anyText), (texts) => {
      const line = ["x", ...texts.map(quote)].join(" ");
      assert.doesNotMatch(line, /\n/);
      assert.deepEqual(parse(line).statements[0].args.map((word) => expand(word, scope)), texts);
    }),
    SEEDED,
  );
});

Deno.test("unquoted ~ and set variables expand to one word", () => {
  const scope = { variable: (name) => ({ A: "a b", C: "$A" })[name], home: (user) => ({ "": "/h", bob: "/b" })[user] };
  const expanded = parse("x ~ ~/f ~bob/f ~eve/f a~ '~' \\~ ~/'a b' $A ${A}x $B '$A' \"$A\" $C").statements[0].args.map((
    word,
  ) => expand(word, scope));
  assert.deepEqual(expanded, [
    "/h",
    "/h/f",
    "/b/f",
    "~eve/f",
    "a~",
    "~",
    "~",
    "/h/a b",
    "a b",
    "a bx",
    "$B",
    "$A",
    "$A",
    "$A",
  ]);
});

Deno.test("braces that a block's body opened do not end it", () => {
  const bodies = [
    ' echo "${(F)${fx:t2}}" ',
    " echo ${a:-${b}} ",
    " awk '{if(x){print}}' ",
    "\n # it's a { comment\n f() { :; }\n",
    " echo '{' ",
    " echo { ",
    "\n cat <<E\n don't\nE\n",
    " echo ${a}",
  ];
  for (const body of bodies) {
    const { statements, errors } = parse(`cmd x \${{${body}}}\nmap a up`);
    assert.deepEqual([statements[0].body.text, statements.length, errors], [body, 2, []], body);
  }
  assert.equal(parse('${{{ echo "}}" }}}').statements[0].text, ' echo "}}" ');
  assert.equal(parse("${{{{ }}} }}}}").statements[0].text, " }}} ");
  assert.equal(parse("${{{ a; } }}").statements[0].text, "{ a; } ");
});

Deno.test("an error has its place, later bindings load, and no broken text runs", () => {
  const cases = [
    ["set hidden\ncmd x ${{\n  $rm -rf x\n  delete\nmap a up", "2:8", /never closed/],
    ["cmd x ${{\nset -e\n!rm x\n\ncmd y ${{ z }}\nmap a up", "1:8", /never closed/],
    ["cmd x :{{\n  delete\n  $rm x\nmap a up", "1:8", /never closed/],
    ["cmd x {{\n  $rm x\n}}\nmap a up", "1:7", /needs one of/],
    ['echo "abc\nmap a up', "1:6", /quote is never closed/],
    ["cmd x :{{\n  set\n  delete\n}}\nmap a up", "2:6", /needs an option/],
    ["cmd x ${{ a }} rm x }}\nmap a up", "1:16", /text follows/],
    ["cmd x $\nmap a up", "1:7", /needs a shell command/],
  ];
  for (const [source, place, cause] of cases) {
    const { statements, errors: [error] } = parse(source, "rc");
    assert.equal(`${error.at.line}:${error.at.column}`, place, source);
    assert.match(error.message, cause);
    assert.equal(describe(statements.at(-1)), "map a up");
    assert.doesNotMatch(statements.map(describe).join(), /rm|delete|-e/, source);
  }
});

Deno.test("the parser neither throws nor hangs", () => {
  const pieces = fc.constantFrom(
    "map ",
    "cmd x ",
    "set ",
    "push ",
    "{{",
    "}}",
    "{",
    "}",
    ":",
    "$",
    "'",
    '"',
    "\\",
    "\n",
    ";",
    "#",
    " ",
    "a",
  );
  fc.assert(
    fc.property(fc.array(fc.oneof(pieces, pieces, anyText), { size: "medium" }), (parts) => {
      assert.ok(Array.isArray(parse(parts.join("")).statements));
    }),
    { ...SEEDED, numRuns: 3000 },
  );
  for (const unit of [":{{ ", "map a ", "${{\n", "'a' \"", "{"]) {
    assert.ok(parse(unit.repeat(50_001)).errors.length > 0, unit);
  }
});

Deno.test("colors and icons files have columns, quotes and comments", () => {
  const { rows, errors } = parseColumns("# c\ndi\t01;34 # x\n'a b#' 1\nalone\n", "f", 2, 2);
  assert.deepEqual([rows, errors.map(({ at }) => at.line)], [[["di", "01;34"], ["a b#", "1"]], [4]]);
});

Deno.test("ruler templates follow Go's", () => {
  const data = { A: "x", E: "", L: ["p", "q"], N: 3, S: { Size: 7 } };
  const cases = {
    "{{with .E}}no{{else with .S}}{{.Size}}{{$.A}}{{else}}no{{end}}": "7x",
    "a {{- /* }} */ -}} b": "ab",
    '{{len .L | printf "%-3s|%5.1f|%03d" .A 1.26}}': "x  |  1.3|002",
    "{{range $i, $v := .L}}{{$i}}{{$v}}{{end}}": "0p1q",
    "{{$n := 1}}{{if and (gt .N 2) (not .E)}}{{$n = 2}}{{end}}{{$n}}": "2",
    '{{if eq .A "y"}}1{{else if eq .A "z" "x"}}2{{end}}{{index .L 1}}{{(or .E .S).Size}}{{"\\033"}}': "2q7\x1b",
  };
  for (const [source, text] of Object.entries(cases)) assert.equal(compileTemplate(source, [])(data, {}), text, source);
  for (const source of ["\n{{nope}}", "\n{{if .A}}", "\n{{end}}", "\n{{.A"]) {
    assert.throws(() => compileTemplate(source, []), /line 2/);
  }
});

Deno.test("ruler templates have Go's named templates, jumps and functions", () => {
  const data = { L: ["p", "q", "r"], M: { b: "2", a: "1" }, None: [] };
  const cases = {
    '{{define "n"}}<{{.}}{{$}}>{{end}}{{template "n" 1}}{{block "b" .M}}{{.a}}{{end}}{{template "b" .M}}': "<11>11",
    '{{range .L}}{{if eq . "p"}}{{continue}}{{end}}{{.}}{{break}}{{end}}': "q",
    "{{range $k, $v := .M}}{{$k}}{{$v}}{{end}}{{range .None}}x{{else}}!{{end}}{{range 2}}{{.}}{{end}}": "a1b2!01",
    '{{html "<&>"}} {{js "\'<"}} {{urlquery "a b/é"}} {{println 1 "x"}}': "&lt;&amp;&gt; \\'\\u003C a+b%2F%C3%A9 1 x\n",
    '{{printf "%+d|%05d|%#x|%q|%c|%t|%[1]v" 1 -42 255 "a\\t" 233 true}}': '+1|-0042|0xff|"a\\t"|é|true|1',
    '{{printf "%d %s" "a"}}{{printf "" 1}}': "%!d(string=a) %!s(MISSING)%!(EXTRA int=1)",
    '{{len "é"}} {{index "a" 0}} {{0x1f}} {{010}} {{.M}} {{.M.c}}': "2 97 31 8 map[a:1 b:2] <no value>",
    "{{and 0 (index .None 5)}}{{or 2 (index .None 5)}}": "02",
  };
  for (const [source, text] of Object.entries(cases)) assert.equal(compileTemplate(source, [])(data, {}), text, source);
  const refused = {
    "{{break}}": /outside/,
    "{{if 1}}{{$x := 1}}{{end}}{{$x}}": /undefined variable/,
    '{{template "no"}}': /not defined/,
    "{{index .L 3}}": /out of range/,
    '{{eq 1 "a"}}': /incompatible/,
    '{{define "a"}}{{template "a"}}{{end}}{{template "a"}}': /100 deep/,
    "{{range 1000}}{{range 1000}}{{end}}{{end}}": /100000 steps/,
    '{{$x := "a"}}{{range 99}}{{$x = print $x $x}}{{end}}': /exceeds/,
  };
  for (const [source, cause] of Object.entries(refused)) {
    assert.throws(() => compileTemplate(source, [])(data, {}), cause);
  }
});
