import type { Diagnostic } from "./ast.ts";

/** The rows of a `colors` or `icons` file, and its problems. */
export interface Columns {
  readonly rows: readonly (readonly string[])[];
  readonly errors: readonly Diagnostic[];
}

/** Reads lines of `least` to `most` blank-separated columns, with quotes and `#` comments. */
export function parseColumns(source: string, file: string, least: number, most: number): Columns {
  const rows: string[][] = [];
  const errors: Diagnostic[] = [];
  source.split("\n").forEach((line, index) => {
    const row: string[] = [];
    for (const [field] of line.matchAll(/#.*|(?:"[^"]*"|'[^']*'|[^ \t#])+/g)) {
      if (field[0] !== "#") row.push(field.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
    }
    if (row.length >= least && row.length <= most) rows.push(row);
    else if (row.length > 0) {
      const message = `expected ${least === most ? least : `${least} to ${most}`} columns, found ${row.length}`;
      errors.push({ at: { file, line: index + 1, column: 1 }, message });
    }
  });
  return { rows, errors };
}
