// Large libraries that few sessions use go into the bundle compressed, as text that is run on first use. Every byte of
// the bundle costs time at each start, and these also do more when they load than the layout allows.

import { brotliCompressSync } from "node:zlib";

/** The folder whose modules are packed, and how its parent imports them. */
export const LIBRARIES = "src/archive/libraries";
export const LIBRARY_IMPORTS = "./libraries/*";

const IMPORT = /\bimport\("\.\/libraries\/([\w.]+)"\)/g;

/** The names of the libraries that a program imports. */
export function librariesIn(program: string): string[] {
  return [...new Set(Array.from(program.matchAll(IMPORT), ([, name]) => name))];
}

/** The program with calls of the loader in place of those imports. */
export function callingLoader(program: string): string {
  return program.replace(IMPORT, '__library("$1")');
}

/** The text of the loader. `scripts` has each library as CommonJS, by name. */
export function loaderOf(scripts: ReadonlyMap<string, string>): string {
  const packed = [...scripts].map(([name, script]) => [name, brotliCompressSync(script).toString("base64")]);
  return `function __library(name) {
  const packed = ${JSON.stringify(Object.fromEntries(packed))};
  const unpacked = () => new Blob([Uint8Array.fromBase64(packed[name])]).stream().pipeThrough(new DecompressionStream("brotli"));
  return __library[name] ??= new Response(unpacked()).text().then((script) => {
    const module = {};
    new Function("module", '"use strict";' + script)(module);
    return module.exports;
  });
}
`;
}
