import assert from "node:assert/strict";
import { App, DLF_LINE, launch } from "../support/app.ts";
import { installed, sandbox } from "../support/sandbox.ts";
import { QUIET_POWERSHELL } from "../support/shells.ts";

const TOOL = `#!/bin/sh
[ "$1" = open ] || [ -t 1 ] || exit 1
printf "%s|" "$@" >> "$HOME/log"; [ "$1" != paged ] || [ $# = 2 ] || head -c 4 >> "$HOME/log"`;
const TEMPLATES = {
  sh: "sh",
  bash: "bash --norc -eu -c $c -- $a",
  zsh: "zsh",
  fish: "fish -c $c -- $a",
  nu: "nu -c $c $a",
  pwsh: "pwsh",
};

for (const [shell, template] of Object.entries(TEMPLATES)) {
  Deno.test(`the default keys keep working under ${shell}`, { ignore: !installed(shell) }, async () => {
    await using box = await sandbox({ "a $b 'c'": "", "../tool": TOOL });
    const env = Object.fromEntries(
      Object.entries({ EDITOR: "edit", PAGER: "paged", SHELL: "shell", OPENER: "open" }).map((
        [name, word],
      ) => [name, `${box.path("../tool")} ${word}`]),
    );
    await using app = await launch(box, {
      lfrc: `set shell ${template}\nset ifs "\\n"`,
      env: { ...env, ...QUIET_POWERSHELL },
      server: true,
    });
    const file = box.path("a $b 'c'");
    await app.keys("eiw:cmds\rl").wrote("../home/log", `edit|${file}|paged|${file}|shell|paged|nameopen|${file}|`);
  });
}

Deno.test("arguments expand, shell-explain runs nothing, and a missing shell is named", async () => {
  await using box = await sandbox();
  await using app = await launch(box, { lfrc: 'cmd e $printf "%s|" "$@" > out', env: { X: "a b" } });
  await app.run("e ~/f '~' $X $UNSET ~root/x").wrote(
    "out",
    `${box.home}/f|~|a b|$UNSET|${(await box.sh("echo ~root")).trim()}/x|`,
  );
  await app.at("/out");
  await app.run("shell-explain touch ran").sees('["sh", "-c", "touch ran", "--"]');
  await app.run("set shell no-such-shell").keys("w").sees("no-such-shell: no such program");
  assert.deepEqual(await box.names(), ["out"]);
});

Deno.test("a selection past the environment's limit reaches a loop, and w still works", async () => {
  await using box = await sandbox(
    Object.fromEntries(Array.from({ length: 1500 }, (_, i) => [`${"n".repeat(100)}${i}`, ""])),
  );
  await using app = await launch(box, { lfrc: "map X $for x in $fx; do echo; done | wc -l > ../count" });
  await app.keys("vX").wrote("../count", "1500\n");
  await app.until("the screen", () => app.onAlternateScreen);
  await app.keys("w").until("the shell", () => !app.onAlternateScreen);
  await app.keys("echo $LF_LEVEL > ../level; exit\n").wrote("../level", "1\n");
  await app.until(
    "no list left",
    async () => (await box.names(`${box.data}/dlf`)).every((name) => !name.startsWith("list")),
  );
});

const onPath = (box) => ({ ...QUIET_POWERSHELL, PATH: `${box.root}/bin:${box.env.PATH}` });

