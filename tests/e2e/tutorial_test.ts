import assert from "node:assert/strict";
import { splitKeys, typedBy } from "../../src/text/keys.ts";
import { launch } from "../support/app.ts";
import { sandbox } from "../support/sandbox.ts";

const TUTORIAL = Deno.readTextFileSync(new URL("../../docs/tutorial.md", import.meta.url));
const SPECIAL = { "<enter>": "\r", "<f-1>": "\x1bOP" };
const block = (language) => new RegExp(`\`\`\`${language}\n([^\`]*)`).exec(TUTORIAL)[1];

Deno.test("the tutorial does what it says", async () => {
  await using box = await sandbox();
  await box.sh(block("sh"));
  await using app = await launch(box, { args: ["tour"] });
  await box.write({ "../home/.config/lf/lfrc": block("lfrc") });
  const steps = [...TUTORIAL.matchAll(/^\| `([^`]+)` +\| `([^`]+)`/gm)];
  assert.ok(steps.length > 10);
  for (const [, keys, expected] of steps) {
    await app.keys(splitKeys(keys.replaceAll("\\|", "|")).map((key) => SPECIAL[key] ?? typedBy(key)).join("")).sees(
      expected,
    );
    await app.until("a % command to end", () => keys === "<f-1>" || !app.status.startsWith(">"));
  }
});
