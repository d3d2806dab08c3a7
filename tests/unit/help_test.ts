import assert from "node:assert/strict";
import { bindingsOf } from "../../src/commands/bindings.ts";
import { TOPICS } from "../../src/commands/key_sheet.ts";
import { BUILTINS } from "../../src/commands/registry.ts";
import { actionOf, COMMAND_WORDS, keyLabel, OTHER_WORDS, plainSummary } from "../../src/commands/wording.ts";
import { resize } from "../../src/core/input.ts";
import { OPTIONS } from "../../src/state/options.ts";
import { drive, named } from "../support/driver.ts";

const SCREEN = { width: 80, height: 24 };
const squeezed = (lines) => lines.join(" ").replace(/\s+/g, " ");

Deno.test("the tables of words name only what exists, and every default key has words", async () => {
  await using dlf = await drive({});
  const bound = [...bindingsOf(dlf.state, BUILTINS).n].map(([keys, body]) => actionOf(keys, body));
  assert.deepEqual(Object.keys(COMMAND_WORDS).filter((name) => !BUILTINS.has(name)), []);
  assert.deepEqual(
    Object.keys(OTHER_WORDS).filter((name) => !bound.includes(name) && !dlf.state.commands.has(name)),
    [],
  );
  assert.deepEqual(bound.filter((action) => !BUILTINS.has(action) && !OTHER_WORDS[action]), []);
  assert.deepEqual(Object.values(TOPICS).flat().filter((action) => !bound.includes(action)), []);
});

