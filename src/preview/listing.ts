import { openArchive } from "../archive/formats.ts";
import type { OpenFile } from "../platform/file_system.ts";
import type { Preview, PreviewRequest } from "../state/preview_services.ts";
import { showText } from "../text/escape.ts";
import { humanize } from "../text/format.ts";
import { messageOf } from "../text/thrown.ts";
import { windowOf } from "./text.ts";

/** How much of a tar.gz is unpacked to find its names. */
const MAX_UNPACKED = 64 << 20;
const MAX_ROWS = 100_000;

/** The names in an archive under a heading, or null when the file is not one that dlf reads. */
export async function archivePreview(
  file: OpenFile,
  size: number,
  { area, offset, sizeunits }: PreviewRequest,
): Promise<Preview | null> {
  let unpacked = 0;
  const spend = (bytes: number): void => {
    if ((unpacked += bytes) > MAX_UNPACKED) throw new Error(`the rest lies beyond the first ${humanize(MAX_UNPACKED)}`);
  };
  const { format, members } = await openArchive(file, spend, spend);
  if (!members) return null;
  const lines = [`\x1b[1m${format}, ${humanize(size, sizeunits)}\x1b[0m`, ""];
  try {
    for await (const { name, type, size } of members) {
      const shown = showText(name.slice(0, 1024));
      lines.push(
        type === "folder" ? `    - \x1b[1;34m${shown}\x1b[0m` : `${humanize(size, sizeunits).padStart(5)} ${shown}`,
      );
      if (lines.length > Math.min(MAX_ROWS, offset + area.height)) break;
    }
  } catch (error) {
    lines.push(`\x1b[7m${showText(messageOf(error))}\x1b[0m`);
  }
  return windowOf(lines, offset, area.height);
}
