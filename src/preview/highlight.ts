import * as languages from "@speed-highlight/core/languages";
import { type ShjLanguageData, tokenizeWith } from "@speed-highlight/core/tokenize";

/** Only the terminal's basic colours, and of those the ones that read well on both dark and light. */
const COLORS: Readonly<Record<string, string>> = {
  kwd: "35",
  str: "32",
  insert: "32",
  deleted: "31",
  err: "31",
  num: "31",
  bool: "31",
  esc: "31",
  cmnt: "90",
  func: "1",
  type: "36",
  class: "36",
  var: "36",
  section: "1;35",
};

/** So many lines above the pane are highlighted too, so that a comment that began there is known. */
export const LEAD_IN = 300;

/** The lines from `first` on with colour sequences, each line complete in itself. */
export function colorize(lines: readonly string[], language: string | undefined, first: number): string[] {
  if (!language || lines.length === 0) return lines.slice(first);
  const from = Math.max(0, first - LEAD_IN);
  let out = "";
  tokenizeWith(lines.slice(from).join("\n"), language, (text, token) => {
    const color = COLORS[token ?? ""];
    out += color ? text.replace(/[^\n]+/g, `\x1b[${color}m$&\x1b[0m`) : text;
  }, { languages: languages as unknown as Record<string, ShjLanguageData> });
  return out.split("\n").slice(first - from);
}
