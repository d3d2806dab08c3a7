import assert from "node:assert/strict";
import * as fc from "fast-check";
import { parse } from "../../src/lang/parser.ts";
import { quoteCmd, quoteFor } from "../../src/shell/quoting.ts";
import { parseTemplate } from "../../src/shell/template.ts";
import { anyText, SEEDED } from "../support/arbitrary.ts";
import { launchOf } from "../support/shells.ts";

const argv = (shell, args = ["x y", "$c"], more = {}) => launchOf(shell, { text: "CMD $a", args, ...more }).argv;

Deno.test("each documented template gives its exact argv, substituted once", () => {
  const cases = {
    "bash -c $c -- $a": ["bash", "-c", "CMD $a", "--", "x y", "$c"],
    "bash --norc --noprofile -eu -c $c -- $a": [
      "bash",
      "--norc",
      "--noprofile",
      "-eu",
      "-c",
      "CMD $a",
      "--",
      "x y",
      "$c",
    ],
    "fish -c $cmd $args": ["fish", "-c", "CMD $a", "x y", "$c"],
    "nu -c %c %a": ["nu", "-c", "CMD $a", "x y", "$c"],
    "pwsh -NoLogo -Command $c $a": ["pwsh", "-NoLogo", "-Command", "CMD $a", "'x y' '$c'"],
    "'pwsh -CommandWithArgs $c $a'": ["pwsh", "-CommandWithArgs", "CMD $a", "x y", "$c"],
    "cmd /c $c $a": ["cmd", "/s", "/c", '"CMD $a "x y" "$c""'],
    [`'cmd /c "%c %a"'`]: ["cmd", "/s", "/c", '"CMD $a "x y" "$c""'],
    [String.raw`'"C:\Program Files\Git\bin\bash.exe" -c $c -- $a'`]: [
      String.raw`C:\Program Files\Git\bin\bash.exe`,
      "-c",
      "CMD $a",
      "--",
      "x y",
      "$c",
    ],
    "sh -c '$c $a'": ["sh", "-c", "CMD $a 'x y' '$c'"],
  };
  for (const [shell, expected] of Object.entries(cases)) assert.deepEqual(argv(shell), expected, shell);
  assert.deepEqual(argv("bash -c $c -- $a", []), ["bash", "-c", "CMD $a", "--"]);
  assert.equal(launchOf("cmd /c $c $a", {}).raw, true);
});

Deno.test("without a placeholder, shell, shellopts and shellflag work as in lf", () => {
  const settings = { shellopts: ["-e", "-u"], ifs: "\n" };
  assert.deepEqual(argv("'/my shells/sh'", ["a"], { settings }), [
    "/my shells/sh",
    "-e",
    "-u",
    "-c",
    "IFS='\n'; CMD $a",
    "--",
    "a",
  ]);
  assert.deepEqual(argv("bash", ["a"], { os: "windows", settings: { shellflag: "/c" } }), [
    "bash",
    "-c",
    "CMD $a",
    "--",
    "a",
  ]);
  assert.deepEqual(argv("fish", [], { settings: { ifs: "\n" } }), ["fish", "-c", "CMD $a"]);
});

Deno.test("a template that could run nothing is refused", () => {
  const template = (text) => parseTemplate(parse(`set shell ${text}`).statements[0].values.map((word) => word.text));
  assert.throws(() => template("bash -c $a"), /\$a but no \$c/);
  assert.throws(() => template(`'bash -c "$c'`), /quote is never closed/);
  assert.throws(() => template(""), /program/);
});

Deno.test("what a shell cannot carry is refused with the reason", () => {
  assert.throws(() => argv("cmd", ["a\nb"]), /cmd cannot carry a line break/);
  assert.throws(() => argv("cmd", ["x".repeat(9000)]), /cmd takes 8191/);
  assert.throws(() => argv("pwsh", ["\udce9"]), /not valid UTF-8/);
  assert.throws(() => argv("elvish -c '$c $a'"), /does not know how this shell quotes/);
  assert.throws(
    () => launchOf("nu", { text: "$env.fx", selected: Array(20_000).fill("/some/path") }),
    /more than the system passes/,
  );
});

