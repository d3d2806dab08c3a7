// A fuzzy search that matches while the tree is still being walked.

import { Fzf } from "fzf";
import ignore, { type Ignore } from "ignore";
import { type FileSystem, UNKNOWN } from "../platform/file_system.ts";
import { allNames, CONCEALED, FOLDER, LINK, typeOf } from "../state/listing.ts";
import type { Found, PickerItem } from "../state/search_services.ts";
import { decodeSaved } from "../text/bytes.ts";
import { fold } from "../text/fold.ts";
import { hiddenTest } from "../text/match.ts";
import type { Paths } from "../text/path.ts";
import { readBytes, statIfAny } from "./io.ts";

/** The most paths that a walk collects. */
export const MAX_PATHS = 2_000_000;
const SHOWN = 200;
const CHUNK = 1000;

/** The rules of one `.gitignore`, and how long the path of its folder is. */
type Rules = readonly (readonly [ignore: Ignore, start: number])[];

async function withRules(fs: FileSystem, paths: Paths, rules: Rules, folder: string, file: string): Promise<Rules> {
  const bytes = await readBytes(fs, paths.resolve(folder, file), 1 << 20).catch(() => null);
  if (!bytes) return rules;
  return [...rules, [
    ignore({ ignorecase: false, allowRelativePaths: true }).add(decodeSaved(bytes)),
    paths.join(folder, "x").length - 1,
  ]];
}

/** The rules that reach a folder from above, when it lies in a repository. */
async function inheritedRules(fs: FileSystem, paths: Paths, root: string): Promise<Rules> {
  const chain = [root];
  while (!await statIfAny(fs, paths.join(chain[0], ".git")).catch(() => null)) {
    if (paths.parent(chain[0]) === chain[0]) return [];
    chain.unshift(paths.parent(chain[0]));
  }
  let rules = await withRules(fs, paths, [], chain[0], ".git/info/exclude");
  for (const folder of chain.slice(0, -1)) rules = await withRules(fs, paths, rules, folder, ".gitignore");
  // Inside a folder that is itself ignored, the person wants to see what is there.
  return chain.length > 1 && isIgnored(rules, root, true, paths) ? [] : rules;
}

function isIgnored(rules: Rules, path: string, isFolder: boolean, paths: Paths): boolean {
  for (let i = rules.length - 1; i >= 0; i--) {
    const { ignored, unignored } = rules[i][0].test(
      path.slice(rules[i][1]).replaceAll(paths.separator, "/") + (isFolder ? "/" : ""),
    );
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** The paths below `root`, relative to it and shallow ones first, a folder at a time. Links are not followed. */
export async function* walk(
  fs: FileSystem,
  paths: Paths,
  root: string,
  hiddenfiles: readonly string[] | null,
): AsyncGenerator<string[], void> {
  const hides = hiddenTest(hiddenfiles ?? [], paths.separator);
  const start = paths.join(root, "x").length - 1;
  const queue: [string, Rules][] = [[root, await inheritedRules(fs, paths, root)]];
  for (const [folder, inherited] of queue) {
    const listing = await fs.list(folder).catch(() => null);
    const names = listing ? allNames(listing) : [];
    const rules = names.includes(".gitignore")
      ? await withRules(fs, paths, inherited, folder, ".gitignore")
      : inherited;
    let found: string[] = [];
    for (const [entry, name] of names.entries()) {
      const path = paths.join(folder, name);
      const kind = listing!.kinds[entry];
      const isFolder = kind & UNKNOWN
        ? await fs.stat(path, false).then(typeOf, () => "") === "folder"
        : (kind & (FOLDER | LINK)) === FOLDER;
      if (
        name === ".git" || hiddenfiles && (kind & CONCEALED || hides(name, path)) ||
        isIgnored(rules, path, isFolder, paths)
      ) continue;
      found.push(path.slice(start) + (isFolder ? paths.separator : ""));
      if (isFolder) queue.push([path, rules]);
      if (found.length === CHUNK) {
        yield found;
        found = [];
      }
    }
    yield found;
  }
}

interface Ranked {
  readonly text: string;
  readonly index: number;
  readonly score: number;
  readonly matched: readonly number[];
}

function holdsInOrder(text: string, word: string): boolean {
  for (let i = 0, at = -1; i < word.length; i++) if ((at = text.indexOf(word[i], at + 1)) < 0) return false;
  return true;
}

/** The best matches among texts that keep coming. */
export class Ranking {
  private readonly texts: string[] = [];
  private readonly folded: string[] = [];
  private best: Ranked[] = [];
  /** The places of all texts that match. */
  private matches: number[] = [];
  private next = 0;
  query = "";

  /** With `keepsOrder`, earlier texts come first however well they match; else the best and shortest do. */
  constructor(private readonly keepsOrder: boolean, private readonly pathOf: (text: string) => string) {}

  get size(): number {
    return this.texts.length;
  }

  /** Whether every text has been tried against the query. */
  get settled(): boolean {
    return this.next === this.texts.length;
  }

  add(texts: readonly string[]): void {
    for (const text of texts) {
      this.texts.push(text);
      this.folded.push(/^[ -~]*$/.test(text) ? text.toLowerCase() : fold(text.normalize(), true, true));
    }
  }

  ask(query: string): void {
    if (query !== this.query) [this.query, this.best, this.matches, this.next] = [query, [], [], 0];
  }

  /** Tries some more texts. Each word of the query has to match. */
  step(): void {
    const words = this.query.normalize().split(" ").filter(Boolean);
    const quick = words.map((word) => fold(word, true, true));
    let found: Ranked[] = [];
    for (
      const end = Math.min(this.size, this.next + 20 * CHUNK);
      this.next < end && found.length < CHUNK;
      this.next++
    ) {
      const index = this.next;
      if (quick.every((word) => holdsInOrder(this.folded[index], word))) {
        // The places of the matched characters are those in the composed form.
        found.push({ text: this.texts[index].normalize(), index, score: 0, matched: [] });
      }
    }
    for (const word of words) {
      const results = new Fzf(found, { selector: (item) => item.text, sort: false, forward: false }).find(word);
      found = results.map(({ item, score, positions }) => ({
        ...item,
        score: item.score + score,
        matched: [...item.matched, ...positions],
      }));
    }
    for (const { index } of found) this.matches.push(index);
    const byOrder = this.keepsOrder || words.length === 0;
    const better = (a: Ranked, b: Ranked): number =>
      (byOrder ? 0 : b.score - a.score || a.text.length - b.text.length) || a.index - b.index;
    this.best = [...this.best, ...found].sort(better).slice(0, SHOWN);
  }

  /** The paths of all matches so far. */
  all(): string[] {
    return this.matches.map((index) => this.pathOf(this.texts[index]));
  }

  found(walking: boolean): Found {
    const { query } = this;
    const items = this.best.map(({ text, index, matched }): PickerItem => ({
      text,
      value: this.pathOf(this.texts[index]),
      matched,
      query,
    }));
    return { query, items, matches: this.matches.length, total: this.size, walking: walking || !this.settled };
  }
}