Deno.test("help opens on the everyday keys, whole at 80x24", async () => {
  await using dlf = await drive({}, "", SCREEN);
  const screen = squeezed((await dlf.keys("<f-1>")).lines);
  for (const [topic, actions] of Object.entries(TOPICS)) {
    const labels = actions.map((action) => (COMMAND_WORDS[action] ?? OTHER_WORDS[action])[0]);
    for (const text of [topic, ...labels]) assert.ok(screen.includes(` ${text} `), `${text} in ${screen}`);
  }
  for (const text of ["y copy", "d cut", "e edit", "l Enter open", "zh show hidden files", "Ctrl+T new tab"]) {
    assert.ok(screen.includes(text), text);
  }
  assert.doesNotMatch(screen, /\{\{|addcustominfo/);
});

Deno.test("the sheet shows a person's keys, and not those that they removed or shadowed", async () => {
  await using dlf = await drive({}, "map . set hidden!\nmap y\nmap <delete> trash\nmap e &mine\nmap s &short", SCREEN);
  const screen = squeezed((await dlf.keys("<f-1>")).lines);
  assert.match(screen, /\. zh show hidden files/);
  assert.match(screen, /Delete move to the trash/);
  assert.doesNotMatch(screen, /y copy |e edit|sort by/);
});

Deno.test("paging shows the sheet, every command and every option whole, on small screens too", async () => {
  for (const size of [SCREEN, { width: 50, height: 14 }]) {
    await using dlf = await drive({}, "", size);
    const pages = [];
    for (await dlf.keys("<f-1>"); pages.at(-1) !== squeezed(dlf.lines); await dlf.keys("<pgdn>")) {
      pages.push(squeezed(dlf.lines));
    }
    const texts = [
      ...Object.keys(TOPICS),
      ...[...BUILTINS.values()].map((command) => `${command.name} ${plainSummary(command)}`),
      ...Object.keys(OPTIONS).map((name) => `set ${name} `),
    ];
    // A word that is longer than its column is broken.
    const unbroken = pages.map((page) => page.replaceAll(" ", ""));
    assert.deepEqual(texts.filter((text) => !unbroken.some((page) => page.includes(text.replaceAll(" ", "")))), []);
    for (let i = 0; i < 2 * pages.length; i++) await dlf.keys("<pgup>");
    assert.equal(squeezed(dlf.lines), pages[0]);
  }
});

Deno.test("a search finds commands by people's words, by key and by name", async () => {
  const firstRows = {
    "create": /new-file/,
    "new file": /^ a +new-file/,
    "make a directory": /^ A +new-folder/,
    "bookmark": /mark-save/,
    "zip": /compress/,
    "unzip": /^ X +extract/,
    "hidden": /^ zh +Show hidden files/,
    "edit": /^ e /,
    "move": /^ [dD] |move-to/,
    "delete files": /trash|delete/,
    "sort date": /^ st /,
    "permissions": /chmod/,
    "exit": /^ q +quit/,
    "gf": /fuzzy-find/,
    "mouse": /set mouse/,
  };
  await using dlf = await drive({}, "", SCREEN);
  for (const [query, row] of Object.entries(firstRows)) {
    assert.match((await dlf.keys(`<esc><f-1>${query}`)).lines[1], row, query);
  }
  for (const name of BUILTINS.keys()) {
    if (!name.startsWith("cmd-")) assert.match((await dlf.keys(`<esc><f-1>${name}`)).lines[1], RegExp(` ${name} `));
  }
  assert.equal((await dlf.keys("<esc><f-1>qqqq")).lines[1], " nothing matches");
});

Deno.test("a row keeps its name when the match is at its end", async () => {
  await using dlf = await drive({}, "", { width: 80, height: 200 });
  const { lines } = await dlf.keys("<f-1>folder");
  assert.ok(lines.some((line) => /^ R +bulk-rename /.test(line)));
  assert.ok(!lines.some((line) => line.startsWith(" ~")));
});

Deno.test("Enter runs a row, begins a line for one that needs more, and runs nothing from the sheet", async () => {
  await using dlf = await drive(named("a .b"), "", SCREEN);
  assert.deepEqual((await dlf.keys("<f-1>hidden<enter>")).rows, [".b", "a"]);
  assert.equal((await dlf.keys("<f-1>chmod<enter>")).line, ":chmod |");
  assert.equal((await dlf.keys("<esc><f-1>set mouse<enter>")).line, ":set mouse!|");
  assert.equal((await dlf.keys("<esc><f-1><enter>")).line, "> |");
  assert.match(dlf.lines[0], / 1\/\d+$/);
});

Deno.test("the keys after g, z and s are in the help's words, and a person's own as written", async () => {
  await using dlf = await drive({}, "map zx set number!", SCREEN);
  for (const key of "gzs") {
    const { items } = (await dlf.keys(`<esc>${key}`)).state.menu;
    assert.deepEqual(items.filter((item) => /\{\{|set (?!number)|~/.test(item) || item.length > 70), []);
  }
  assert.match(squeezed((await dlf.keys("<esc>z")).lines), /h show hidden files .* x set number!/);
  assert.match(squeezed((await dlf.keys("<esc>g")).lines), /f find a file below/);
});

Deno.test("an unbound key points to wherever the help is", async () => {
  for (const [lfrc, pointer] of [["", "F1"], ["map <f-1>\nmap g? help", "g?"], ["clearmaps", ":help"]]) {
    await using dlf = await drive({}, lfrc);
    assert.equal((await dlf.keys("<f-12>")).message, `unknown mapping: <f-12>; ${pointer} shows the keys`);
  }
});

Deno.test("keys are named as on a keyboard", () => {
  const keys = ["<c-t>", "<a-r>", "<a-R>", "<f-10>", "<s-f-1>", "<space>", "<lt>", "gT", "<space>f", "<pgdn>"];
  assert.equal(keys.map(keyLabel).join(" "), "Ctrl+T Alt+r Alt+R F10 Shift+F1 Space < gT Space,f PgDn");
});

Deno.test("a list that wraps keeps every number whole at any width", async () => {
  const text = "copy 'x' to /a/long/path/without/spaces/1234567.5/below 12.5M of 103.4G, 1234/56789 files, 10:07 left";
  await using dlf = await drive({}, "", SCREEN);
  await dlf.run(`echoerr "${text}"`);
  await dlf.keys("gm");
  for (let width = 16; width < 110; width++) {
    const { lines } = await dlf.dispatch((state) => resize(state, width, 24));
    assert.deepEqual(lines.slice(1, -1).join("\n").match(/\d[\d.]*/g), text.match(/\d[\d.]*/g), `${width}`);
  }
});
