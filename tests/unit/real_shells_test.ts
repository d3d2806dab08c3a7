import assert from "node:assert/strict";
import * as fc from "fast-check";
import { locate } from "../../src/files/programs.ts";
import { libcBackend } from "../../src/platform/libc/backend.ts";
import { concat, decode } from "../../src/text/bytes.ts";
import { anyText, SEEDED } from "../support/arbitrary.ts";
import { fs, installed, ODD_NAMES, sandbox } from "../support/sandbox.ts";
import { launchOf } from "../support/shells.ts";

const test = (name, program, fn) => Deno.test({ name, ignore: !installed(program), fn });

async function output(box, shell, job) {
  const launch = launchOf(shell, { env: box.env, cwd: box.work, spillPath: box.path("../spill"), ...job });
  if (launch.spill) await box.write({ "../spill": launch.spill });
  const child = await libcBackend(false).spawn(await locate(fs, box.host, launch), "pipe");
  const chunks = [];
  for (let chunk; (chunk = await child.read());) chunks.push(chunk);
  await child.status;
  return decode(concat(chunks));
}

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
    await using box = await sandbox();
    const holds = (text) => shell !== "nu" || text.isWellFormed();
    const lists = [
      ODD_NAMES,
      ["-x", "--"],
      ...fc.sample(fc.array(anyText, { maxLength: 30, size: "max" }), { ...SEEDED, numRuns: 12 }),
    ];
    for (const list of lists.map((all) => all.filter(holds))) {
      for (const [template, text, asArguments] of routes) {
        const got = await output(box, template, { text, ...asArguments ? { args: list } : { selected: list } });
        assert.deepEqual(got.split("\0").slice(0, -1), list, `${template}: ${got}`);
      }
    }
    assert.deepEqual(await box.names(), []);
  });

  if (shell === "nu") continue;
  const fish = shell === "fish";
  test(`shellrc gives ${shell} its functions and aliases, and leaves the arguments alone`, program, async () => {
    const rc = fish
      ? "function hi; echo hi $argv; end\nalias ho 'echo ho'"
      : 'hi() { echo hi "$@"; }\nalias ho="echo ho"\nset -- clobbered\nfalse';
    await using box = await sandbox({ "my rc": rc });
    const job = {
      text: fish ? "hi $argv; ho" : 'hi "$@"; ho',
      args: ["a  b", "it's"],
      settings: { shellrc: box.path("my rc") },
    };
    assert.equal(await output(box, `${shell} ${fish ? "" : "-e"} -c $c -- $a`, job), "hi a  b it's\nho\n");
  });

  test(`100,000 files reach ${shell} whole, and do not stop other commands`, program, async () => {
    await using box = await sandbox();
    const many = Array.from({ length: 100_000 }, (_, i) => `/folder/file-${i}`);
    const loop = fish
      ? "count (string split \\n -- $fx)"
      : `n=0; for x in ${shell === "zsh" ? "${(f)fx}" : "$fx"}; do n=$((n+1)); done; /bin/echo $n`;
    assert.equal(await output(box, routes[0][0], { text: loop, selected: many }), "100000\n");
    assert.equal(
      await output(box, routes[0][0], { text: fish ? "count $argv" : "echo $#", args: many, selected: many }),
      "100000\n",
    );
    assert.equal(await output(box, routes[0][0], { text: "/bin/echo fine", selected: many }), "fine\n");
  });
}

test("shellrc loads in nu", "nu", async () => {
  await using box = await sandbox({ "rc.nu": "def hi [] { print hi }" });
  assert.equal(await output(box, "nu -n -c $c", { text: "hi", settings: { shellrc: box.path("rc.nu") } }), "hi\n");
});
