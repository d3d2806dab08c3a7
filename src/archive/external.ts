// Chooses the installed program that reads a 7z, rar or iso archive.

import { locate } from "../files/programs.ts";
import { lookup } from "../state/host.ts";
import { openWithBsdtar } from "./bsdtar.ts";
import { checkCount } from "./limits.ts";
import { type Archive, ArchiveError, type Opening, PasswordError } from "./member.ts";
import { Program } from "./external_program.ts";
import { openWithSevenZip } from "./seven_zip.ts";
import { findDirectory } from "./zip_records.ts";

type Foreign = "7z" | "rar" | "iso" | "udf";

/** The first of some programs that is installed. */
export async function installed(opening: Opening, names: readonly string[]): Promise<Program | null> {
  const { fs, host } = opening;
  for (const name of names) {
    const found = await locate(fs, host, { argv: [name], env: host.env, cwd: host.home }).catch(() => null);
    if (found) return new Program(found.argv[0], opening);
  }
  return null;
}

/** The installed bsdtar and 7z. The `tar` on PATH may be GNU's, so a system's own is named by its whole path. */
async function readers(opening: Opening, kind: Foreign): Promise<[bsdtar: Program | null, sevenZip: Program | null]> {
  const { host } = opening;
  const [bsdtar, sevenZip] = [["bsdtar"], kind === "7z" ? ["7z", "7zz", "7za"] : ["7z", "7zz"]];
  if (host.os === "darwin") bsdtar.push("/usr/bin/tar");
  if (host.os === "windows") {
    bsdtar.push(`${lookup(host, "SystemRoot") ?? "C:\\Windows"}\\System32\\tar.exe`);
    sevenZip.push(`${lookup(host, "ProgramFiles") ?? "C:\\Program Files"}\\7-Zip\\7z.exe`);
  }
  return [await installed(opening, bsdtar), await installed(opening, sevenZip)];
}

/** What the archive is, when bsdtar would show something else in its place. */
async function misread(kind: Foreign, { file }: Opening): Promise<string | null> {
  // It sees only the part for older systems, which may be no more than a note.
  if (kind === "udf") return "a UDF image";
  const endsInZip = kind === "rar" && await findDirectory(file, (await file.stat()).size).catch(() => true);
  return endsInZip ? "a rar archive that ends in a zip" : null;
}

/** Whether a name holds a control character, which 7z turns into `_`. Null when bsdtar cannot list the archive. */
async function hasOddNames(archive: Archive): Promise<boolean | null> {
  let count = 0;
  try {
    for await (const { name } of archive.headers?.() ?? []) {
      if (/[\0-\x1f\x7f]/.test(name)) return true;
      checkCount(++count);
    }
    return false;
  } catch (error) {
    if (error instanceof ArchiveError) return null;
    throw error;
  }
}

/** With both programs, 7z reads its own format, which it does quicker and in every variant, and what bsdtar cannot. */
async function betterOf(kind: Foreign, byBsdtar: Archive, bySevenZip: () => Promise<Archive>): Promise<Archive> {
  if (kind === "iso") return byBsdtar;
  const odd = await hasOddNames(byBsdtar);
  if (odd) return byBsdtar;
  if (odd === null || kind === "7z") return await bySevenZip();
  // Some builds of 7z list rar but cannot unpack it, and bsdtar takes an encrypted one for damaged.
  const other = await bySevenZip().catch((error) => {
    if (error instanceof ArchiveError && !(error instanceof PasswordError)) return null;
    throw error;
  });
  return other?.encrypted ? other : byBsdtar;
}

/** Opens an archive with bsdtar or 7z. */
export async function openWithProgram(kind: Foreign, opening: Opening): Promise<Archive> {
  const [bsdtar, sevenZip] = await readers(opening, kind);
  const format = kind === "udf" ? "UDF image" : kind === "iso" ? "iso image" : `${kind} archive`;
  const special = await misread(kind, opening);
  if (sevenZip && (!bsdtar || special || opening.reading.password)) return await openWithSevenZip(sevenZip, format);
  if (special) throw new ArchiveError(`${special} is read by 7z; install 7-Zip`);
  if (!bsdtar) throw new ArchiveError(`${kind} is read by bsdtar or 7z; install libarchive-tools or 7-Zip`);
  const locked = (): Error =>
    sevenZip ? new PasswordError() : new ArchiveError("it is encrypted, which takes 7z; install 7-Zip");
  const archive = openWithBsdtar(bsdtar, kind, format, locked);
  return sevenZip ? await betterOf(kind, archive, () => openWithSevenZip(sevenZip, format)) : archive;
}
