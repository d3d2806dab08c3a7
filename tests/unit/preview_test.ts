import assert from "node:assert/strict";
import { Ranking } from "../../src/files/fuzzy.ts";
import { gitStatus } from "../../src/files/git.ts";
import { parseOutput } from "../../src/preview/external.ts";
import { toPng } from "../../src/preview/protocols.ts";
import { encode } from "../../src/text/bytes.ts";
import { named } from "../support/driver.ts";
import { intercepted } from "../support/jobs.ts";
import { plainLines as plain, previewOf as preview } from "../support/previews.ts";
import { installed, sandbox } from "../support/sandbox.ts";

const area = { x: 0, y: 1, width: 40, height: 5 };

Deno.test("text previews read UTF-16 and Latin-1, colour code, and scroll to the end and no further", async () => {
  const utf16 = new Uint8Array(Uint16Array.from("\ufeffé日\r\nb", (c) => c.charCodeAt(0)).buffer);
  await using box = await sandbox({
    utf16,
    latin: "caf\udce9\n",
    "a.ts": "/* one\ntwo */ const x",
    lines: "1\n2\n3\n4\n5\n6\n7\n",
    none: "",
  });
  assert.deepEqual([await plain(box, "utf16"), await plain(box, "latin"), await plain(box, "none")], [["é日", "b"], [
    "café",
  ], []]);
  assert.equal((await preview(box, "a.ts")).lines[1], "\x1b[90mtwo */\x1b[0m \x1b[35mconst\x1b[0m x");
  assert.deepEqual(await preview(box, "lines", { offset: 99 }), {
    lines: ["3", "4", "5", "6", "7"],
    offset: 2,
    more: false,
  });
});

Deno.test("other binary files show their type, size and bytes", async () => {
  await using box = await sandbox({ program: "\x7fELF\x02\x01\x01\0AB" });
  assert.deepEqual(await plain(box, "program"), [
    "ELF program, 10B",
    "",
    "00000 7f 45 4c 46 02 01 01 00  .ELF....",
    "00008 41 42                    AB",
  ]);
});

Deno.test("huge files and archives are read only in part", async () => {
  await using box = await sandbox({ log: "line\n".repeat(2000), long: "x".repeat(3e6) });
  await box.sh("truncate -s 10G log; truncate -s 100M zeros; echo > after; tar -czf bomb.tgz zeros after");
  for (
    const [name, expected] of [["log", /^line$/], ["long", /^x{160}$/], [
      "bomb.tgz",
      /rest lies beyond/,
    ]]
  ) {
    let bytes = 0;
    const files = intercepted((call, _, [buffer]) => call === "read" && (bytes += buffer.length));
    assert.match((await plain(box, name, { files })).at(-1), expected);
    assert.ok(bytes < 1 << 20, `${name}: ${bytes} bytes`);
  }
});

Deno.test("a picture is drawn in each protocol, and a huge or damaged one is not", async () => {
  const png = await toPng({ width: 1, height: 2, rgba: Uint8Array.of(255, 0, 0, 255, 0, 0, 255, 255) });
  await using box = await sandbox({
    png,
    huge: png.with(17, 9).with(21, 9),
    cut: png.subarray(0, 45),
    jpeg: Deno.readFileSync(new URL("../fixtures/green.jpg", import.meta.url)),
  });
  assert.equal((await preview(box, "png")).lines[1], "\x1b[0;38;2;255;0;0;48;2;0;0;255m▀\x1b[0m");
  assert.match((await preview(box, "jpeg")).lines[1], /38;2;\d;25\d;\d;/);
  const data = async (protocol) => (await preview(box, "png", { graphics: { protocol } })).pictures[0].data;
  assert.equal(await data("kitty"), `\x1b_Ga=T,f=100,q=2,C=1,m=0;${png.toBase64()}\x1b\\`);
  assert.ok((await data("iterm")).endsWith(`:${png.toBase64()}\x07`));
  assert.match(await data("sixel"), /^\x1bP0;1q"1;1;1;2#0;2;0;0;0#1;2;0;0;100#2;2;100;0;0#2@\$#1A\x1b\\$/);
  assert.match((await plain(box, "huge"))[0], /more than 50 megapixels/);
  assert.match((await plain(box, "cut"))[0], /damaged/);
});

Deno.test("a previewer's sixel is passed on, and a file's is not", async () => {
  const sixel = "\x1bPq#0~\x1b\\";
  assert.deepEqual(parseOutput(`a\n${sixel}\nb\n`, { area, offset: 0 }), {
    lines: ["a", "", "b"],
    offset: 0,
    more: false,
    pictures: [{ row: 1, data: sixel }],
  });
  await using box = await sandbox({ sixel });
  assert.equal((await preview(box, "sixel")).pictures, undefined);
});

Deno.test("fuzzy matches are ranked and located", () => {
  const ranking = new Ranking(false, (text) => text);
  ranking.add(["a/remainder.txt", "src/main.c", "docs", "mañana/in"]);
  ranking.ask("main");
  ranking.step();
  const { items, matches } = ranking.found(false);
  assert.deepEqual([items[0].text, items[0].matched.toSorted(), matches], ["src/main.c", [4, 5, 6, 7], 3]);
});

Deno.test(
  "git status sums up folders, and runs nothing from the repository's config",
  { ignore: !installed("git") },
  async () => {
    await using box = await sandbox({
      ...named("clean d/e"),
      changed: "1",
      ".gitignore": "*.o",
      ".gitattributes": "* filter=evil",
      "../evil": "#!/bin/sh\ntouch ../ran; cat",
    });
    await box.sh(`git init -q; git add .; git -c user.name=a -c user.email=a@example.com commit -qm a
    echo 2 | tr -d '\\n' > changed; echo > d/e; touch -d @1 changed clean; touch 'new\n' x.o; cp ../evil .git/hooks/post-index-change
    for key in core.fsmonitor filter.evil.clean filter.evil.process core.pager; do git config $key ../evil; done`);
    const git = async (args, env) =>
      await box.run(["git", ...args], env).then(({ code, out }) => code === 0 ? encode(out) : null);
    assert.deepEqual(await gitStatus(git), new Map([["changed", " M"], ["d", " M"], ["new\n", "??"], ["x.o", "!!"]]));
    assert.equal(await box.read("../ran"), null);
    await box.run(["git", "-c", "filter.evil.process=", "status"]);
    assert.equal(await box.read("../ran"), "", "plain git does run it");
  },
);
