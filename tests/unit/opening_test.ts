import assert from "node:assert/strict";
import { drive, named } from "../support/driver.ts";

Deno.test("a typed command gets the files once, and runs as its prefix says", async () => {
  const cases = [
    ["zzz -x", "$", 'zzz -x "$@"', 1],
    ["zzz &", "&", 'zzz "$@"', 1],
    ["!zzz", "!", 'zzz "$@"', 1],
    ["$zzz", "$", '$zzz "$@"', 1],
    ["zzz '{print $1}'", "$", `zzz '{print $1}' "$@"`, 1],
    ['zzz "$@" there', "$", 'zzz "$@" there', 1],
    ['zzz "$f" there', "$", 'zzz "$f" there', 0],
  ];
  for (const [typed, ...expected] of cases) {
    await using dlf = await drive(named("a"));
    const [{ prefix, text, args }] = (await dlf.keys(`O${typed}<enter>`)).inputsOf("shell.run");
    assert.deepEqual([prefix, text, args.length], expected);
  }
});

Deno.test("what is typed runs, though the last command begins like it, and nothing runs for an empty one", async () => {
  await using dlf = await drive(named("a"));
  for (const keys of ["Ozzz --force<enter>", "O<enter>", "Ozzz<enter>", "O&<enter>"]) await dlf.keys(keys);
  assert.deepEqual(dlf.shells, ['zzz --force "$@"', 'zzz --force "$@"', 'zzz "$@"']);
  assert.equal(dlf.message, "open-with: a command is needed");
});

Deno.test("a person's own open, OPENER and Enter win over the editor", async () => {
  const cases = [
    ["", {}, '$EDITOR "$f"'],
    ["", { OPENER: "mine" }, '$OPENER "$f"'],
    ["cmd open &own", {}, "own"],
    ["map <enter> &key", {}, "key"],
  ];
  for (const [lfrc, env, shell] of cases) {
    await using dlf = await drive(named("a"), lfrc, { env });
    dlf.handlers["opening.obstacle"] = () => ({ cause: "no desktop", isText: true });
    assert.deepEqual((await dlf.keys("<enter>")).shells, [shell]);
  }
});

Deno.test("names and folders are copied as lines, and one that is no line is refused", async () => {
  await using dlf = await drive({ "a": "", "b": "", "d/c\n": "", "empty": null });
  await dlf.keys("jlgYh:toggle a b<enter>gygY");
  assert.deepEqual(dlf.inputsOf("terminal.copyText"), [dlf.box.path("empty"), "a\nb", dlf.box.work]);
  assert.match((await dlf.keys("gglvgy")).message, /^copy-name: the clipboard holds lines of text/);
});