Deno.test("a list that would be misread is refused when used and unset when not", () => {
  const selected = ["/a\nvictim", "/b"];
  for (const text of ["rm $fx", 'echo "${fs}"', "echo ${(f)fx}", "$env.fx"]) {
    assert.throws(() => launchOf("sh", { text, selected }), /^Error: filesep .*with-files.*\/a\nvictim/);
  }
  assert.throws(() => launchOf("sh", { text: "rm $fv", visual: ["/a b"], settings: { ifs: " " } }), /^Error: ifs /);
  const { env } = launchOf("sh", { text: "echo $fxy $lf_json_fx", selected });
  assert.deepEqual([env.fx, env.fs, JSON.parse(env.lf_json_fx)], [undefined, undefined, selected]);
  assert.equal(launchOf("sh", { text: "rm $fx", selected, settings: { unsafe: true } }).env.fx, "/a\nvictim\n/b");
});

Deno.test("cmd gets quoted paths in its variables, and a block on one line", () => {
  const { env, argv } = launchOf("cmd", {
    text: "\n  rem x\n  if a==a (\n  b\n  )\n  c\n",
    file: "C:\\a b",
    selected: ["C:\\a&b", "C:\\c"],
    os: "windows",
  });
  assert.deepEqual([env.f, env.fx, argv.at(-1)], ['"C:\\a b"', '"C:\\a&b" "C:\\c"', '"if a==a ( b )& c"']);
});

/** cmd's documented phases: expand `%NAME%`, then carets and operators outside quotes. */
function throughCmd(line) {
  assert.doesNotMatch(line, /%(?!\^)/, "a variable could expand");
  let [out, quoted] = ["", false];
  for (let i = 0; i < line.length; i++) {
    if (line[i] === '"') quoted = !quoted;
    if (!quoted) assert.doesNotMatch(line[i], /[&|<>()]/);
    out += !quoted && line[i] === "^" ? line[++i] : line[i];
  }
  return out;
}

/** Microsoft's rules for splitting a command line into arguments. */
function throughCRuntime(line) {
  const args = [];
  let [word, quoted] = [null, false];
  for (let i = 0; i < line.length; i++) {
    const [slashes] = /^\\*/.exec(line.slice(i));
    i += slashes.length;
    if (line[i] === '"') {
      word = (word ?? "") + slashes.slice(0, slashes.length >> 1);
      if (slashes.length % 2 || quoted && line[i + 1] === '"' && ++i) word += '"';
      else quoted = !quoted;
    } else if (!quoted && slashes === "" && /[ \t]/.test(line[i])) {
      word = word === null ? null : (args.push(word), null);
    } else word = (word ?? "") + slashes + (line[i] ?? "");
  }
  return word === null ? args : [...args, word];
}

const unicode = anyText.filter((text) => text.isWellFormed());

Deno.test("cmd quoting survives cmd's parsing and then the program's", () => {
  fc.assert(
    fc.property(fc.array(unicode.filter((text) => !/[\r\n]/.test(text))), (texts) => {
      assert.deepEqual(throughCRuntime(throughCmd(texts.map(quoteCmd).join(" "))), texts);
    }),
    { ...SEEDED, numRuns: 2000 },
  );
});

Deno.test("PowerShell quoting is one verbatim string by its grammar", () => {
  fc.assert(
    fc.property(unicode, (text) => {
      const [, body] = /^'((?:[^'\u2018-\u201b]|['\u2018-\u201b]{2})*)'$/u.exec(quoteFor("pwsh", text));
      assert.equal(body.replace(/['\u2018-\u201b](.)/g, "$1"), text);
    }),
    SEEDED,
  );
});
