// Orders that make previews.

import { builtinPreview } from "../../preview/builtin.ts";
import type { Area } from "../../state/area.ts";
import type { Preview, PreviewRequest } from "../../state/preview_services.ts";
import type { Graphics } from "../../terminal/graphics.ts";
import type { OrderContext } from "./order.ts";

const REPORT_MS = 200;

/** The whole of a built-in preview, with colours or a picture. It reports while it reads through a large file. */
export async function thorough(
  { request, graphics }: { request: PreviewRequest; graphics: Graphics | null },
  { data, report, cancelled }: OrderContext<null>,
): Promise<Preview | null> {
  let reported = -Infinity;
  const step = (): void => {
    if (cancelled()) throw new Error("it is no longer wanted");
    if (performance.now() - reported < REPORT_MS) return;
    reported = performance.now();
    report(null);
  };
  const { fs, host } = data;
  return (await builtinPreview(fs, request, host.paths.name(request.path), { fs, host, graphics, step })).preview;
}

/** A picture that another program has made, below some lines. */
export async function picture(
  { bytes, above, area, graphics }: {
    bytes: Uint8Array<ArrayBuffer>;
    above: readonly string[];
    area: Area;
    graphics: Graphics;
  },
): Promise<Preview> {
  const { decodePicture } = await import("../../preview/pixels.ts");
  const { belowLines } = await import("../../preview/picture.ts");
  return await belowLines(await decodePicture(bytes), above, area, graphics);
}
