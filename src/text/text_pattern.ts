// What a search through the contents of files looks for.

import { regexPattern } from "./match.ts";

/** A text or a regular expression, which is matched within one line. */
export interface TextPattern {
  readonly text: string;
  readonly regex: boolean;
  readonly ignoreCase: boolean;
}

/** A global expression that finds a pattern. Throws when it is malformed. */
export function textExpression({ text, regex, ignoreCase }: TextPattern): RegExp {
  const { source, flags } = regexPattern(regex ? text : text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), ignoreCase);
  return new RegExp(source, flags.includes("m") ? `g${flags}` : `gm${flags}`);
}
