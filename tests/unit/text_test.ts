import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Table } from "../../src/state/table.ts";
import { decode, decodeSaved, encode, streamDecoder } from "../../src/text/bytes.ts";
import { escapeName, showName, unescapeName } from "../../src/text/escape.ts";
import { humanize, permissions } from "../../src/text/format.ts";
import { globPattern, hiddenTest, matcher } from "../../src/text/match.ts";
import { changeMode } from "../../src/text/mode.ts";
import { nearest } from "../../src/text/nearest.ts";
import { restyle } from "../../src/text/style.ts";
import { formatTime } from "../../src/text/time_layout.ts";
import { width } from "../../src/text/width.ts";
import { anyBytes, anyName, SEEDED } from "../support/arbitrary.ts";

const bare = (text) => text.replace(/[\ufdd0\ufdd1]/g, "");

Deno.test("any bytes become a string and come back unchanged", () => {
  fc.assert(fc.property(anyBytes, (bytes) => assert.deepEqual(encode(decode(bytes)), bytes)), SEEDED);
});

Deno.test("a stream decodes the same wherever it is cut", () => {
  fc.assert(
    fc.property(anyBytes, fc.nat(), (bytes, cut) => {
      const [next, at] = [streamDecoder(), cut % (bytes.length + 1)];
      assert.equal(
        next(bytes.subarray(0, at)) + next(bytes.subarray(at)) + next(Uint8Array.of(10)),
        `${decode(bytes)}\n`,
      );
    }),
    SEEDED,
  );
});

Deno.test("odd characters in a name show as escapes", () => {
  const cases = {
    "a\nb": "a\\nb",
    "\x1b[31m": "\\e[31m",
    "caf\udce9": "caf\\351",
    "a\u202eb": "a\\u202eb",
    "a\\nb": "a\\\\nb",
    "x ": "x\\040",
    "é日👍🏽": "é日👍🏽",
  };
  for (const [name, shown] of Object.entries(cases)) assert.equal(bare(showName(name)), shown);
});

Deno.test("a shown name holds no control character and tells which name it is", () => {
  fc.assert(
    fc.property(anyName, (name) => {
      assert.doesNotMatch(showName(name), /[\0-\x1f\x7f-\x9f\u202a-\u202e]/);
      assert.equal(unescapeName(bare(showName(name))), name);
      assert.equal(unescapeName(escapeName(name).trim()), name);
    }),
    SEEDED,
  );
});

Deno.test("wide, combining and emoji characters have their terminal widths", () => {
  const cases = { "abc": 3, "日本": 4, "e\u0301": 1, "👍": 2, "👍🏽": 2, "👨‍👩‍👧": 2, "🇩🇪": 2, "❤️": 2, "한": 2 };
  for (const [text, cells] of Object.entries(cases)) assert.equal(width(text), cells, text);
});

Deno.test("files read the same however an editor saved them", () => {
  const text = "set hidden\nmap é up\n";
  const utf16 = (value) => new Uint8Array(Uint16Array.from(value, (c) => c.charCodeAt(0)).buffer);
  const forms = [
    encode(`\ufeff${text}`),
    encode(text.replaceAll("\n", "\r\n")),
    utf16(`\ufeff${text}`),
    utf16(text),
    utf16(`\ufeff${text}`).map((_, i, all) => all[i ^ 1]),
  ];
  for (const bytes of forms) assert.equal(decodeSaved(bytes), text);
});

Deno.test("sizes and modes are written as lf writes them", () => {
  assert.deepEqual([0, 1023, 1024, 10189, 102_400, 5 * 2 ** 30].map((size) => humanize(size)), [
    "0B",
    "1023B",
    "1.0K",
    "10.0K",
    "100K",
    "5.0G",
  ]);
  assert.equal(humanize(1500, "decimal"), "1.5K");
  assert.deepEqual([0o100644, 0o41777, 0o104755, 0o10600].map(permissions), [
    "-rw-r--r--",
    "drwxrwxrwt",
    "-rwsr-xr-x",
    "prw-------",
  ]);
});

