// A fuzzy search that matches while the tree is still being walked.

import { Fzf } from "fzf";
import type { Found, PickerItem } from "../state/search_services.ts";
import { fold } from "../text/fold.ts";

/** The most paths that a walk collects. */
export const MAX_PATHS = 2_000_000;
const SHOWN = 200;
const CHUNK = 1000;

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
