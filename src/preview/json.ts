// Lays out minified JSON. It works on tokens, so the start of a huge file is enough and every number stays as written.

const TOKEN =
  /\s*("[^"\\\n]*(?:\\.[^"\\\n]*)*(?:"|\\?$)|\{\s*\}|\[\s*\]|[{}[\],:]|-?\d[\d.eE+-]*|true|false|null|NaN|-?Infinity)/y;
/** A token that the end of the text has cut short is no longer than this. */
const LONGEST_WORD = 9;

/** Whether text begins with an object or an array that has its contents on the same line. */
export function isMinified(text: string, cells: number): boolean {
  const line = /^\s*([{[].*[:,].*)(\s*\S)?/.exec(text.slice(0, 1 << 16));
  return line !== null && (line[2] === undefined || line[1].length > cells);
}

/** The first `count` lines with one value to each, cut to `limit` characters. Null when the text is not JSON. */
export function layOutJson(text: string, count: number, limit: number): string[] | null {
  const lines: string[] = [];
  let [line, depth, at] = ["", 0, 0];
  const endLine = (): void => {
    if (line !== "") lines.push(line.slice(0, limit));
    line = "";
  };
  let afterValue = false;
  while (lines.length < count) {
    TOKEN.lastIndex = at;
    const token = TOKEN.exec(text)?.[1];
    if (token === undefined) {
      if (text.slice(at).trim().length > (depth > 0 ? LONGEST_WORD : 0)) return null;
      break;
    }
    at = TOKEN.lastIndex;
    const [opens, closes, joins] = ["{[", "}]", ",:"].map((marks) => token.length === 1 && marks.includes(token));
    // Only at the top may one value follow another, and then only a new document.
    if (afterValue && !closes && !joins && (depth > 0 || !"{[".includes(token[0]))) return null;
    if (closes && --depth < 0) return null;
    if (closes || afterValue && !joins) endLine();
    line = (line || " ".repeat(Math.min(2 * depth, limit))) + (token === ":" ? ": " : token.slice(0, limit));
    if (opens) depth++;
    if (opens || token === ",") endLine();
    afterValue = !opens && !joins;
  }
  endLine();
  return lines;
}
