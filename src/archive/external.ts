// Chooses the installed program that reads a 7z, rar or iso archive.

import { locate } from "../files/programs.ts";
import { lookup } from "../state/host.ts";
import { openWithBsdtar } from "./bsdtar.ts";
import { type Archive, ArchiveError, type Opening, PasswordError } from "./member.ts";
import { Program } from "./external_program.ts";
import { openWithSevenZip } from "./seven_zip.ts";

/** The first of some programs that is installed. */
export async function installed(opening: Opening, names: readonly string[]): Promise<Program | null> {
  const { fs, host } = opening;
  for (const name of names) {
    const found = await locate(fs, host, { argv: [name], env: host.env, cwd: host.home }).catch(() => null);
    if (found) return new Program(found.argv[0], opening);
  }
  return null;
}

/** Opens an archive with bsdtar, which keeps every name as it is, or with 7z where only that will do. */
export async function openWithProgram(kind: "7z" | "rar" | "iso" | "udf", opening: Opening): Promise<Archive> {
  const { host, reading } = opening;
  // The `tar` on PATH may be GNU's, so the system's own is named by its whole path.
  const shipped = {
    linux: { tar: [], sevenZip: [] },
    darwin: { tar: ["/usr/bin/tar"], sevenZip: [] },
    windows: {
      tar: [`${lookup(host, "SystemRoot") ?? "C:\\Windows"}\\System32\\tar.exe`],
      sevenZip: [`${lookup(host, "ProgramFiles") ?? "C:\\Program Files"}\\7-Zip\\7z.exe`],
    },
  }[host.os];
  const bsdtar = await installed(opening, ["bsdtar", ...shipped.tar]);
  const sevenZip = await installed(opening, ["7z", "7zz", ...kind === "7z" ? ["7za"] : [], ...shipped.sevenZip]);
  const format = kind === "udf" ? "UDF image" : kind === "iso" ? "iso image" : `${kind} archive`;
  // In a UDF image bsdtar sees only the part for older systems, which may be no more than a note.
  if (sevenZip && (!bsdtar || kind === "udf" || reading.password)) return await openWithSevenZip(sevenZip, format);
  if (kind === "udf") throw new ArchiveError("a UDF image is read by 7z; install 7-Zip");
  if (!bsdtar) throw new ArchiveError(`${kind} is read by bsdtar or 7z; install libarchive-tools or 7-Zip`);
  const locked = (): Error =>
    sevenZip ? new PasswordError() : new ArchiveError("it is encrypted, which takes 7z; install 7-Zip");
  return openWithBsdtar(bsdtar, format, kind !== "iso", locked);
}
