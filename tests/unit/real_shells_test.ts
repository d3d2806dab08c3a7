import assert from "node:assert/strict";
import * as fc from "fast-check";
import { anyText, SEEDED } from "../support/arbitrary.ts";
import { EXACT, hasProgram, Workbench } from "../support/real_shells.ts";

const PROGRAMS = ["sh", "bash", "zsh", "busybox", "fish", "nu"];
const present = await Promise.all(PROGRAMS.map(hasProgram));
const test = (name, program, fn) => Deno.test({ name, ignore: !present[PROGRAMS.indexOf(program)], fn });

const output = async (bench, shell, job) => (await bench.run(shell, job)).out;

const ODD_NAMES = [
  "a\n9",
  "end\n",
  "t\tb",
  `quo'te"s`,
  "$(touch pwned)",
  "*",
  "back\\slash",
  "-rf",
  "\x1b[31m",
  "\u202e",
  "n".repeat(255),
  "caf\udce9",
];

const EACH = `for x in "$@"; do printf '%s\\0' "$x"; done`;
const FISH_EACH = "for x in $argv; printf '%s\\0' $x; end";
const nuEach = (name) => `$env.${name} | from json | each {|x| print -n $x (char nul) } | ignore`;

/** For each shell, the ways in which a list reaches it: the template, the command, and whether the list is its arguments. */
const ROUTES = {
  ...Object.fromEntries(["sh", "bash", "zsh", "busybox sh"].map((shell) => [shell, [
    [`${shell} -c $c -- $a`, EACH, true],
    [`${shell} -c 'set -- $a; $c'`, EACH, true],
    [`${shell} -c $c $a`, `eval "set -- $lf_quoted_fs"; ${EACH}`, false],
  ]])),
  fish: [
    ["fish --no-config -c $c $a", FISH_EACH, true],
    ["fish --no-config -c 'set argv $a; $c'", FISH_EACH, true],
    ["fish --no-config -c $c -- $a", `eval "set argv $lf_quoted_fs"; ${FISH_EACH}`, false],
  ],
  nu: [
    ["nu -n -c $c $a", nuEach("lf_json_args"), true],
    ["nu -n -c $c", nuEach("lf_json_fs"), false],
    ["nu -n -c '[$a] | $c'", "each {|x| print -n $x (char nul) } | ignore", true],
  ],
};

for (const [shell, routes] of Object.entries(ROUTES)) {
  const program = shell.split(" ")[0];
  test(`any list arrives unchanged in ${shell} by every route`, program, async () => {
    using bench = new Workbench();
    const cwd = await bench.mkdir("work");
    const holds = (text) => EXACT && shell !== "nu" || text.isWellFormed();
    const lists = [
      ODD_NAMES,
      ["-x", "--"],
      ...fc.sample(fc.array(anyText, { maxLength: 30, size: "max" }), { ...SEEDED, numRuns: 12 }),
    ];
    for (const list of lists.map((all) => all.filter(holds))) {
      for (const [template, text, asArguments] of routes) {
        const got = await output(bench, template, { text, cwd, ...asArguments ? { args: list } : { selected: list } });
        assert.deepEqual(got.split("\0").slice(0, -1), list, `${template}: ${got}`);
      }
    }
    assert.deepEqual([...Deno.readDirSync(cwd)], []);
  });

  test(`${shell} runs in the right folder, or is refused`, program, async () => {
    using bench = new Workbench();
    for (const name of ODD_NAMES.filter((name) => EXACT || name.isWellFormed())) {
      const cwd = await bench.mkdir(name);
      const running = output(bench, routes[0][0], { text: "/bin/pwd -P", cwd, variables: { PWD: cwd } });
      if (shell === "nu" && !name.isWellFormed()) await assert.rejects(running, /not valid UTF-8/);
      else assert.equal(await running, `${cwd}\n`);
    }
  });

  if (shell === "nu") continue;
  const fish = shell === "fish";
  test(`shellrc gives ${shell} its functions and aliases, and leaves the arguments alone`, program, async () => {
    const rc = fish
      ? "function hi; echo hi $argv; end\nalias ho 'echo ho'"
      : 'hi() { echo hi "$@"; }\nalias ho="echo ho"\nset -- clobbered\nfalse';
    using bench = new Workbench();
    const job = {
      text: fish ? "hi $argv; ho" : 'hi "$@"; ho',
      args: ["a  b", "it's"],
      settings: { shellrc: bench.write("my rc", rc) },
    };
    assert.equal(await output(bench, `${shell} ${fish ? "" : "-e"} -c $c -- $a`, job), "hi a  b it's\nho\n");
  });

  test(`100,000 files reach ${shell} whole, and do not stop other commands`, program, async () => {
    using bench = new Workbench();
    const many = Array.from({ length: 100_000 }, (_, i) => `/folder/file-${i}`);
    const loop = fish
      ? "count (string split \\n -- $fx)"
      : `n=0; for x in ${shell === "zsh" ? "${(f)fx}" : "$fx"}; do n=$((n+1)); done; /bin/echo $n`;
    assert.equal(await output(bench, routes[0][0], { text: loop, selected: many }), "100000\n");
    const text = `printf '%s\\n' ${fish ? "$argv" : '"$@"'}`;
    assert.ok(await output(bench, routes[0][0], { text, args: many, selected: many }) === `${many.join("\n")}\n`);
    assert.equal(await output(bench, routes[0][0], { text: "/bin/echo fine", selected: many }), "fine\n");
  });
}

test("shellrc loads in nu", "nu", async () => {
  using bench = new Workbench();
  const shellrc = bench.write("rc.nu", "def hi [] { print hi }");
  assert.equal(await output(bench, "nu -n -c $c", { text: "hi", settings: { shellrc } }), "hi\n");
});
