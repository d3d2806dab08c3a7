// Previews that need another program.

import type { Preview } from "../state/preview_services.ts";
import { messageOf } from "../text/thrown.ts";
import { type Conversion, lacking, sizeBelow, succeeded } from "./conversion.ts";
import { mediaPreview } from "./media.ts";
import { pdfPreview } from "./pdf.ts";
import { headingLines, refusalLines } from "./summary.ts";

const MAX_SVG = 16 << 20;

/** Gives null when rsvg-convert is missing. */
async function svgPreview(conversion: Conversion): Promise<Preview | null> {
  const above = headingLines(conversion.heading, conversion.request.area);
  const [width, height] = sizeBelow(conversion, above).map(String);
  // Read from standard input, an SVG has no place, and so cannot refer to the files beside it. Most are drawn for white.
  const argv = ["rsvg-convert", "--keep-aspect-ratio", "-w", width, "-h", height, "-b", "white"];
  const output = await conversion.run(argv, { input: await conversion.read(MAX_SVG) });
  if (!output) return null;
  if (!succeeded(output)) throw new Error("rsvg-convert cannot read it");
  return await conversion.draw(output.bytes, above);
}

/** The preview that a program makes, or else the reason that there is none, above what `plain` shows. */
export async function foreignPreview(conversion: Conversion, plain: Preview): Promise<Preview> {
  const { kind, heading, request: { area } } = conversion;
  const explained = (lines: readonly string[]): Preview => {
    const all = plain.offset > 0 ? plain.lines : [...lines, "", ...plain.lines];
    return { ...plain, lines: all.slice(0, area.height) };
  };
  try {
    if (kind.startsWith("SVG")) return await svgPreview(conversion) ?? explained(lacking(conversion, "rsvg-convert"));
    return await (kind.startsWith("PDF") ? pdfPreview : mediaPreview)(conversion);
  } catch (error) {
    return explained(refusalLines(messageOf(error), heading, area));
  }
}
