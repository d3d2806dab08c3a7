// The project's own files.

import { posixPaths } from "../../src/text/path.ts";

export const ROOT = posixPaths.resolve(new URL(import.meta.url).pathname, "../../..");

export const read = (path) => Deno.readTextFileSync(posixPaths.resolve(ROOT, path));

export const filesIn = (folder) =>
  [...Deno.readDirSync(posixPaths.resolve(ROOT, folder))].flatMap(({ name, isDirectory }) =>
    isDirectory ? filesIn(`${folder}/${name}`) : [`${folder}/${name}`]
  );
