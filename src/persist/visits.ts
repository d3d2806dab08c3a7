// The folders that were visited, for `fuzzy-jump`.

import { readText, replaceText, withFile } from "../files/io.ts";
import { encode } from "../text/bytes.ts";
import { type Moves, placesAfter } from "../state/moves.ts";
import type { DataFolder } from "./data_folder.ts";

const FILE = "visits1";
const COMPACT_AT = 512 << 10;
const KEPT = 2000;
const HOUR = 3600;

interface Visits {
  readonly path: string;
  readonly count: number;
  readonly last: number;
}

/** The folders, the most used first. Recent visits weigh more. */
async function ranked(data: DataFolder, now: number): Promise<Visits[]> {
  const totals = new Map<string, Visits>();
  for (const record of (await readText(data.fs, data.path("dlf", FILE)) ?? "").split("\0").slice(0, -1)) {
    const [, last, count, path] = /^(\d+) (\d+) (.+)$/s.exec(record) ?? [];
    const old = totals.get(path);
    if (path) {
      totals.set(path, {
        path,
        count: Number(count) + (old?.count ?? 0),
        last: Math.max(Number(last), old?.last ?? 0),
      });
    }
  }
  const score = ({ count, last }: Visits): number => {
    const age = now - last;
    return count * (age < HOUR ? 4 : age < 24 * HOUR ? 2 : age < 7 * 24 * HOUR ? 0.5 : 0.25);
  };
  return [...totals.values()].sort((a, b) => score(b) - score(a) || b.last - a.last);
}

/** The visited folders, the most used first. `now` is in seconds. */
export async function visitedFolders(data: DataFolder, now: number): Promise<string[]> {
  return (await ranked(data, now)).map(({ path }) => path);
}

/** Counts a visit. */
export function addVisit(data: DataFolder, path: string, now: number): Promise<void> {
  const file = data.path("dlf", FILE);
  return data.locked("visits", async () => {
    const { size } = await withFile(data.fs, file, "append", async (open) => {
      await open.write(encode(`${now} 1 ${path}\0`));
      return await open.stat();
    }, 0o600);
    if (size < COMPACT_AT) return;
    const records = (await ranked(data, now)).slice(0, KEPT).map((visits) =>
      `${visits.last} ${visits.count} ${visits.path}\0`
    );
    let length = 0;
    await replaceText(data.fs, file, records.filter((record) => (length += record.length) < COMPACT_AT / 2).join(""));
  });
}

/** Counts the visits to folders that have moved under their new paths. */
export async function moveVisits(data: DataFolder, moved: Moves, now: number): Promise<void> {
  const placesOf = (all: readonly Visits[]): ReadonlyMap<string, string> =>
    placesAfter(all.map(({ path }) => path), moved, data.host.paths);
  if (placesOf(await ranked(data, now)).size === 0) return;
  await data.locked("visits", async () => {
    const all = await ranked(data, now);
    const places = placesOf(all);
    const records = all.map(({ last, count, path }) => `${last} ${count} ${places.get(path) ?? path}\0`);
    await replaceText(data.fs, data.path("dlf", FILE), records.join(""));
  });
}
