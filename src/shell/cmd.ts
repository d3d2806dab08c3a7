// The command line of cmd.

import { isTemplate } from "./template.ts";

/** The most characters in a line, and in a variable. */
export const CMD_LINE = 8191;

const BUILT_IN =
  /^(assoc|break|call|cd|chdir|cls|color|copy|date|del|dir|echo|endlocal|erase|exit|for|ftype|goto|if|md|mkdir|mklink|move|path|pause|popd|prompt|pushd|rd|rem|ren|rename|rmdir|set|setlocal|shift|start|time|title|type|ver|verify|vol)(?![\w-])/i;

/** cmd takes everything after `/c` as one line, from which `/s` strips the outer quotes and nothing else. */
export function cmdArgv(template: readonly string[], fill: (word: string) => string): string[] {
  const start = template.findIndex((word, i) => i > 0 && (/^\/[ck]$/i.test(word) || isTemplate([word])));
  const code = /^\/[ck]$/i.test(template[start]) ? start + 1 : start;
  const line = template.slice(code).map(fill).join(" ").trimEnd();
  if (line.length > CMD_LINE) {
    throw new Error(`the command line has ${line.length} characters, and cmd takes ${CMD_LINE}`);
  }
  const strips = template.slice(0, start).some((word) => /^\/s$/i.test(word)) ? [] : ["/s"];
  return [...template.slice(0, start), ...strips, ...template.slice(start, code), `"${line}"`];
}

/** A block's lines as one, since cmd stops reading at a line break. */
export function cmdText(text: string): string {
  const lines = text.split("\n").map((line) => line.trim()).filter((line) => line !== "" && !/^(rem\b|::)/i.test(line));
  return lines.reduce(
    (all, line) => all + (all === "" ? "" : all.endsWith("(") || line[0] === ")" ? " " : "& ") + line,
    "",
  );
}

/** The program that a line begins with, or null when it begins with one of cmd's own commands or with a variable. */
export function cmdProgram(line: string): string | null {
  const [, quoted, bare] = /^\s*(?:"([^"%]+)"|([\w.:\\-]+))(?:\s|$)/.exec(line) ?? [];
  return quoted ?? (bare === undefined || BUILT_IN.test(bare) || /^\w:$/.test(bare) ? null : bare);
}
