// Orders that make previews.

import { builtinPreview } from "../../preview/builtin.ts";
import type { Preview, PreviewRequest } from "../../state/preview_services.ts";
import type { Graphics } from "../../terminal/graphics.ts";
import type { OrderContext } from "./order.ts";

/** The whole of a built-in preview, with colours or a picture. */
export async function thorough(
  { request, graphics }: { request: PreviewRequest; graphics: Graphics | true },
  { data }: OrderContext,
): Promise<Preview | null> {
  return (await builtinPreview(data.fs, request, data.host.paths.name(request.path), graphics)).preview;
}
