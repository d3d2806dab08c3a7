// The preview that needs no `previewer`.

import { readAt, withFile } from "../files/io.ts";
import { FileError } from "../platform/errors.ts";
import type { FileSystem } from "../platform/file_system.ts";
import type { Host } from "../state/host.ts";
import { typeOf } from "../state/listing.ts";
import type { Preview, PreviewRequest } from "../state/preview_services.ts";
import type { Graphics } from "../terminal/graphics.ts";
import { humanize } from "../text/format.ts";
import { isText, kindOfContent } from "../text/magic.ts";
import { messageOf } from "../text/thrown.ts";
import { genreOf } from "./languages.ts";
import { type Laid, layOut } from "./layout.ts";
import { headingLines, hexPreview, refusalLines } from "./summary.ts";
import { growingStarts, type Start, type Subject, type TextFile } from "./text.ts";

/** So many bytes tell what a file is. */
const HEAD = 8192;

/** What a worker has for the slow part of a preview. */
export interface Thorough {
  readonly fs: FileSystem;
  readonly host: Host;
  /** The terminal is asked only for a picture. */
  readonly graphics: Graphics | null;
  /** Called on the way through a large file. It may throw to stop. */
  step(): void;
}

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

/** The text of a file, as far as the pane needs it, with syntax colours. */
async function textPreview(file: TextFile, request: PreviewRequest): Promise<Preview> {
  let laid!: Laid;
  for await (const start of growingStarts(file, request.offset)) {
    laid = layOut(start, file.name, request);
    if (laid.preview.more) break;
  }
  return laid.colored?.((await import("./highlight.ts")).colorize) ?? laid.preview;
}

/** The main thread lays out no more than the head, which takes no time to speak of. */
async function textGlance(subject: Subject, request: PreviewRequest): Promise<Glance> {
  if (request.highlight) return { preview: null, more: "text" };
  const start: Start = (await growingStarts(subject, 0).next()).value;
  const { preview, colored } = layOut(start, subject.name, request);
  if (/\.svg$/i.test(subject.name) && /<(\w+:)?svg\b/.test(start.text)) {
    return { preview, more: foreign("SVG picture", subject, request) };
  }
  const enough = start.whole || preview.more;
  return { preview: enough || request.offset === 0 ? preview : null, more: colored || !enough ? "text" : null };
}

async function thoroughText(subject: Subject, request: PreviewRequest, { step }: Thorough): Promise<Preview> {
  if (!request.highlight) return await textPreview(subject, request);
  return await (await import("./matches.ts")).matchesPreview(subject, request, request.highlight, step);
}

/** The members of an archive, or the text in a lone compressed file. Null when it is neither. */
async function inside(subject: Subject, request: PreviewRequest, { fs, host }: Thorough): Promise<Preview | null> {
  const found = await (await import("./listing.ts")).lookInside(subject.file, request, { fs, host });
  if (!found || "lines" in found) return found;
  const { bytes, name } = found;
  if (kindOfContent(bytes) || !isText(bytes)) return null;
  const read = (length: number): Promise<Uint8Array> => Promise.resolve(bytes.subarray(0, length));
  return await textPreview({ name, head: bytes.subarray(0, HEAD), size: bytes.length, read }, request);
}

async function slowPart(subject: Subject, kind: string): Promise<"picture" | "archive" | null> {
  if (/^(PNG|JPEG|GIF|WebP|BMP) /.test(kind)) return "picture";
  const { archiveKind } = await import("../archive/detect.ts");
  return await archiveKind(subject.file, subject.head, subject.size) && "archive";
}

async function binaryGlance(
  subject: Subject,
  kind: string,
  request: PreviewRequest,
  thorough: Thorough | false,
): Promise<Glance> {
  const { area, offset } = request;
  const { heading } = foreign(kind, subject, request);
  const slow = await slowPart(subject, kind);
  if (slow && !thorough) return { preview: null, more: slow };
  if (!slow && /^PDF | (picture|video|audio|media)$/.test(kind)) {
    return { preview: { lines: [], offset: 0, more: false }, more: { kind, heading } };
  }
  let above = headingLines(heading, area);
  try {
    if (thorough && slow === "picture" && thorough.graphics) {
      const { picturePreview } = await import("./picture.ts");
      return { preview: await picturePreview(subject, heading, area, thorough.graphics), more: null };
    }
    const preview = thorough && slow === "archive" && await inside(subject, request, thorough);
    if (preview) return { preview, more: null };
  } catch (error) {
    above = refusalLines(messageOf(error), heading, area);
  }
  return { preview: await hexPreview(subject, above, area, offset), more: null };
}

/** Whether a file is text. An exported table may pad its fields with NUL, and end in DOS's end-of-file mark. */
function holdsText({ head, name }: Subject): boolean {
  return isText(head) || genreOf(name) === "table" && isText(head.filter((byte) => byte !== 0 && byte !== 0x1a));
}

/** The part of a preview that is always quick. With `thorough` the slow part is done too, as a worker may. */
export function builtinPreview(
  fs: FileSystem,
  request: PreviewRequest,
  name: string,
  thorough: Thorough | false,
): Promise<Glance> {
  const { path } = request;
  return withFile(fs, path, "read", async (file) => {
    const stat = await file.stat();
    if (typeOf(stat) !== "file") throw new FileError("EINVAL", path, `a ${typeOf(stat)}, which is not read`);
    const read = (length: number): Promise<Uint8Array> => readAt(file, 0, length);
    // Some files in /proc state no size and wait for ever, but give nothing to a read that must not wait.
    const subject = { file, name, head: await read(HEAD), size: stat.size, read };
    const kind = kindOfContent(subject.head);
    // A search may have found its text in a PDF that is all text.
    if (kind && !request.highlight || !holdsText(subject)) return await binaryGlance(subject, kind, request, thorough);
    if (!thorough) return await textGlance(subject, request);
    return { preview: await thoroughText(subject, request, thorough), more: null };
  });
}
