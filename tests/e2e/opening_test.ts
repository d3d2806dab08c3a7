import assert from "node:assert/strict";
import { launch, PORTABLE } from "../support/app.ts";
import { installed, ODD_NAMES, sandbox } from "../support/sandbox.ts";

/** A program that logs its name and its arguments. */
const LOGGER = '#!/bin/sh\nprintf "%s|" "${0##*/}" "$@" >> "$HOME/log"\n';
const FAILING = "#!/bin/sh\nexit 4\n";
const LOG = "../home/log";
const PICTURE = new Uint8Array([0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0]);

/** A machine with only these programs, a shell and `env`, and with no desktop entries but those in `../share`. */
async function machine(files, programs) {
  const bin = Object.entries(programs).map(([name, script]) => [`../bin/${name}`, script]);
  const links = { "../bin/sh": { link: "/bin/sh" }, "../bin/env": { link: "/usr/bin/env" } };
  const box = await sandbox({ ...files, ...links, ...Object.fromEntries(bin) });
  Object.assign(box.env, { PATH: box.path("../bin"), XDG_DATA_DIRS: box.path("../share"), EDITOR: "edit" });
  return box;
}

Deno.test("Enter hands text to the editor without a desktop or an opener, and otherwise to the opener", async () => {
  const cases = [
    [{}, { "xdg-open": LOGGER }, "edit"],
    [{ DISPLAY: ":9" }, {}, "edit"],
    [{ WAYLAND_DISPLAY: "w" }, { "xdg-open": LOGGER }, "xdg-open"],
    [{ OPENER: "mine" }, { mine: LOGGER }, "mine"],
  ];
  for (const [env, programs, opener] of cases) {
    await using box = await machine({ "-a $b": "text" }, { edit: LOGGER, ...programs });
    await using app = await launch(box, { env });
    await app.keys("\r").wrote(LOG, `${opener}|${box.path("-a $b")}|`);
  }
});

Deno.test("an opener or editor that is missing or fails is reported by name", async () => {
  const cases = [
    [PICTURE, {}, {}, "xdg-open is not installed"],
    [PICTURE, { DISPLAY: ":9" }, { "xdg-open": FAILING }, "xdg-open: exit status 4"],
    [PICTURE, {}, { "xdg-open": LOGGER }, "there is no desktop for xdg-open"],
    ["text", { OPENER: "gone --flag" }, {}, "gone: no such program"],
    ["text", {}, {}, "edit: no such program"],
  ];
  for (const [file, env, programs, message] of cases) {
    await using box = await machine({ file }, programs);
    await using app = await launch(box, { env });
    await app.keys("l").sees(message);
  }
});

Deno.test("a FIFO is not read to find out what it holds", async () => {
  await using box = await sandbox();
  await box.sh("mkfifo pipe");
  await using app = await launch(box, { env: { PATH: "/usr/bin:/bin", XDG_DATA_DIRS: box.work } });
  await app.keys("I").sees(/Type +FIFO/);
  await app.keys("\x03O").sees("open 'pipe' with");
});

const DESKTOP = {
  "../share/mime/globs2": "50:image/png:*.png",
  "../share/applications/all.desktop": "[Desktop Entry]\nName=Gallery\nExec=gallery --all %F\nMimeType=image/png;",
  "../share/applications/one.desktop": "[Desktop Entry]\nName=Single\nExec=one %f\nTerminal=true\nMimeType=image/png;",
};

