import assert from "node:assert/strict";
import { drive, named, NUMBERED } from "../support/driver.ts";

const at = (key, x, y) => ({ kind: "mouse", key, x, y });
const [PARENT, CURRENT, PREVIEW] = [3, 20, 60];
const below = (folder) => Object.fromEntries(Object.keys(NUMBERED).map((name) => [`${folder}/${name}`, ""]));

// The driver ends the time for a double click between two calls, and never within one.
Deno.test("two clicks open only when they are quick and in one cell", async () => {
  await using dlf = await drive(named("a/x a/y/z b/x"));
  await dlf.input(at("<m-1>", CURRENT, 2));
  assert.deepEqual([(await dlf.input(at("<m-1>", CURRENT, 2))).cwd, dlf.name], [".", "b"]);
  assert.deepEqual([(await dlf.input(at("<m-1>", CURRENT, 2), at("<m-1>", CURRENT, 1))).cwd, dlf.name], [".", "a"]);
  assert.equal((await dlf.input(at("<m-1>", CURRENT, 9), at("<m-1>", CURRENT, 9))).cwd, ".");
  assert.equal((await dlf.input(at("<m-1>", CURRENT, 2), at("<m-1>", CURRENT, 2))).cwd, "b");
  assert.deepEqual(dlf.shells, []);
});

Deno.test("a double click opens what was clicked, though the first click moved the panes", async () => {
  await using dlf = await drive(named("a/x a/y/z"));
  assert.equal((await dlf.input(at("<m-1>", PREVIEW, 1), at("<m-1>", PREVIEW, 1))).cwd, "a/y");
});

Deno.test("the wheel scrolls the pane under it", async () => {
  await using dlf = await drive({ ...below("d"), text: Object.keys(NUMBERED).join("\n") });
  assert.match((await dlf.input(at("<m-down>", PREVIEW, 3))).lines[1], / f4$/);
  assert.equal(dlf.name, "d");
  assert.equal((await dlf.input(at("<m-down>", CURRENT, 3))).name, "text");
  await dlf.input(at("<m-down>", PREVIEW, 3), at("<m-down>", PREVIEW, 3), at("<m-up>", PREVIEW, 3));
  assert.match(dlf.lines[1], / f4$/);
  assert.equal(dlf.name, "text");
});

Deno.test("the wheel scrolls a parent pane, and h still goes to the folder that was left", async () => {
  await using dlf = await drive({ ...NUMBERED, "a/x": "" });
  await dlf.keys("l");
  assert.match((await dlf.input(at("<m-down>", PARENT, 3))).lines[1], /^ +f3 +x/);
  assert.deepEqual([dlf.cwd, (await dlf.keys("h")).name], ["a", "a"]);
});

Deno.test("a person's own binding of a button or the wheel applies everywhere", async () => {
  await using dlf = await drive(below("d"), "map <m-down> &wheel\nmap <m-1> &click");
  await dlf.input(at("<m-down>", PREVIEW, 3), at("<m-1>", CURRENT, 1), at("<m-1>", CURRENT, 1));
  assert.deepEqual([dlf.shells, dlf.cwd], [["wheel", "click", "click"], "."]);
});

Deno.test("in a list, a click goes to a row and a double click chooses it", async () => {
  await using dlf = await drive({}, "", { height: 24 });
  await dlf.keys("<f-1>glob");
  const y = dlf.lines.findIndex((line) => line.includes("glob-unselect"));
  assert.equal((await dlf.input(at("<m-1>", 5, y))).line, "> glob|");
  assert.equal((await dlf.input(at("<m-1>", 5, y), at("<m-1>", 5, y))).line, ":glob-unselect |");
});

Deno.test("a click on a tab goes to it", async () => {
  await using dlf = await drive(named("a/x b/x"));
  await dlf.keys(":tab-new a<enter>:tab-new ../b<enter>");
  const click = (label) => dlf.input(at("<m-1>", dlf.lines[0].indexOf(label), 0));
  assert.deepEqual([(await click("1 work")).cwd, (await click("2 a")).cwd], [".", "a"]);
  assert.equal((await dlf.input(at("<m-1>", 70, 0))).cwd, "a");
});

Deno.test("with two panes, the wheel scrolls the other side and a click goes there", async () => {
  await using dlf = await drive({ ...NUMBERED, "a/x": "", "a/y/z": "" });
  await dlf.keys(":split a<enter>");
  await dlf.input(at("<m-down>", 5, 4));
  assert.deepEqual([dlf.cwd, dlf.name], ["a", "y"]);
  assert.deepEqual([(await dlf.input(at("<m-1>", 5, 4))).cwd, dlf.name], [".", "f5"]);
  assert.equal((await dlf.input(at("<m-1>", 60, 2), at("<m-1>", 60, 2))).cwd, "a/y");
});
