// Chooses how a text file is shown: as a table, as JSON that is laid out, as wrapped prose, or line for line.

import type { Preview, PreviewRequest } from "../state/preview_services.ts";
import { isMinified, layOutJson } from "./json.ts";
import { genreOf, languageOf } from "./languages.ts";
import { readsAsProse, wrapProse } from "./prose.ts";
import { colorsOnly, styledSlice } from "./styled.ts";
import { tablePreview } from "./table.ts";
import { type Start, windowOf } from "./text.ts";

/** Gives the lines from `first` on with syntax colours. */
export type Colorize = (lines: readonly string[], language: string, first: number) => string[];

/** A preview without syntax colours, and the way to one with them where the language is known. */
export interface Laid {
  readonly preview: Preview;
  readonly colored?: (colorize: Colorize) => Preview;
}

function lineForLine(lines: readonly string[], language: string | undefined, { area, offset }: PreviewRequest): Laid {
  const preview = windowOf(lines, offset, area.height);
  if (!language) return { preview };
  return {
    preview,
    colored: (colorize) => ({ ...preview, lines: colorize(lines, language, preview.offset).slice(0, area.height) }),
  };
}

function wrapped(source: readonly string[], language: string | undefined, request: PreviewRequest): Laid {
  const { area: { width, height }, offset, tabstop } = request;
  const { lines, rows } = wrapProse(source, language === "md", width, tabstop, offset + height + 1);
  const first = Math.max(0, Math.min(offset, rows.length - height));
  const visible = rows.slice(first, first + height);
  const top = visible[0]?.line ?? 0;
  const previewOf = (shown: readonly string[]): Preview => ({
    lines: visible.map((row) => " ".repeat(row.indent) + styledSlice(shown[row.line - top], row)),
    offset: first,
    more: rows.length > first + height,
  });
  const preview = previewOf(lines.slice(top));
  return language ? { preview, colored: (colorize) => previewOf(colorize(lines, language, top)) } : { preview };
}

/** Lays out the start of a file's text. */
export function layOut(start: Start, name: string, request: PreviewRequest): Laid {
  const { area, offset } = request;
  const { text } = start;
  const count = offset + area.height + 1;
  const genre = genreOf(name);
  const table = genre === "table" && tablePreview(start, area, offset);
  if (table) return { preview: table };
  const named = languageOf(name, text.slice(0, 256));
  const unknown = !named && !genre;
  const minified = (named === "json" && genre !== "records" || unknown) && isMinified(text, area.width);
  const json = minified && layOutJson(text, count, 4 * area.width);
  if (json) return lineForLine(json, "json", request);
  const prose = genre === "prose" || unknown && readsAsProse(text);
  // Markdown may join many lines into few rows.
  const lines = text.split("\n", prose ? undefined : count + 1);
  if (lines.at(-1) === "") lines.pop();
  // Text that brings its own colours gets no others.
  const language = lines.some((line) => line.includes("\x1b")) ? undefined : named;
  if (prose) return wrapped(lines.map(colorsOnly), language, request);
  const cut = (line: string): string => colorsOnly(line.slice(0, (line.includes("\x1b") ? 64 : 4) * area.width));
  return lineForLine(lines.slice(0, count).map(cut), language, request);
}
