/** The candidate that is a small typo away from `word`, if any. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Math.min(3, Math.floor(word.length / 4) + 1) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= least) continue;
    let row = Array.from({ length: candidate.length + 1 }, (_, j) => j);
    for (let i = 0; i < word.length; i++) {
      const next = [i + 1];
      for (let j = 0; j < candidate.length; j++) {
        next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + (word[i] === candidate[j] ? 0 : 1)));
      }
      row = next;
    }
    if (row[candidate.length] < least) [best, least] = [candidate, row[candidate.length]];
  }
  return best;
}
