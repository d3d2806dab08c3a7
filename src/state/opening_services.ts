// What is known about a file, and about the programs that open it.

/** The services of the family `opening`. */
export interface OpeningServices {
  /** Whether a file holds text. */
  isText(path: string): boolean;
}
