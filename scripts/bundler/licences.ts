// The licences of the npm packages in a bundle, which must go wherever their code goes.

import { ROOT } from "../lib/tools.ts";

/** A comment with a path stands before each module. In Deno's cache, a package's folder is its name and its version. */
const PACKAGE_MODULE = /^\/\/ (.*?\/((?:@[^/]+\/)?[^/@]+)\/(\d+\.\d+\.\d+))\//gm;

function licenceOf(folder: string, script: string): string {
  const place = /^(\/|[A-Za-z]:)/.test(folder) ? folder : `${ROOT}/${folder}`;
  const file = Array.from(Deno.readDirSync(place)).find(({ name }) => /^licen[cs]e/i.test(name));
  if (file) return Deno.readTextFileSync(`${place}/${file.name}`);
  const { license, author } = JSON.parse(Deno.readTextFileSync(`${place}/package.json`));
  if (!license) throw new Error(`${folder} states no licence`);
  const notices = Array.from(script.matchAll(/^\s*\/\*!([^]*?)\*\//gm), ([, notice]) => notice);
  return [`${license} licence, by ${author?.name ?? author}.`, ...notices].join("\n");
}

/** A comment for each package that has a module in the scripts, which are bundles that were not minified. */
export function licencesOf(scripts: readonly string[]): string {
  const comments = new Map<string, string>();
  for (const script of scripts) {
    for (const [, folder, name, version] of script.matchAll(PACKAGE_MODULE)) {
      if (comments.has(folder)) continue;
      const text = licenceOf(folder, script).replaceAll("*/", "* /").replace(/\s*\n\s*/g, "\n").trim();
      comments.set(folder, `/* ${name} ${version}\n${text}\n*/\n`);
    }
  }
  return [...comments.values()].join("");
}
