// Searching below a folder.

/** A row of a picker. `matched` has the places of the characters to highlight. */
export interface PickerItem {
  readonly text: string;
  readonly value: string;
  readonly matched?: readonly number[];
  /** The query that found it, when that is done in the background. */
  readonly query?: string;
}

/** What a fuzzy search has found so far. */
export interface Found {
  readonly query: string;
  readonly items: readonly PickerItem[];
  readonly matches: number;
  readonly total: number;
  readonly walking: boolean;
}

/** Where a fuzzy search looks: below a folder, or among the visited folders when `root` is null. */
export interface FuzzyRequest {
  readonly root: string | null;
  readonly hidden: boolean;
  readonly hiddenfiles: readonly string[];
}

/** What has been typed. With `final` it is answered only after the walk. */
export interface FuzzyQuery {
  readonly text: string;
  readonly final: boolean;
}

/** The services of the family `search`. */
export interface SearchServices {
  fuzzy(request: FuzzyRequest, found: Found): void;
  /** Changes the query and gives its best matches. Null ends the search. */
  fuzzyQuery(query: FuzzyQuery | null): Found | null;
  /**
   * The absolute paths of all that matches a query: among what has been walked, or with `final` in the whole tree. It
   * is null when the search ends first.
   */
  fuzzyMatches(query: FuzzyQuery): readonly string[] | null;
}
