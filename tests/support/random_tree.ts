// Seeded random trees with odd names, links and hard links.

import { fs, ODD_NAMES } from "./sandbox.ts";

/** A generator of whole numbers below a bound. */
export function dice(seed) {
  return (bound) => Math.floor((seed = Math.imul(seed, 1664525) + 1013904223 >>> 0) / 2 ** 32 * bound);
}

export const pick = (roll, list) => list[roll(list.length)];

const WORDS = [
  "needle",
  "Needle",
  "need",
  "hay",
  "straße",
  "ÉCOLE",
  "école",
  "日本",
  "a.c",
  "abc",
  "x1",
  "42",
  " ",
  "\t",
  "\n",
  "\n",
];

export function randomText(roll) {
  const filler = roll(12) === 0 ? "some filling\n".repeat(roll(30_000)) : "";
  return filler + Array.from({ length: roll(12) }, () => pick(roll, WORDS)).join(roll(2) ? " " : "");
}

/** The portable back end cannot reach names that are not UTF-8. */
export function namesFor(backend) {
  const odd = ODD_NAMES.filter((name) => backend === "libc" || name.isWellFormed());
  return [...odd, ".hidden", ".dot", "a", "b", "c", "é", "e\u0301", "日本", "a b"];
}

/** Fills a folder, and gives the paths of its files and folders. */
export async function randomTree(box, root, roll, backend, size = 120) {
  const names = namesFor(backend);
  const [folders, files, taken] = [[root], [], new Set()];
  await box.write({ [root]: null });
  while (taken.size < size) {
    const path = `${pick(roll, folders)}/${pick(roll, names)}`;
    if (taken.has(path) || path.length > 2000) continue;
    taken.add(path);
    const kind = roll(20);
    if (kind < 5) await box.write({ [folders[folders.push(path) - 1]]: null });
    else if (kind < 7) await box.write({ [path]: { link: pick(roll, [".", "..", "missing", "a"]) } });
    else if (kind < 9 && files.length > 0) await fs.link(box.path(pick(roll, files)), box.path(path));
    else {await box.write({
        [files[files.push(path) - 1]]: kind === 9 ? `\0\0\0${randomText(roll)}` : randomText(roll),
      });}
  }
  return { folders, files };
}

/** Makes a few changes of the kinds that file operations make. */
export async function disturb(box, { folders, files }, roll, backend) {
  for (let changes = 1 + roll(4); changes > 0; changes--) {
    const fresh = box.path(`${pick(roll, folders)}/${pick(roll, namesFor(backend)).slice(0, 200)}${roll(1000)}`);
    const [file, folder] = [box.path(pick(roll, files)), box.path(pick(roll, folders.slice(1)))];
    const change = pick(roll, [
      () => fs.unlink(file),
      () => fs.rename(file, fresh),
      () => fs.link(file, fresh),
      () => fs.rename(folder, fresh),
      () => fs.rename(folder, box.path(`../home/gone${roll(1e6)}`)),
      () => box.write({ [fresh]: randomText(roll) }),
      () => box.write({ [`${fresh}/new/file`]: "needle" }),
    ]);
    // An earlier change may have taken the path away.
    await change().catch(() => changes++);
  }
}