const LFCD = {
  bash: [
    "bash",
    "-c",
    'eval "$(dlf -init bash)"; lfcd -single; printf %s "$PWD" > "$HOME/pwd"; _dlf dlf -doct; echo $COMPREPLY',
  ],
  zsh: [
    "zsh",
    "-c",
    'autoload compinit; compinit -u; eval "$(dlf -init zsh)"; lfcd -single; printf %s "$PWD" > "$HOME/pwd"; [ $_comps[dlf] ] && echo -doctor',
  ],
  fish: [
    "fish",
    "-c",
    'dlf -init fish | source; lfcd -single; printf %s "$PWD" > "$HOME/pwd"; complete -C "dlf -doct"',
  ],
  nu: [
    "sh",
    "-c",
    `dlf -init nu > ../lfcd.nu; nu -c 'source ../lfcd.nu; lfcd "-single"; $env.PWD | save $"($env.HOME)/pwd"; nu-complete dlf "lfcd -" | str join " "'`,
  ],
  pwsh: [
    "pwsh",
    "-Command",
    `dlf -init pwsh | Out-String | Invoke-Expression; lfcd -single; [IO.File]::WriteAllText("$HOME/pwd", $PWD)
    'dlf -doct', 'lfcd -pri', 'dlf -init z', 'lfcd -init f', 'dlf ../../bi', 'lfcd ../../bi' | % { (TabExpansion2 $_).CompletionMatches.CompletionText }`,
  ],
};

for (const [shell, argv] of Object.entries(LFCD)) {
  Deno.test(`lfcd reaches any folder in ${shell}, and flags complete`, { ignore: !installed(shell) }, async () => {
    const name = "-a $(b) '*\n";
    await using box = await sandbox({ [name]: null, "../bin/dlf": `#!/bin/sh\nexec ${DLF_LINE} "$@"` });
    await using app = new App(box, { argv, env: onPath(box), width: 200 });
    await app.sees("1/1");
    await app.keys("lq").wrote("../home/pwd", box.path(name));
    await app.sees("-doctor");
    if (shell === "pwsh") await app.sees("-print-last-dir\n-print-selection\nzsh\nfish\n../../bin\n../../bin");
  });

  Deno.test(`lfcd starts from a deleted folder in ${shell}`, { ignore: !installed(shell) }, async () => {
    await using box = await sandbox({
      "gone/too": null,
      "to/d": null,
      "../bin/dlf": `#!/bin/sh\nexec ${DLF_LINE} "$@"`,
    });
    const start = `cd gone/too; /bin/rm -r ${box.work}/gone; lfcd "-single" ${box.work}/to`;
    const script = argv[2].replace(/lfcd "?-single"?/, start);
    await using app = new App(box, { argv: argv.with(2, script), env: onPath(box), width: 200 });
    await app.sees("1/1");
    await app.keys("lq").wrote("../home/pwd", box.path("to/d"));
  });
}

Deno.test("a & command that cannot start is reported, and one that fails later is not", async () => {
  await using box = await sandbox({ data: "" });
  await using app = await launch(box);
  await app.keys("&no-such-program x\r").sees("no such program (exit status 127): no-such-program x");
  await app.keys("&./data\r").sees("not a program that can be run (exit status 126): ./data");
  await app.keys("&echo $$ > pid; exit 1\r").until(
    "its end",
    async () => await box.read("pid") && box.processes().length === 1,
  );
  await app.settled();
  assert.doesNotMatch(app.output, /exit status 1\b/);
});

Deno.test("the three ways in docs/shells.md each list any name", async () => {
  await using box = await sandbox({ "a\n$b 'c'": "", "../bin/ls": '#!/bin/sh\nprintf "%s|" "$@" >> "$HOME/log"' });
  const page = Deno.readTextFileSync(new URL("../../docs/shells.md", import.meta.url));
  const lfrc = /```lfrc\n([^`]*)```/.exec(page.slice(page.indexOf("## Selections")))[1];
  await using app = await launch(box, { lfrc: `${lfrc}set waitmsg waiting`, env: onPath(box), server: true });
  for (const [i, keys] of ["gs", "gq", "gx"].entries()) {
    await app.keys(keys).wrote("../home/log", `-ld|--|${box.path("a\n$b 'c'")}|`.repeat(i + 1));
    await app.until("the question", () => app.output.split("waiting").length > i + 1);
    await app.keys(" ").until("the screen", () => app.onAlternateScreen);
  }
});
