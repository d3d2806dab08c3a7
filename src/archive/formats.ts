// Opens an archive of any format that dlf reads.

import { readAt } from "../files/io.ts";
import { type Stat, typeOf } from "../state/listing.ts";
import { kindOfContent } from "../text/magic.ts";
import { type Codec, unpacked } from "./codecs.ts";
import { archiveKind } from "./detect.ts";
import { type Archive, ArchiveError, type Chunks, type Opening } from "./member.ts";
import { installed, openWithProgram } from "./external.ts";
import { complaint } from "./external_program.ts";
import { ChunkSource, FileSource, piecesOf } from "./streams.ts";
import { BLOCK, isTar } from "./tar.ts";
import { readPackedTar, readTar } from "./tar_reader.ts";
import { RareXz } from "./xz.ts";
import { openZip } from "./zip_reader.ts";
import { findDirectory } from "./zip_records.ts";

const ENDINGS = { gzip: "gz", xz: "xz", zstd: "zst", bzip2: "bz2" } as const;
const PACKED_PIECE = 1 << 16;

/** Compressions that GNU tar hands to other programs, by their first bytes. */
const LACKED: readonly (readonly [RegExp, string])[] = [
  [/^\x1f\x9d/, "compress (.Z) data"],
  [/^LZIP/, "lzip data"],
  [/^\x89LZO/, "lzop data"],
  [/^\x5d\0\0/, "lzma data"],
];

async function* contentsOf({ file, meter }: Opening, codec: Codec): Chunks {
  for await (const chunk of unpacked(codec, piecesOf(file, PACKED_PIECE, meter.read))) {
    meter.unpacked(chunk.length);
    yield chunk;
  }
}

/** Up to `length` of the first bytes. */
export async function firstBytes(chunks: Chunks, length: number): Promise<Uint8Array> {
  const source = new ChunkSource(chunks);
  return await source.upTo(length).finally(() => source.close());
}

/** What is in a compressed file, and its first block. An installed `xz` reads the few that the decoder cannot. */
async function decompressed(opening: Opening, codec: Codec): Promise<[data: () => Chunks, head: Uint8Array]> {
  let data = (): Chunks => contentsOf(opening, codec);
  const head = await firstBytes(data(), BLOCK).catch(async (error) => {
    if (!(error instanceof RareXz)) throw error;
    const xz = await installed(opening, ["xz"]);
    if (!xz) throw new ArchiveError(`${error.message}; install xz`);
    data = () => xz.output(["-dc", "--", xz.path], ({ messages }) => complaint("xz", messages));
    return await firstBytes(data(), BLOCK);
  });
  return [data, head];
}

async function openCompressed(opening: Opening, codec: keyof typeof ENDINGS, { mode, time }: Stat): Promise<Archive> {
  const [data, head] = await decompressed(opening, codec);
  if (isTar(head)) {
    return {
      format: `tar.${ENDINGS[codec]} archive`,
      laterWins: true,
      solid: true,
      members: () => readPackedTar(data()),
    };
  }
  return {
    format: `${codec} data`,
    lone: true,
    solid: true,
    async *members() {
      yield { name: "", type: "file", size: 0, mode, time, target: () => Promise.resolve(""), data };
    },
  };
}

/** The file is of no format that dlf reads. */
export class NoArchive extends ArchiveError {
  constructor(head: Uint8Array) {
    const start = String.fromCharCode(...head.subarray(0, 4));
    const kind = LACKED.find(([pattern]) => pattern.test(start))?.[1] ?? kindOfContent(head);
    const formats = "dlf reads zip, tar, gzip, xz, zstd, bzip2, 7z, rar and iso";
    super(
      kind === "tar archive"
        ? "its first header is damaged or cut short"
        : `${kind ? `dlf lacks this format (${kind})` : "it is no archive that dlf knows"}; ${formats}`,
    );
  }
}

/** Opens an archive. Throws `NoArchive` when the file is something else. */
export async function openArchive(opening: Opening): Promise<Archive> {
  const { file, reading, meter } = opening;
  const stat = await file.stat();
  if (typeOf(stat) !== "file") throw new ArchiveError(`a ${typeOf(stat)} is no archive`);
  const head = await readAt(file, 0, BLOCK);
  const kind = await archiveKind(file, head, stat.size);
  switch (kind) {
    case null:
      throw new NoArchive(head);
    case "tar":
      return {
        format: "tar archive",
        laterWins: true,
        members: () => readTar(new FileSource(file, stat.size, meter.read)),
      };
    case "zip": {
      const directory = await findDirectory(file, stat.size);
      if (!directory) throw new ArchiveError("the zip's directory is missing: it is cut short, or one part of several");
      return openZip(file, stat.size, directory, reading, meter);
    }
    case "7z":
    case "rar":
    case "iso":
    case "udf":
      return await openWithProgram(kind, opening);
    default:
      return await openCompressed(opening, kind, stat);
  }
}

/** The name of what is in a lone compressed file. */
export function unpackedName(name: string): string {
  return name.replace(/(?<=[^.])\.(gz|xz|zst|bz2|z)$|(?<=\.svg)z$/i, "").replace(/\.t(gz|xz|zst|bz2?)$/i, ".tar");
}