Deno.test("open-with lists the system's programs, and the last choice for the extension comes first", async () => {
  const programs = { gallery: LOGGER, one: LOGGER, typed: LOGGER };
  await using box = await machine({ ...DESKTOP, "a.png": PICTURE, "b.PNG": PICTURE, "c.txt": "" }, programs);
  const [a, b] = [box.path("a.png"), box.path("b.PNG")];
  const env = { DISPLAY: ":9" };
  {
    await using app = await launch(box, { env });
    await app.keys("  O").sees(/Gallery +gallery\n Single +one\n Editor +edit\n Pager +less\n Type a command/);
    await app.keys("gal\r").wrote(LOG, `gallery|--all|${a}|${b}|`);
    await app.keys("Osin\r").wrote(LOG, `gallery|--all|${a}|${b}|one|${a}|one|${b}|`);
    await app.keys("uOtyped -x\r").wrote(
      LOG,
      `gallery|--all|${a}|${b}|one|${a}|one|${b}|typed|-x|${box.path("c.txt")}|`,
    );
    await app.keys("q").exit();
  }
  await using app = await launch(box, { env });
  await app.keys("jO").sees(/with.*\n Single/);
  await app.keys("\x03jO").sees(/with.*\n typed -x +your command\n Editor.*\n Pager.*\n Type a/);
  await app.keys("\x03Ogone &\r").sees("gone: no such program");
});

const SHELLS = {
  "sh": "sh",
  "bash": "bash -c $c",
  "zsh": "zsh",
  "fish": "fish -c $c -- $a",
  "nu": "nu -c $c $a",
  "pwsh": "pwsh -NoProfile -c $c",
};

for (const [shell, template] of Object.entries(SHELLS)) {
  Deno.test(`open-with passes any name as one argument under ${shell}`, { ignore: !installed(shell) }, async () => {
    const carriesBytes = !PORTABLE && shell !== "nu" && shell !== "pwsh";
    const names = ODD_NAMES.filter((name) => carriesBytes || name.isWellFormed());
    await using box = await sandbox({ ...Object.fromEntries(names.map((name) => [name, ""])), "../bin/note": LOGGER });
    const env = { PATH: `${box.path("../bin")}:${box.env.PATH}`, EDITOR: "note -e", POWERSHELL_TELEMETRY_OPTOUT: "1" };
    await using app = await launch(box, { lfrc: `set shell ${template}`, env });
    await app.keys("vOnote -t\rOeditor\r");
    const words = ["note", "-t", "note", "-e", ...[...names, ...names].map((name) => box.path(name)), ""].sort();
    await app.until("both to run", async () => (await box.read(LOG))?.split("|").length === words.length);
    assert.deepEqual((await box.read(LOG)).split("|").sort(), words);
    assert.equal((await box.names()).length, names.length);
  });
}

Deno.test("properties agree with stat and du, and a value, a name or the folder can be copied", async () => {
  await using box = await sandbox({ "d/a": "x".repeat(12345), "d/b/c": "y", "link": { link: "d/a" } });
  await box.sh("chmod 4750 d/a; touch -d @1000000000 d/a");
  const [inode, owner] = (await box.sh("stat -c '%i|%U (%u)' d/a")).trim().split("|");
  await using app = await launch(box, { env: { TZ: "UTC" }, width: 80 });
  const copied = (text) => app.until(text, () => app.output.includes(`]52;c;${btoa(text)}\x07`));
  const used = parseInt(await box.sh("du -s -B1 d")).toLocaleString("en-US");
  await app.keys("I").sees(/Contains +2 items/, `(${used} bytes)`);
  await app.keys("\x03jI").sees(
    "symbolic link to: text",
    /Link target +d\/a\n/,
    "12.1K (12,345 bytes)",
    "-rwsr-x--- (4750)",
    /Modified +2001-09-09 01:46:40 \+0000/,
    ` ${inode} on device`,
    owner,
  );
  await app.keys("real\r");
  await copied(box.path("d/a"));
  await app.keys("gygY");
  await copied("link");
  await copied(box.work);
});

Deno.test("the first screen points to the help, unless there is a config", async () => {
  await using box = await sandbox({ a: "" });
  await using bare = await launch(box);
  assert.match(bare.status, /^F1 /);
  await using configured = await launch(box, { lfrc: "" });
  assert.match(configured.status, /^-rw/);
});

Deno.test("a double click opens", async () => {
  await using box = await sandbox({ "a/x": "", "b/y": "" });
  await using app = await launch(box, { lfrc: "set mouse" });
  await app.keys("\x1b[<0;25;3M\x1b[<0;25;3m".repeat(2)).at("/b/y");
});
