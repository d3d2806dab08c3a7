// Makes the one-file bundle.
//
// `deno bundle` alone would put every function at the top level of one module, and each of those costs start-up time
// whether it is used or not. So the program is bundled in chunks, one for each thing that loads on first use, and each
// chunk is wrapped in a function that V8 does not look into until it is called.

import { deno, withScratch } from "./tools.ts";

const IMPORT = /^import(?:\{([^}]*)\}from)?"\.\/([^"]+)";/;
const EXPORT = /export\{([^}]*)\};?(?=\s*(?:\/\*[^]*)?$)/;
const DYNAMIC = /\bimport\("\.\/([^"]+)"\)/g;

/** Turns a minified chunk into the body of a function that returns its exports. */
function bodyOf(name: string, source: string, numberOf: (name: string) => number): string {
  const pairs = (list: string): string[][] => list.split(",").filter(Boolean).map((item) => item.trim().split(" as "));
  let code = source;
  let head = "";
  for (let match; (match = IMPORT.exec(code)); code = code.slice(match[0].length)) {
    const names = pairs(match[1] ?? "").map(([theirs, ours = theirs]) => `${theirs}:${ours}`);
    head += `${names.length > 0 ? `const{${names}}=` : ""}__load(${numberOf(match[2])});`;
  }
  const exported = pairs(EXPORT.exec(code)?.[1] ?? "").map(([ours, theirs = ours]) => `${theirs}:${ours}`);
  code = code.replace(EXPORT, "").replace(DYNAMIC, (_, target: string) => `Promise.try(__load,${numberOf(target)})`);
  const body = `${head}${code}\nreturn{${exported}}`;
  try {
    new Function(`"use strict";${body.replaceAll("import.meta", "this")}`);
  } catch (error) {
    throw new Error(`the chunk ${name} has a form that the linker does not know: ${error}`);
  }
  return body;
}

/** Writes the whole program as one file. */
export function bundle(output: string): Promise<void> {
  return withScratch(async (scratch) => {
    const { ok, output: log } = await deno([
      "bundle",
      "-q",
      "--platform=browser",
      "--minify",
      "--code-splitting",
      "--outdir",
      scratch,
      "main.ts",
    ]);
    if (!ok) throw new Error(log);
    const names = [...Deno.readDirSync(scratch)].map(({ name }) => name).sort();
    const numberOf = (name: string): number => {
      if (!names.includes(name)) throw new Error(`the bundle imports ${name}, which is no chunk of it`);
      return names.indexOf(name);
    };
    const chunks = names.map((name) =>
      `function(){${bodyOf(name, Deno.readTextFileSync(`${scratch}/${name}`), numberOf)}}`
    );
    const text = "// dlf, a terminal file manager. MIT licence. Run it with: deno run -A dlf.js\n" +
      `const __done=[],__load=(n)=>__done[n]??=__chunks[n](),__chunks=[\n${chunks.join(",\n")}];\n` +
      `__load(${numberOf("main.js")});\n`;
    await Deno.mkdir(output.replace(/[\\/][^\\/]*$/, ""), { recursive: true });
    // One character beyond ASCII would make V8 convert the whole file at every start.
    const ascii = text.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
    await Deno.writeTextFile(`${output}.part`, ascii);
    await Deno.rename(`${output}.part`, output);
  });
}
