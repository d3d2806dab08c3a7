// The preview that needs no `previewer`.

import { readAt, withFile } from "../files/io.ts";
import { FileError } from "../platform/errors.ts";
import type { FileSystem, OpenFile } from "../platform/file_system.ts";
import { typeOf } from "../state/listing.ts";
import type { Preview, PreviewRequest } from "../state/preview_services.ts";
import type { Graphics } from "../terminal/graphics.ts";
import { humanize } from "../text/format.ts";
import { isText, kindOfContent } from "../text/magic.ts";
import { messageOf } from "../text/thrown.ts";
import { languageOf } from "./languages.ts";
import { decodeText, hexPreview, readLines, windowOf } from "./text.ts";

/** What the main thread has found: a preview, and the slower work that would give a better one. */
export interface Glance {
  readonly preview: Preview | null;
  readonly more: "colors" | "archive" | "picture" | null;
}

async function look(
  fs: FileSystem,
  path: string,
  use: (file: OpenFile, head: Uint8Array, size: number) => Promise<Glance>,
): Promise<Glance> {
  return await withFile(fs, path, "read", async (file) => {
    const stat = await file.stat();
    if (typeOf(stat) !== "file") throw new FileError("EINVAL", path, `a ${typeOf(stat)}, which is not read`);
    // Some files in /proc state no size and wait for ever, but give nothing to a read that must not wait.
    return await use(file, await readAt(file, 0, 8192), stat.size);
  });
}

function headingOf(head: Uint8Array, size: number, { sizeunits }: PreviewRequest): string {
  return `${kindOfContent(head) || "binary"}, ${humanize(size, sizeunits)}`;
}

/**
 * The part of a preview that is always quick. With `thorough` the slow part is done too, as a worker may.
 * That calls `step` as it reads its way through a large file.
 */
export function builtinPreview(
  fs: FileSystem,
  request: PreviewRequest,
  name: string,
  thorough: Graphics | boolean,
  step: () => void = () => {},
): Promise<Glance> {
  const { path, area, offset } = request;
  return look(fs, path, async (file, head, size) => {
    const kind = kindOfContent(head);
    if (!kind && isText(head)) {
      if (request.highlight) {
        if (!thorough) return { preview: null, more: "colors" };
        const [{ matchesPreview }, { LineReader }] = await Promise.all([import("./matches.ts"), import("./lines.ts")]);
        const reader = new LineReader(file, head, step);
        const preview = await matchesPreview(reader, request, request.highlight, name, decodeText(head, true));
        return { preview, more: null };
      }
      const lines = await readLines(file, head, size, area, offset);
      const preview = windowOf(lines, offset, area.height);
      const language = lines.some((line) => line.includes("\x1b")) ? undefined : languageOf(name, lines[0] ?? "");
      if (!language || !thorough || lines.length === 0) {
        return { preview, more: language && !thorough ? "colors" : null };
      }
      const colored = (await import("./highlight.ts")).colorize(lines, language, preview.offset);
      return { preview: { ...preview, lines: colored.slice(0, area.height) }, more: null };
    }
    const slow = /^(PNG|JPEG)/.test(kind) ? "picture" : /^(zip|gzip|tar)/.test(kind) ? "archive" : null;
    if (slow && !thorough) return { preview: null, more: slow };
    let heading = headingOf(head, size, request);
    try {
      const preview = slow === "picture"
        ? await (await import("./picture.ts")).picturePreview(file, size, heading, area, thorough as Graphics)
        : slow && await (await import("./listing.ts")).archivePreview(file, size, request);
      if (preview) return { preview, more: null };
    } catch (error) {
      heading = `not shown: ${messageOf(error)} (${heading})`;
    }
    return { preview: await hexPreview(file, heading, size, area, offset), more: null };
  });
}
