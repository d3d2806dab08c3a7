import assert from "node:assert/strict";
import { launch } from "../support/app.ts";
import { utf16 } from "../support/previews.ts";
import { sandbox } from "../support/sandbox.ts";

Deno.test("a match is shown from far down and far to the right in a UTF-16 table", async () => {
  const text = `\ufeff${"a;b\r\n".repeat(1e6)}${"x;".repeat(900)}needle;é\r\n${"c;d\r\n".repeat(50)}`;
  await using box = await sandbox({ "a.csv": utf16(text) });
  await using app = await launch(box);
  await app.sees("a │ b");
  await app.run("search-content needle").sees(/a;b\n.*…[x;]+needle;é\n +c;d/);
});

Deno.test("a pattern that never ends is broken off, and keys go on", async () => {
  // The colour sequence keeps the search itself quick. The preview matches what is shown.
  await using box = await sandbox({ a: `aaa\n\x1b[0m${"a".repeat(45)}b\n` });
  await using app = await launch(box);
  await app.run("search-content-regex '^(a+)+$'").sees("1 file, complete");
  await app.settled();
  await app.sees("aaaab", "the pattern is too slow to highlight");
  const threads = `/proc/${app.pty.pid}/task`;
  const state = ({ name }) => Deno.readTextFile(`${threads}/${name}/stat`).catch(() => "");
  await app.until("every thread to rest", async () => {
    const states = await Promise.all([...Deno.readDirSync(threads)].map(state));
    return !states.some((line) => line.includes(") R "));
  });
});

Deno.test("a previewer's link reaches the terminal, and its other sequences do not", async () => {
  const output = String.raw`\033]8;;file:///a\007name\033]8;;\007\033]0;title\007 after`;
  await using box = await sandbox({ a: "", "../pv": `#!/bin/sh\nprintf '${output}'` });
  await using app = await launch(box, { lfrc: "set previewer ~/../pv" });
  await app.sees("name after");
  const strings = () => app.output.replace(/\x1b\[[\d;]*m/g, "").match(/\x1b\][^]*?\x1b\\(name)?/g) ?? [];
  await app.until("the link", () => strings().slice(0, 2).join("") === "\x1b]8;;file:///a\x1b\\name\x1b]8;;\x1b\\");
  assert.ok(!app.output.includes("title"));
});
