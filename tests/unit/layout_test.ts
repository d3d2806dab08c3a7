// The shape of the source, as docs/architecture.md describes it.

import assert from "node:assert/strict";
import { posixPaths } from "../../src/text/path.ts";
import { filesIn, read } from "../support/project.ts";

/** The rooms from the top down. Those from `core` on are pure. */
const ROWS = [
  ["app"],
  ["services"],
  ["operations"],
  ["preview", "remote", "terminal"],
  ["archive", "persist"],
  ["files"],
  ["platform"],
  ["core"],
  ["commands"],
  ["actions"],
  ["view", "state", "shell", "lang", "text"],
];

const rowOf = (path) => ROWS.findIndex((row) => row.includes(path.split("/")[1]));
const codeOf = (path) => read(path).replace(/^\s*\/\*\*[^]*?\*\/|^\s*\/\/.*/gm, "");

/** The modules that some code names: in imports of values or of types, in dynamic imports and in re-exports. */
function importsIn(code) {
  return [...code.matchAll(/(?:\bfrom|\bimport)\s*\(?\s*"(\.[^"]+\.ts)"/g)].map((match) => match[1]);
}

const EDGES = filesIn("src").flatMap((path) =>
  importsIn(codeOf(path)).map((target) => [path, posixPaths.resolve(`/${path}/..`, target).slice(1)])
);

/** A ring among the edges, or null. */
function ringIn(edges) {
  const targets = Map.groupBy(edges.filter(([from, to]) => from !== to), ([from]) => from);
  const cleared = new Set();
  const visit = (node, trail) => {
    if (trail.includes(node)) return [...trail.slice(trail.indexOf(node)), node];
    for (const [, next] of cleared.has(node) ? [] : targets.get(node) ?? []) {
      const ring = visit(next, [...trail, node]);
      if (ring) return ring;
    }
    cleared.add(node);
    return null;
  };
  return [...targets.keys()].map((node) => visit(node, [])).find(Boolean) ?? null;
}

Deno.test("the check sees every kind of import, and finds a ring", () => {
  const code = 'import type { A } from "./a.ts"; export * from "./b.ts"; import "./c.ts"; await import(\n"./d.ts");';
  assert.deepEqual(importsIn(code), ["./a.ts", "./b.ts", "./c.ts", "./d.ts"]);
  assert.deepEqual(ringIn(["xa", "ab", "bc", "ca"]), [..."abca"]);
});

Deno.test("neither files nor folders import each other in a ring", () => {
  assert.equal(ringIn(EDGES), null);
  assert.equal(ringIn(EDGES.map((edge) => edge.map(posixPaths.parent))), null);
  assert.equal(ringIn(EDGES.map((edge) => edge.map((path) => path.split("/")[1]))), null);
});

Deno.test("no room imports from a row above it", () => {
  assert.deepEqual(EDGES.filter(([from, to]) => rowOf(from) < 0 || rowOf(to) < rowOf(from)), []);
});

Deno.test("pure code reads no clock, and only platform/ calls Deno", () => {
  for (const path of filesIn("src")) {
    const pure = rowOf(path) >= rowOf("src/core");
    assert.ok(!pure || !/Date\.now|performance\.|Math\.random/.test(codeOf(path)), path);
    assert.ok(path.startsWith("src/platform/") || !/\bDeno\./.test(codeOf(path)), path);
  }
});
