// The preview that needs no `previewer`.

import { readAt, withFile } from "../files/io.ts";
import { FileError } from "../platform/errors.ts";
import type { FileSystem } from "../platform/file_system.ts";
import { typeOf } from "../state/listing.ts";
import type { Preview, PreviewRequest } from "../state/preview_services.ts";
import type { Graphics } from "../terminal/graphics.ts";
import { humanize } from "../text/format.ts";
import { isText, kindOfContent } from "../text/magic.ts";
import { messageOf } from "../text/thrown.ts";
import { layOut } from "./layout.ts";
import { headingLines, hexPreview, refusalLines } from "./summary.ts";
import { decodeText, readEnough, type Subject } from "./text.ts";

/** Text from further down than this is read and laid out by a worker. */
const NEAR_ROWS = 200;

/** What the main thread has found: a preview, and the slower work that would give a better one. */
export interface Glance {
  readonly preview: Preview | null;
  readonly more: "text" | "archive" | "picture" | Foreign | null;
}

/** A file that another program can show. */
export interface Foreign {
  readonly kind: string;
  readonly heading: string;
}

function foreign(kind: string, { size }: Subject, { sizeunits }: PreviewRequest): Foreign {
  return { kind, heading: `${kind || "binary"}, ${humanize(size, sizeunits)}` };
}

async function textGlance(
  subject: Subject,
  request: PreviewRequest,
  thorough: boolean,
  step: () => void,
): Promise<Glance> {
  const { name } = subject;
  if (!thorough && (request.highlight || request.offset > NEAR_ROWS)) return { preview: null, more: "text" };
  if (request.highlight) {
    const { matchesPreview } = await import("./matches.ts");
    return { preview: await matchesPreview(subject, request, request.highlight, step), more: null };
  }
  const { preview, colored } = await readEnough(subject, request.offset, (text) => layOut(text, name, request));
  if (!thorough && /\.svg$/i.test(name) && /<(\w+:)?svg\b/.test(decodeText(subject.head, true))) {
    return { preview, more: foreign("SVG picture", subject, request) };
  }
  if (!colored || !thorough) return { preview, more: colored ? "text" : null };
  return { preview: colored((await import("./highlight.ts")).colorize), more: null };
}

async function binaryGlance(
  subject: Subject,
  kind: string,
  request: PreviewRequest,
  thorough: Graphics | boolean,
): Promise<Glance> {
  const { area, offset } = request;
  const { heading } = foreign(kind, subject, request);
  const slow = /^(PNG|JPEG|GIF|WebP|BMP) /.test(kind) ? "picture" : /^(zip|gzip|tar)/.test(kind) ? "archive" : null;
  if (slow && !thorough) return { preview: null, more: slow };
  if (!slow && /^PDF | (picture|video|audio|media)$/.test(kind)) {
    return { preview: { lines: [], offset: 0, more: false }, more: { kind, heading } };
  }
  let above = headingLines(heading, area);
  try {
    const preview = slow === "picture"
      ? await (await import("./picture.ts")).picturePreview(subject, heading, area, thorough as Graphics)
      : slow && await (await import("./listing.ts")).archivePreview(subject.file, subject.size, request);
    if (preview) return { preview, more: null };
  } catch (error) {
    above = refusalLines(messageOf(error), heading, area);
  }
  return { preview: await hexPreview(subject, above, area, offset), more: null };
}

/**
 * The part of a preview that is always quick. With `thorough` the slow part is done too, as a worker may. That calls
 * `step` as it reads its way through a large file.
 */
export function builtinPreview(
  fs: FileSystem,
  request: PreviewRequest,
  name: string,
  thorough: Graphics | boolean,
  step: () => void = () => {},
): Promise<Glance> {
  const { path } = request;
  return withFile(fs, path, "read", async (file) => {
    const stat = await file.stat();
    if (typeOf(stat) !== "file") throw new FileError("EINVAL", path, `a ${typeOf(stat)}, which is not read`);
    // Some files in /proc state no size and wait for ever, but give nothing to a read that must not wait.
    const subject = { file, name, head: await readAt(file, 0, 8192), size: stat.size };
    const kind = kindOfContent(subject.head);
    // A search may have found its text in a PDF that is all text.
    return (!kind || request.highlight) && isText(subject.head)
      ? await textGlance(subject, request, thorough !== false, step)
      : await binaryGlance(subject, kind, request, thorough);
  });
}
