import { eastAsianWidth } from "get-east-asian-width";
import { ODD_END, ODD_START } from "./escape.ts";

/** Whether every character is printable ASCII or draws a box or a bar, and so is one cell wide. */
export function isPlain(text: string): boolean {
  return /^[ -~\xb7\u2500-\u259f]*$/.test(text);
}

let clusterPattern: RegExp | undefined;

/** Splits text into what a terminal draws as one glyph. `Intl.Segmenter` would cost 20 ms to start. */
export function clusters(text: string): string[] {
  if (isPlain(text)) return text.split("");
  clusterPattern ??= new RegExp(
    String.raw`[\0-\x1f\x7f-\x9f\ufdd0\ufdd1\p{Cs}]|\p{RI}{2}` +
      String.raw`|[^](?:[\p{Mn}\p{Me}\p{Emoji_Modifier}\u1160-\u11ff]|\u200d\p{Extended_Pictographic}){0,16}`,
    "gu",
  );
  return text.match(clusterPattern) ?? [];
}

/** How many cells one cluster takes. */
export function clusterWidth(cluster: string): number {
  const code = cluster.codePointAt(0)!;
  if (cluster.length === 1 && code < 0x300) return 1;
  if (cluster === ODD_START || cluster === ODD_END) return 0;
  if (cluster.includes("\ufe0f") || code >= 0x1f1e6 && code <= 0x1f1ff && cluster.length > 2) return 2;
  return eastAsianWidth(code);
}

/** How many cells text takes. It holds no escape sequence. */
export function width(text: string): number {
  return isPlain(text) ? text.length : clusters(text).reduce((sum, cluster) => sum + clusterWidth(cluster), 0);
}

function take(parts: readonly string[], cells: number): string[] {
  let used = 0;
  const end = parts.findIndex((part) => (used += clusterWidth(part)) > cells);
  return end < 0 ? [...parts] : parts.slice(0, end);
}

/** The longest beginning that fits in `cells`. */
export function head(text: string, cells: number): string {
  if (isPlain(text)) return text.slice(0, Math.max(0, cells));
  const kept = take(clusters(text), cells).join("");
  return kept.lastIndexOf(ODD_START) > kept.lastIndexOf(ODD_END) ? kept + ODD_END : kept;
}

/** The longest ending that fits in `cells`. */
export function tail(text: string, cells: number): string {
  if (isPlain(text)) return cells > 0 ? text.slice(-cells) : "";
  const kept = take(clusters(text).reverse(), cells).reverse().join("");
  const start = kept.indexOf(ODD_START);
  const end = kept.indexOf(ODD_END);
  return end >= 0 && (start < 0 || end < start) ? ODD_START + kept : kept;
}

/** Fills with spaces up to `cells`. */
export function pad(text: string, cells: number): string {
  return text + " ".repeat(Math.max(0, cells - width(text)));
}
