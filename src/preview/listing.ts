// The preview of an archive: its members' names, or the start of the one file that is compressed in it.

import { firstBytes, NoArchive, openArchive, unpackedName } from "../archive/formats.ts";
import type { Archive } from "../archive/member.ts";
import type { DataFolder } from "../persist/data_folder.ts";
import type { OpenFile } from "../platform/file_system.ts";
import type { Preview, PreviewRequest } from "../state/preview_services.ts";
import { showText } from "../text/escape.ts";
import { humanize } from "../text/format.ts";
import { messageOf } from "../text/thrown.ts";
import { MAX_TEXT_BYTES, windowOf } from "./text.ts";

/** How much of an archive is unpacked to find its names, and for how long. */
const [MAX_UNPACKED, MAX_MS] = [64 << 20, 3000];
const MAX_ROWS = 100_000;

/** The start of what is in a lone compressed file, enough for the pane, and the name that it would get. */
export interface Unpacked {
  readonly bytes: Uint8Array;
  readonly name: string;
}

async function listingOf(
  archive: Archive,
  size: number,
  { area, offset, sizeunits }: PreviewRequest,
): Promise<Preview> {
  const lines = [`\x1b[1m${archive.format}, ${humanize(size, sizeunits)}\x1b[0m`, ""];
  try {
    for await (const { name, type, size } of archive.headers?.() ?? archive.members()) {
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

/** The names in an archive under a heading, or what a lone compressed file begins with. Null for any other file. */
export async function lookInside(
  file: OpenFile,
  request: PreviewRequest,
  { fs, host }: Pick<DataFolder, "fs" | "host">,
): Promise<Preview | Unpacked | null> {
  const { path, offset, archiveencoding = "" } = request;
  const deadline = performance.now() + MAX_MS;
  let total = 0;
  const unpacked = (bytes: number): void => {
    if ((total += bytes) > MAX_UNPACKED) throw new Error(`the rest lies beyond the first ${humanize(MAX_UNPACKED)}`);
    if (performance.now() > deadline) throw new Error("the rest takes long to list");
  };
  const reading = { encoding: archiveencoding, password: "" };
  const meter = { read: () => unpacked(0), unpacked };
  const archive = await openArchive({ fs, host, path, file, reading, meter }).catch((error) => {
    if (error instanceof NoArchive) return null;
    throw error;
  });
  if (!archive?.lone) return archive && await listingOf(archive, (await file.stat()).size, request);
  const [member] = await Array.fromAsync(archive.members());
  const bytes = await firstBytes(member.data(), Math.min(MAX_TEXT_BYTES, (256 << 10) + 512 * offset));
  return { bytes, name: unpackedName(host.paths.name(path)) };
}
