// Random operations on a random tree, for the tests of undo.

import * as fc from "fast-check";
import type { Sandbox } from "./sandbox.ts";

const KINDS = "copy move copy-all move-all rename swap trash mkdir touch chmod symlink hardlink compress".split(" ");

/** A tree with these names and contents, and the choices that `operationFor` turns into operations. */
export function scenes(names: string[], contents: unknown[]) {
  const name = fc.constantFrom(...names);
  const entry = fc.tuple(fc.array(name, { minLength: 1, maxLength: 3 }), fc.constantFrom(...contents));
  const choice = fc.tuple(
    fc.constantFrom(...KINDS),
    fc.nat(),
    fc.nat(),
    name,
    fc.constantFrom("keep-both", "replace", "newer"),
  );
  return fc.tuple(fc.array(entry, { minLength: 4, maxLength: 10 }), fc.array(choice, { minLength: 3, maxLength: 8 }));
}

/** The operation and the options that a choice stands for in the sandbox as it is now, or null. */
export async function operationFor(box: Sandbox, [kind, i, j, fresh, onconflict]) {
  const found = Object.entries(await box.tree());
  const folders = [".", ...found.filter(([, content]) => content === null).map(([path]) => path)];
  const [one, other] = [i, j].map((n) => found[n % found.length]?.[0] ?? "a");
  const into = folders[j % folders.length];
  const options = { policy: { onconflict } };
  if (kind.endsWith("-all")) {
    const sources = found.filter(([, content]) => content !== null).map(([path]) => path);
    return sources.length > 0 ? [{ kind: kind.slice(0, 4), sources, into }, options] : null;
  }
  const sources = kind === "mkdir" || kind === "touch" ? [`${into}/${fresh}`] : [one];
  const pairs = kind === "swap" ? [[one, other], [other, one]] : [[one, `${into}/${fresh}`]];
  if (one === other && kind === "swap" || box.path(one) === box.path(pairs[0][1])) return null;
  if (kind === "swap" || kind === "rename") {
    return [{ kind: "rename", pairs, replace: onconflict === "replace" && kind === "rename" }, options];
  }
  return [{ kind, sources, into, mode: "u+x,o-r", archive: "x.tar" }, options];
}

/** A tree with its modes. An archive that is made again has other times in it, so its contents are left out. */
export async function comparable(box: Sandbox) {
  return Object.entries(await box.tree(".", true)).map((
    [path, content],
  ) => [path, path.includes(".tar") ? "" : content]);
}
