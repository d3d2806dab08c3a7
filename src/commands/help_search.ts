// Finding an entry of the help by the words that people use.

/** What a search looks at. */
export interface Searchable {
  readonly name: string;
  /** Its keys, as the help shows them. */
  readonly keys: readonly string[];
  /** Its label on the key sheet, and its other search words, of which the first counts most. */
  readonly label: string;
  readonly searched: string;
  readonly summary: string;
  /** Whether it comes after the commands that fit as well, as an option or a key of the prompt does. */
  readonly minor: boolean;
}

const FILLERS = ["a", "an", "the", "to", "of", "my", "how", "do", "i"];
const SYNONYMS: Readonly<Record<string, string>> = {
  dir: "folder",
  directory: "folder",
  directories: "folder",
  color: "colour",
  colors: "colour",
  image: "picture",
  images: "picture",
};

/** For each word of a query, the forms of which an entry needs one: as typed, by its usual name, and in the singular. */
export function searchTerms(query: string): string[][] {
  const words = query.toLowerCase().split(" ").filter(Boolean);
  const telling = words.filter((word) => !FILLERS.includes(word));
  return (telling.length > 0 ? telling : words).map((word) => [
    word,
    ...Object.hasOwn(SYNONYMS, word) ? [SYNONYMS[word]] : [],
    ...word.length > 3 && word.endsWith("s") ? [word.slice(0, -1)] : [],
  ]);
}

/** How well an entry fits, the best being 0, or null when it does not. */
function rankOf(entry: Searchable, query: string, terms: readonly string[][]): number | null {
  const { name, keys, label, searched, summary, minor } = entry;
  const holds = (text: string, start: string, end: string): boolean => {
    const words = ` ${text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, " ")} `;
    return terms.every((forms) => forms.some((form) => words.includes(start + form + end)));
  };
  const all = `${name} ${label} ${searched} ${summary} ${keys.join(" ")}`.toLowerCase();
  const ranks = [
    () => !minor && (name === query || keys.includes(query)),
    () => !minor && label !== "" && holds(`${name} ${label} ${searched.split(" ")[0]}`, " ", " "),
    () => !minor && holds(`${name} ${label} ${searched}`, " ", " "),
    () => name.startsWith(query) && (!minor || name === query),
    () => !minor && holds(`${name} ${label} ${searched}`, " ", ""),
    () => !minor && holds(all, " ", ""),
    () => holds(all, " ", ""),
    () => terms.every((forms) => forms.some((form) => all.includes(form))),
  ];
  const rank = ranks.findIndex((fits) => fits());
  return rank < 0 ? null : rank;
}

/** The entries that fit a query, the best first. Among equals, those with a key come first. */
export function found<Entry extends Searchable>(entries: readonly Entry[], query: string): Entry[] {
  const terms = searchTerms(query);
  return entries.flatMap((entry) => {
    const rank = rankOf(entry, query.trim(), terms);
    return rank === null ? [] : [{ entry, rank: 2 * rank + Number(entry.keys.length === 0) }];
  }).sort((a, b) => a.rank - b.rank).map(({ entry }) => entry);
}
