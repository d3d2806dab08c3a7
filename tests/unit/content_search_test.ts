// Searching the contents of files, against grep.

import assert from "node:assert/strict";
import * as fc from "fast-check";
import { TextSearch } from "../../src/files/walks/text_search.ts";
import { concat, encode } from "../../src/text/bytes.ts";
import { textExpression } from "../../src/text/text_pattern.ts";
import { SEEDED } from "../support/arbitrary.ts";
import { dice, disturb, randomTree } from "../support/random_tree.ts";
import { until } from "../support/sandbox.ts";
import { aged, ALL, BACKENDS, namesOf, testsOn, valuesOf, VISIBLE } from "../support/walks.ts";

const patternOf = (text, flags = "") => ({ text, regex: flags.includes("E"), ignoreCase: flags.includes("i") });
const content = (root, text, flags = "", hiding = ALL) => ({
  kind: "content",
  root,
  pattern: patternOf(text, flags),
  hiding,
});

/** The line of the first match in each file. */
async function grep(box, root, text, flags) {
  const script = `cd ${root}; grep -rInZ -m1 -${flags} -e "$0" .`;
  const { out, err } = await box.run(["sh", "-c", script, text]);
  assert.equal(err, "");
  return Object.fromEntries(
    [...out.matchAll(/\.\/([^\0]*)\0(\d+):[^\n]*\n/g)].map(([, name, line]) => [name, Number(line)]),
  );
}

/** Searches bytes that arrive `most` at a time. */
function firstLine(bytes, text, flags = "", most = Infinity) {
  if (typeof bytes === "string") bytes = encode(bytes);
  let at = 0;
  const read = (buffer) => {
    const part = bytes.subarray(at, at + Math.min(most, buffer.length));
    buffer.set(part);
    at += part.length;
    return part.length;
  };
  return new TextSearch(patternOf(text, flags), null).firstLine({ read }, bytes.length, () => false);
}

const utf16 = (text, big) =>
  Uint8Array.from(
    text.split("").flatMap((unit) => {
      const pair = [unit.charCodeAt(0) & 255, unit.charCodeAt(0) >> 8];
      return big ? pair.reverse() : pair;
    }),
  );

Deno.test("the shortcuts find the line that the expression finds", () => {
  const text = fc.array(fc.constantFrom(..."aaAbc.é É日\n\n-1{", "\r\n"), { maxLength: 60 }).map((parts) =>
    parts.join("")
  );
  const pieces = [
    ..."aaAbcé日.*+?|^$- ",
    "\\.",
    "\\s",
    "\\b",
    "\\d",
    "[^a]",
    "[a-c]",
    "(a|b)",
    "(?:bc)",
    "(?!a)",
    "(?<!b)",
    "{2}",
    "{0,1}",
    "\\x61",
    "\\n",
    "(?i)",
  ];
  const source = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 4 }).map((parts) => parts.join(""));
  fc.assert(
    fc.property(
      text,
      source,
      fc.constantFrom("", "i", "E", "Ei"),
      fc.integer({ min: 4, max: 80 }),
      (text, source, flags, most) => {
        let expression;
        try {
          expression = textExpression(patternOf(source, flags));
        } catch {
          return;
        }
        const lines = text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r?\n/);
        assert.equal(
          firstLine(text, source, flags, most),
          lines.findIndex((line) => line.search(expression) >= 0) + 1,
        );
      },
    ),
    { ...SEEDED, numRuns: 1500 },
  );
});

Deno.test("UTF-16, Latin-1 and byte-order marks are read, and binary files are not", () => {
  const text = "first line\r\nein Café\r\n";
  const long = `${"日本語 😀\n".repeat(100_000)}café`;
  for (
    const [source, flags] of [["Café", ""], ["CAFÉ", "i"], ["ein", ""], ["^ein c.fé$", "Ei"], ["é", ""], ["[éè]$", "E"]]
  ) {
    const forms = [utf16(`\ufeff${text}`, false), utf16(`\ufeff${text}`, true), utf16(text, false), utf16(text, true)];
    for (const bytes of [...forms, text.replace("é", "\udce9"), `\ufeff${text}`]) {
      assert.equal(firstLine(bytes, source, flags), 2);
    }
    assert.equal(firstLine(`\0\0\0${text}`, source, flags), 0);
    assert.equal(firstLine(`${text}\0`, source, flags), 0);
  }
  assert.equal(firstLine(utf16(`\ufeff${long}`, false), "café"), 100_001);
  assert.equal(firstLine("\ufeffstart", "^start", "E"), 1);
  assert.equal(firstLine("5 \udc80", "€"), 1);
});