Deno.test("Go time layouts are understood", () => {
  const time = new Date(2024, 1, 5, 15, 4, 9, 120).getTime();
  assert.equal(formatTime(time, "Mon Jan _2 15:04:05 2006"), "Mon Feb  5 15:04:09 2024");
  assert.equal(formatTime(time, "Monday, January 2 06 3:4:5 PM"), "Monday, February 5 24 3:4:9 PM");
  assert.equal(formatTime(time, "2006-01-02 03pm 002 05.000 05.999"), "2024-02-05 03pm 036 09.120 09.12");
  assert.match(formatTime(time, "-07:00 -0700"), /^[-+]\d\d:\d\d [-+]\d{4}$/);
});

Deno.test("globs match as lf's do, and many stars stay quick", () => {
  const cases = [
    ["*.c", "a.c", true],
    ["*.c", "a.cc", false],
    ["?", "\n", true],
    ["[a-c]x", "bx", true],
    ["[^a]", "a", false],
    ["\\*", "*", true],
    ["*a*b", "xaxaxb", true],
    ["*a".repeat(30) + "b", "a".repeat(200), false],
  ];
  for (const [glob, name, matches] of cases) assert.equal(globPattern(glob).test(name), matches, glob);
  assert.throws(() => globPattern("[a"), /unfinished/);
  const hides = hiddenTest([".*", "!.keep", "/x/y"], "/");
  assert.deepEqual([hides(".a", "/.a"), hides(".keep", "/.keep"), hides("y", "/x/y"), hides("y", "/z/y")], [
    true,
    false,
    true,
    false,
  ]);
});

Deno.test("regular expressions take Go's spellings", () => {
  const exact = { ignorecase: false, smartcase: false, ignoredia: false, smartdia: false };
  assert.ok(matcher("(?i)\\AA[[:digit:]]+\\z", "regex", exact).test("a12"));
  assert.ok(!matcher("^\\D+$", "regex", { ...exact, ignorecase: true }).test("12"));
});

Deno.test("a typo finds the nearest name, and nonsense none", () => {
  assert.equal(nearest("scrolof", ["scrolloff", "sortby"]), "scrolloff");
  assert.equal(nearest("zzzzzz", ["scrolloff", "sortby"]), undefined);
});

Deno.test("chmod modes are octal or symbolic", () => {
  const cases = {
    "600": 0o600,
    "u+x": 0o744,
    "+x": 0o755,
    "go-r": 0o600,
    "a=r,u+w": 0o644,
    "+X": 0o644,
    "u+s": 0o4644,
  };
  for (const [change, mode] of Object.entries(cases)) assert.equal(changeMode(0o644, change, false), mode, change);
  assert.throws(() => changeMode(0, "999", false), /not a mode/);
});

Deno.test("a style keeps only colours and attributes", () => {
  assert.equal(restyle("1;31", "22;38;5;200;48:2::1:2:3"), "38;5;200;48;2;1;2;3");
  assert.equal(restyle("1", "0m\x1b]0;x"), "1");
});

Deno.test("every version of a table keeps its own entries", () => {
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(), fc.constantFrom("a", "b", "c"), fc.option(fc.nat(), { nil: undefined }))),
      (changes) => {
        const versions = [[Table.of(), new Map()]];
        for (const [pick, key, value] of changes) {
          const [table, map] = versions[pick % versions.length];
          versions.push([
            table.with(key, value),
            new Map([...map, [key, value]].filter(([k]) => k !== key || value !== undefined)),
          ]);
        }
        for (const [table, map] of versions) {
          assert.deepEqual([new Map(table.entries()), table.size], [
            map,
            map.size,
          ]);
        }
      },
    ),
    SEEDED,
  );
});
