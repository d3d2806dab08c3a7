// PDF through Poppler: the pages as pictures where the terminal draws pixels, and otherwise the text.

import type { Preview } from "../state/preview_services.ts";
import { decode } from "../text/bytes.ts";
import { plural } from "../text/format.ts";
import { type Conversion, justLines, lacking, sizeBelow, succeeded } from "./conversion.ts";
import { wrapProse } from "./prose.ts";
import { headingLines } from "./summary.ts";
import { windowOf } from "./text.ts";

const MAX_TEXT = 256 << 10;
/** Without an end, the whole of a long scan would be searched for text. */
const FIRST_PAGES = 20;

/** The number of pages, or 0 when pdfinfo is missing. */
async function pagesOf({ request, run }: Conversion): Promise<number> {
  const output = await run(["pdfinfo", request.path], { errors: true });
  const text = output ? decode(output.bytes) : "";
  if (output?.ok === false) throw new Error(/Incorrect password/.test(text) ? "it needs a password" : "it is damaged");
  // The title comes first, and may say anything.
  return Number([...text.matchAll(/^Pages: +(\d+)/gm)].at(-1)?.[1] ?? 0);
}

/** One page. Scrolling moves by half a pane, which here is a page. */
async function pagePreview(conversion: Conversion, pages: number): Promise<Preview | null> {
  const { heading, request: { path, area, offset }, run } = conversion;
  const step = Math.max(1, area.height >> 1);
  const page = Math.min(Math.max(1, pages), 1 + Math.ceil(offset / step));
  const above = headingLines(pages > 0 ? `${heading}, page ${page} of ${pages}` : heading, area);
  const side = String(Math.max(...sizeBelow(conversion, above)));
  const output = await run(["pdftoppm", "-png", "-singlefile", "-f", String(page), "-scale-to", side, path]);
  if (!output) return null;
  if (!succeeded(output)) throw new Error("pdftoppm cannot read it");
  return { ...await conversion.draw(output.bytes, above), offset: (page - 1) * step, more: page < pages };
}

/** The text, wrapped, or null when there is none. */
async function textPreview({ heading, request, run }: Conversion, pages: number): Promise<Preview | null> {
  const { path, area, offset } = request;
  const rows = offset + area.height + 1;
  const enough = Math.min(MAX_TEXT, 4 * area.width * rows);
  const output = await run(["pdftotext", "-enc", "UTF-8", "-l", String(FIRST_PAGES + rows), path, "-"], { enough });
  if (output?.ok === false) throw new Error("pdftotext cannot read it");
  const text = output ? decode(output.bytes).replace(/[\0-\b\v-\x1f]/g, "").trim() : "";
  if (text === "") return null;
  const wrapped = wrapProse(text.split("\n"), true, area.width, 8, rows);
  const lines = wrapped.rows.map(({ line, from, to, indent }) =>
    " ".repeat(indent) + wrapped.lines[line].slice(from, to)
  );
  const above = headingLines(pages > 0 ? `${heading}, ${plural(pages, "page")}` : heading, area);
  return windowOf([...above, "", ...lines], offset, area.height);
}

/** The preview of a PDF. Throws with the reason when it is not shown. */
export async function pdfPreview(conversion: Conversion): Promise<Preview> {
  const pages = await pagesOf(conversion);
  const ways = conversion.graphics.protocol === "blocks" ? [textPreview, pagePreview] : [pagePreview, textPreview];
  return await ways[0](conversion, pages) ?? await ways[1](conversion, pages) ??
    justLines(lacking(conversion, "pdftoppm or pdftotext (Poppler)"));
}