Deno.test("a match is found wherever a read ends, and the cuts in an endless line are no ends of it", () => {
  for (const edge of [1 << 17, 1 << 20, (1 << 20) - (1 << 16), 1 << 21]) {
    for (let shift = -8; shift <= 1; shift += 3) {
      const bytes = concat([
        encode("1\n"),
        new Uint8Array(edge + shift - 2).fill(120),
        encode("néédle"),
        new Uint8Array(1 << 20).fill(120),
      ]);
      for (const [text, flags] of [["dle", ""], ["NÉÉDLE", "i"], ["[n][^x]+[e]", "E"]]) {
        assert.equal(firstLine(bytes, text, flags), 2);
      }
    }
  }
  const line = `<${"é".repeat(2_000_000)}x${"é".repeat(1_000_000)}>\nlast`;
  for (const text of ["^é", "é$", "Ã", "[^<éx>last]"]) assert.equal(firstLine(line, text, "E"), 0, text);
  for (const text of ["^<", ">$", "éxé+"]) assert.equal(firstLine(line, text, "E"), 1, text);
  assert.equal(firstLine(line, "^last", "E"), 2);
});

for (const backend of BACKENDS) {
  const test = testsOn(backend);

  test("a search finds the files and lines that grep finds, also after changes", async (box, walker) => {
    const roll = dice(7);
    const tree = await randomTree(box, "t", roll, backend, 250);
    await box.sh("mkfifo t/fifo");
    await aged(box);
    const cases = [["a.c", "F"], ["école", "Fi"], ["日本", "F"], ["^need(le)? ", "E"], ["[0-9]{2}$|x1\\s", "E"], [
      "needle",
      "Fi",
    ]];
    for (const [text, flags] of cases) {
      const expected = await grep(box, "t", text, flags);
      const found = await walker.walk(content(box.path("t"), text, flags));
      assert.ok(found.listing.count > 0, text);
      assert.deepEqual([valuesOf(found), found.listing.count, found.unread], [
        expected,
        Object.keys(expected).length,
        0,
      ]);
    }
    const { listing } = await walker.findings();
    assert.equal((await walker.revise()).listing, listing);
    for (let round = 0; round < 10; round++) {
      await disturb(box, tree, roll, backend);
      assert.deepEqual(valuesOf(await walker.revise()), await grep(box, "t", "needle", "Fi"));
    }
  });

  test("hidden files are passed over, and an edit moves or removes a hit", async (box, walker) => {
    await box.write({ a: "x", b: "x", ".c": "x", ".d/e": "x" });
    await aged(box);
    assert.deepEqual(valuesOf(await walker.walk(content(box.work, "x", "", VISIBLE))), { a: 1, b: 1 });
    await box.write({ a: "\n\nx", b: "y" });
    assert.deepEqual(valuesOf(await walker.revise()), { a: 3 });
  });

  test("a search that would never end is stopped, keeps its hits, and is still revised", async (box, walker) => {
    await box.write({ "0": "aaa", "d/endless": `${"a".repeat(200)}!`, "d/e/1": "aa" });
    const started = walker.services.start({ id: 1, walk: content(box.work, "^(a+)+$", "E") }, () => {});
    await until("both hits", async () => (await walker.findings()).listing.count === 2);
    await box.sh("mv 0 2");
    await walker.revise();
    await until("the new name", async () => namesOf(await walker.findings()).includes("2"));
    await walker.services.stop(1);
    await started;
    const found = await walker.findings();
    assert.deepEqual([namesOf(found), found.status], [["2", "d/e/1"], "stopped"]);
    await box.sh("mv d/e/1 d/3");
    const revised = await walker.revise();
    assert.deepEqual([namesOf(revised), revised.status], [["2", "d/3"], "stopped"]);
  });

  test("a malformed or overlong pattern is refused, and a dropped search ends", async (box, walker) => {
    await assert.rejects(walker.walk(content(box.work, "(", "E")), /Unterminated group/);
    await assert.rejects(walker.walk(content(box.work, "x".repeat(10_001))), /at most 10000 characters/);
    const started = walker.services.start({ id: 1, walk: content(box.work, "x") }, () => {});
    walker.services.drop(1);
    await started;
    assert.equal((await walker.findings()).status, "stopped");
  });
}
