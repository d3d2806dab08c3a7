// Reading an archive with 7z: one run lists the members, and another gives all their data, one after the other.

import type { Ending } from "../platform/filter.ts";
import { decode } from "../text/bytes.ts";
import { checkCount } from "./limits.ts";
import { type Archive, ArchiveError, type Chunks, type Member, MemberError, PasswordError } from "./member.ts";
import { complaint, linesOf, modeOfLetters, type Program } from "./external_program.ts";
import { ChunkSource, collect } from "./streams.ts";
import { loadZlib } from "./zlib.ts";

/** Text in UTF-8, and no wildcards in the archive's name. */
const SWITCHES = ["-sccUTF-8", "-spd"];
const MAX_TARGET = 4096;

/** What the listing says of a member. */
interface Row extends Omit<Member, "target" | "data"> {
  /** A link's target, unless that is its data. */
  readonly link: string;
  readonly crc: number;
  readonly encrypted: boolean;
}

function rowOf(fields: ReadonlyMap<string, string>, windows: boolean): Row {
  const field = (key: string): string => fields.get(key) ?? "";
  const letters = /(?:^| )([-a-z][-rwxsStT]{9})(?: |$)/.exec(field("Mode") || field("Attributes"))?.[1];
  const isFolder = field("Folder") === "+" || /^[A-Z]*D/.test(field("Attributes")) || letters?.[0] === "d";
  const hardLink = field("Hard Link") || field("Copy Link");
  const isLink = field("Symbolic Link") !== "" || letters?.[0] === "l";
  const isSpecial = /^[bcps]/.test(letters ?? "");
  const slashed = (path: string): string => windows ? path.replaceAll("\\", "/") : path;
  return {
    name: slashed(field("Path")),
    type: hardLink ? "hardlink" : isLink ? "link" : isFolder ? "folder" : isSpecial ? "special" : "file",
    // Only in rar does a member name the system that made it, and there a link has no data.
    size: isFolder || fields.has("Host OS") && field("Symbolic Link") ? 0 : Number(field("Size")) || 0,
    mode: letters ? modeOfLetters(letters) : isFolder ? 0o777 : 0o666,
    time: Date.parse(field("Modified").slice(0, 23).replace(" ", "T") + (windows ? "" : "Z")) || Date.now(),
    link: slashed(hardLink || field("Symbolic Link")),
    crc: parseInt(field("CRC"), 16),
    encrypted: field("Encrypted") === "+",
  };
}

function explain({ messages }: Ending): Error {
  return /Wrong password/.test(messages) ? new PasswordError() : complaint("7z", messages);
}

async function list(program: Program): Promise<Row[]> {
  const rows: Row[] = [];
  const fields = new Map<string, string>();
  const flush = (): void => {
    if (fields.has("Path")) checkCount(rows.push(rowOf(fields, program.opening.host.os === "windows")));
    fields.clear();
  };
  for await (const line of linesOf(program.output(["l", "-slt", "-ba", ...SWITCHES, "--", program.path], explain))) {
    const [, key, value] = /^([A-Z][\w ]*?) = (.*)$/s.exec(line) ?? [];
    if (key === "Path") flush();
    if (key) fields.set(key, value);
  }
  flush();
  return rows;
}

/** The members. 7z is started when data is first read, and with `whole` its output is checked to the end. */
async function* membersOf(program: Program, rows: readonly Row[], whole: boolean): AsyncGenerator<Member, void> {
  const source = new ChunkSource(program.output(["x", "-so", ...SWITCHES, "--", program.path], explain));
  const locked = !program.opening.reading.password && rows.some((row) => row.encrypted);
  let [position, end] = [0, 0];

  async function skipTo(start: number): Promise<void> {
    if (locked) throw new PasswordError();
    await source.skip(start - position);
    position = start;
  }

  async function* dataOf(row: Row, start: number): Chunks {
    const zlib = await loadZlib();
    await skipTo(start);
    let crc = 0;
    for await (const chunk of source.take(row.size)) {
      position += chunk.length;
      crc = zlib.crc32(chunk, crc);
      yield chunk;
    }
    // The checksum of an encrypted member may be keyed, so there the exit code decides.
    if (!Number.isNaN(row.crc) && crc !== row.crc && !row.encrypted) throw new ArchiveError(`${row.name} is damaged`);
  }

  async function targetOf(row: Row, start: number): Promise<string> {
    if (!row.link && row.size > MAX_TARGET) throw new MemberError("the link's target is too long");
    return row.link || decode(await collect(dataOf(row, start), MAX_TARGET));
  }

  try {
    for (const row of rows) {
      const start = end;
      if (row.type !== "hardlink") end += row.size;
      yield { ...row, target: () => targetOf(row, start), data: () => dataOf(row, start) };
    }
    if (!whole) return;
    await skipTo(end);
    if ((await source.upTo(1)).length > 0) throw new ArchiveError("7z gives more data than it lists");
  } finally {
    await source.close();
  }
}

/** Opens an archive. */
export async function openWithSevenZip(program: Program, format: string): Promise<Archive> {
  const rows = await list(program);
  const encrypted = rows.some((row) => row.encrypted);
  return {
    format,
    encrypted,
    checkedAtEnd: encrypted,
    members: () => membersOf(program, rows, true),
    headers: () => membersOf(program, rows, false),
  };
}
