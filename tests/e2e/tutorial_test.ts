import assert from "node:assert/strict";
import { splitKeys, typedBy } from "../../src/text/keys.ts";
import { App, DLF_LINE } from "../support/app.ts";
import { installed, sandbox } from "../support/sandbox.ts";

const TUTORIAL = Deno.readTextFileSync(new URL("../../docs/tutorial.md", import.meta.url));
const SPECIAL = {
  "<enter>": "\r",
  "<tab>": "\t",
  "<f-1>": "\x1bOP",
  "<c-t>": "\x14",
  "<c-w>": "\x17",
  "<a-1>": "\x1b1",
  // This form cannot be taken for Alt with the next key.
  "<esc>": "\x1b[27u",
};
const block = (language) => new RegExp(`\`\`\`${language}\n([^\`]*)`).exec(TUTORIAL)[1];

Deno.test("the tutorial does what it says", { ignore: !installed("bash") || !installed("less") }, async () => {
  await using box = await sandbox({ "../bin/dlf": `#!/bin/sh\nexec ${DLF_LINE} "$@"\n` });
  await box.sh(block("sh"));
  const env = { PATH: `${box.path("../bin")}:${box.env.PATH}`, PS1: "$ " };
  await using app = new App(box, { argv: ["bash", "--norc"], env, width: 80 });
  await app.keys("dlf tour\r").at("tour/backup");
  await box.write({ "../home/.config/lf/lfrc": block("lfrc") });
  const steps = [...TUTORIAL.matchAll(/^\| `([^`]+)` +\| `([^`]+)`/gm)];
  assert.equal(steps.length, TUTORIAL.match(/^\| `/gm).length);
  for (const [, keys, expected] of steps) {
    app.keys(splitKeys(keys.replaceAll("\\|", "|")).map((key) => SPECIAL[key] ?? typedBy(key)).join(""));
    await (expected === "$" ? app.until("the shell", () => /\n\$\n*$/.test(app.screen)) : app.sees(expected));
    if (keys.startsWith("%") || keys === "+") await app.until("the command to end", () => !app.status.startsWith(">"));
  }
});
