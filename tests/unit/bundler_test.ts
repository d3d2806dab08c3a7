import assert from "node:assert/strict";
import * as fc from "fast-check";
import { layOut } from "../../scripts/bundler/layout.ts";
import { PROFILE_FILE } from "../../scripts/bundler/bundle.ts";
import { LIBRARY_IMPORTS } from "../../scripts/bundler/libraries.ts";
import { programOf } from "../../scripts/bundler/modules.ts";
import { labelOf, Survey } from "../../scripts/bundler/survey.ts";
import { deno } from "../../scripts/lib/tools.ts";
import { sandbox } from "../support/sandbox.ts";

const FILES = {
  "main.js": 'import("./start.js").then(({ run }) => run()).then(globalThis.finish);',
  "numbers.js": `
    export const [ONE, TWO] = [1, 2];
    export const TABLE = { one: ONE, double(n) { return n * TWO; }, get three() { return 3; } };
    let count = 0;
    let [low, high] = [0, 10];
    export function next() { [low, high] = [high, low]; return ++count + low; }
    export const FIRST = next();
    export const scaled = (n, by = TWO) => ({ n, by, FIRST, text: ONE.toFixed(1) });`,
  "shapes.js": `
    import { FIRST, next, TABLE } from "./numbers.js";
    export class Shape {
      size = TABLE.double(FIRST);
      constructor(name) { this.name = name; }
      static of(name) { return new Shape(name); }
      copy() { return new Shape(this.name + next()); }
      *sides() { for (const { one } of [TABLE]) yield one; }
      async later() { return await this.size; }
    }
    export class Square extends Shape { copy() { return super.copy().name + "!"; } }
    export function* names() { yield Shape.of("a").copy().name; yield new Square("b").copy(); }
    export const NAMES = [...names()];`,
  "extra.js": `
    import * as numbers from "./numbers.js";
    const AT_LOAD = numbers.scaled(4);
    export default () => [AT_LOAD, Object.keys(numbers).length, numbers.TABLE.three];`,
  "start.js": `
    import { next, scaled } from "./numbers.js";
    import { NAMES, Shape } from "./shapes.js";
    export async function run() {
      const shape = new Shape("c");
      outer: for (;;) break outer;
      const { default: extra } = await import("./extra.js");
      return [NAMES, next(), scaled(3), [...shape.sides()], await shape.later(), extra(), shape.copy() instanceof Shape];
    }`,
};

async function joined(box, entry) {
  const { ok, output } = await deno([
    "bundle",
    "-q",
    "--platform=browser",
    "--external",
    LIBRARY_IMPORTS,
    "-o",
    box.path("joined"),
    entry,
  ]);
  assert.ok(ok, output);
  return programOf(await box.read("joined"));
}

function labelsOf(program) {
  const { owners, labels } = new Survey(program);
  return [...[...owners].map(([name, module]) => labelOf(module, name)), ...labels.values()];
}

Deno.test("a linked program gives the same result under any profile", async () => {
  await using box = await sandbox(FILES);
  const program = await joined(box, box.path("main.js"));
  const resultOf = (profile, probe) =>
    new Promise((finish) => {
      const script = `"use strict";${layOut(program, new Set(profile), probe)}`;
      new Function("globalThis", "__eager", script)({ finish }, (same) => same);
    });
  const scaled = (n) => ({ n, by: 2, FIRST: 11, text: "1.0" });
  const expected = [["a2", "b13!"], 4, scaled(3), [1], 22, [scaled(4), 6, 3], true];
  const labels = labelsOf(program);
  assert.deepEqual(await resultOf([], () => "0"), expected);
  await fc.assert(
    fc.asyncProperty(fc.subarray(labels), async (profile) => assert.deepEqual(await resultOf(profile), expected)),
    { seed: 1, numRuns: 300, examples: [[[]], [labels]] },
  );
});

Deno.test("the start-up profile still describes the program", async () => {
  await using box = await sandbox();
  const present = new Set(labelsOf(await joined(box, "main.ts")));
  const labels = Deno.readTextFileSync(PROFILE_FILE).split("\n").slice(1, -1).map((line) => line.split(" "))
    .flatMap(([path, ...names]) => names.map((name) => `${path} ${name}`));
  const gone = labels.filter((label) => !present.has(label));
  assert.ok(labels.length > 100 && gone.length < labels.length / 20, `run deno task profile; it has ${gone}`);
});
