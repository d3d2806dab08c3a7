// Reading tar as GNU tar does: v7, ustar, pax and GNU headers, and the four ways to store a sparse file.

import { decode } from "../text/bytes.ts";
import { ArchiveError, type Chunks, CutShort, type Member, type Stretch, TrailingData } from "./member.ts";
import { ChunkSource, type Source } from "./streams.ts";
import { BLOCK, isTar, numberAt, padding } from "./tar.ts";

const MAX_HEADER = 16 << 20;
const MAX_STRETCHES = 1_000_000;

/** The types without data. Any that is not named here or below is a file. */
const BARE: Readonly<Record<string, Member["type"]>> = {
  "1": "hardlink",
  "2": "link",
  "3": "special",
  "4": "special",
  "5": "folder",
  "6": "special",
};

const SPECIAL: Readonly<Record<string, string>> = {
  "3": "a character device",
  "4": "a block device",
  "6": "a FIFO",
  M: "the rest of a file from another volume",
};

/** The pax keys that dlf uses. Others are dropped, so that global headers cannot pile up. */
const KEYS = /^(path|linkpath|size|mtime|GNU\.sparse\.(name|size|realsize|major|map|offset|numbytes))$/;

type Records = Map<string, string>;

function damaged(): ArchiveError {
  return new ArchiveError("a header is damaged");
}

function text(bytes: Uint8Array, at: number = 0, length: number = bytes.length): string {
  let end = at;
  while (end < at + length && bytes[end] !== 0) end++;
  return decode(bytes.subarray(at, end));
}

function count(value: string | number): number {
  const number = typeof value === "string" && !/^\d+$/.test(value) ? NaN : Number(value);
  if (!Number.isSafeInteger(number) || number < 0) throw damaged();
  return number;
}

function readPax(bytes: Uint8Array): Records {
  const records: Records = new Map();
  const map: string[] = [];
  for (let at = 0; at < bytes.length && bytes[at] !== 0;) {
    const length = parseInt(text(bytes, at, Math.min(12, bytes.length - at)));
    if (!(length > 0) || bytes[at + length - 1] !== 10) throw damaged();
    const [, key, value] = /^ *\d+ +([^=]*)=([^\0]*)/.exec(decode(bytes.subarray(at, at + length - 1))) ?? [];
    if (key === undefined) throw damaged();
    // The oldest sparse form repeats two keys.
    if (key === "GNU.sparse.offset" || key === "GNU.sparse.numbytes") map.push(value);
    else if (KEYS.test(key)) records.set(key, value);
    at += length;
  }
  if (map.length > 0) records.set("GNU.sparse.map", map.join());
  return records;
}

/** Checks a sparse map, whose numbers are offsets and lengths by turns, against the file's sizes. */
function stretchesOf(numbers: readonly number[], size: number, stored: number): Stretch[] {
  const stretches: Stretch[] = [];
  for (let i = 0, end = 0; i < numbers.length; i += 2) {
    const [offset, length] = [numbers[i], numbers[i + 1]];
    if (!(offset >= end && offset + length <= size && length <= stored)) throw damaged();
    if (length > 0) stretches.push([offset, length]);
    end = offset + length;
    stored -= length;
  }
  return stretches;
}

/** Reads the headers of members, and keeps track of the data between them. */
class TarReader {
  private global: Records = new Map();
  /** The bytes of the last member that are not yet read, and the padding after them. */
  private unread = 0;
  private filler = 0;

  constructor(private readonly source: Source) {}

  /** The next header, or null at the end, which GNU tar lets go unmarked. */
  private async header(): Promise<Uint8Array | null> {
    const header = await this.source.upTo(BLOCK);
    if (isTar(header)) return header;
    if (!header.some(Boolean)) return null;
    throw header.length < BLOCK ? new CutShort() : damaged();
  }

  private async body(size: number): Promise<Uint8Array> {
    if (size > MAX_HEADER) throw new ArchiveError("a header is larger than the limit of 16 MiB");
    return (await this.source.exactly(size + padding(size))).subarray(0, size);
  }

  /** The map of GNU's own sparse form, which begins in the header and may go on in blocks after it. */
  private async oldMap(header: Uint8Array): Promise<number[]> {
    const numbers: number[] = [];
    for (let [block, at, end] = [header, 386, 482];; [block, at, end] = [await this.source.exactly(BLOCK), 0, 504]) {
      for (; at < end && block[at + 12] !== 0; at += 24) {
        numbers.push(count(numberAt(block, at, 12)), count(numberAt(block, at + 12, 12)));
      }
      if (block[end] === 0) return numbers;
      if (numbers.length > 2 * MAX_STRETCHES) throw damaged();
    }
  }

  /** The map of the newest sparse form: lines of digits before the data, the first of which counts the stretches. */
  private async leadingMap(): Promise<number[]> {
    const numbers: number[] = [];
    for (let line = "";;) {
      if (this.unread < BLOCK || line.length > 20 || numbers[0] > MAX_STRETCHES) throw damaged();
      const lines = (line + text(await this.source.exactly(BLOCK))).split("\n");
      this.unread -= BLOCK;
      line = lines.pop()!;
      for (const digits of lines) if (numbers.push(count(digits)) > 2 * numbers[0]) return numbers.slice(1);
    }
  }

  private async *data(length: number): Chunks {
    for await (const chunk of this.source.take(length)) {
      this.unread -= chunk.length;
      yield chunk;
    }
  }

  /** The size and the stretches of a sparse file, or null for any other. */
  private async sparse(header: Uint8Array, flag: string, pax: Records): Promise<[number, Stretch[]] | null> {
    const stated = pax.get("GNU.sparse.realsize") ?? pax.get("GNU.sparse.size");
    if (flag !== "S" && stated === undefined) return null;
    const size = count(stated ?? numberAt(header, 483, 12));
    const major = pax.get("GNU.sparse.major") ?? "0";
    if (major !== "0" && major !== "1") throw new ArchiveError(`dlf lacks sparse files of version ${major}`);
    let numbers: number[];
    if (flag === "S") numbers = await this.oldMap(header);
    else if (major === "1") numbers = await this.leadingMap();
    else numbers = pax.get("GNU.sparse.map")?.split(",").filter(Boolean).map(count) ?? [];
    return [size, stretchesOf(numbers, size, this.unread)];
  }

  private async member(header: Uint8Array, flag: string, long: Records, own: Records | null): Promise<Member> {
    const pax = own ? new Map([...this.global, ...own]) : this.global;
    // A record without a value takes back a global one.
    const field = (key: string): string | undefined => pax.get(key) || long.get(key);
    const prefix = header[345] !== 0 && text(header, 257, 6) === "ustar" ? `${text(header, 345, 155)}/` : "";
    const name = field("GNU.sparse.name") ?? field("path") ?? prefix + text(header, 0, 100);
    const isFolder = flag === "D" || name.endsWith("/");
    const type = BARE[flag] ?? (flag === "M" ? "special" : isFolder ? "folder" : "file");
    // Old archives mark a folder by its slash alone, and may state a size for it.
    this.unread = flag in BARE || type === "folder" && "0\0".includes(flag)
      ? 0
      : count(field("size") ?? numberAt(header, 124, 12));
    this.filler = padding(this.unread);
    const [size, stretches] = type === "file" && await this.sparse(header, flag, pax) || [this.unread, undefined];
    const stored = stretches?.reduce((sum, [, length]) => sum + length, 0) ?? size;
    const stated = parseFloat(field("mtime") ?? "");
    return {
      name,
      type,
      size,
      stretches,
      what: SPECIAL[flag],
      mode: numberAt(header, 100, 8) & 0o777,
      time: 1000 * (Number.isFinite(stated) ? stated : numberAt(header, 136, 12) || 0),
      target: () => Promise.resolve(field("linkpath") ?? text(header, 157, 100)),
      data: () => this.data(stored),
    };
  }

  /** The next member, or null at the end. */
  async next(): Promise<Member | null> {
    await this.source.skip(this.unread + this.filler);
    const long: Records = new Map();
    for (let own: Records | null = null;;) {
      const header = await this.header();
      if (!header && (own || long.size > 0)) throw new CutShort();
      if (!header) return null;
      const flag = String.fromCharCode(header[156]);
      if (!"xXgLKV".includes(flag)) return await this.member(header, flag, long, own);
      const body = await this.body(count(numberAt(header, 124, 12)));
      if (flag === "g") this.global = new Map([...this.global, ...readPax(body)]);
      else if (flag === "x" || flag === "X") own = readPax(body);
      else if (flag !== "V") long.set(flag === "L" ? "path" : "linkpath", text(body));
    }
  }
}

/** The members of a tar archive. */
export async function* readTar(source: Source): AsyncGenerator<Member, void> {
  const reader = new TarReader(source);
  for (let member = await reader.next(); member; member = await reader.next()) yield member;
}

/** The members of a tar archive that a decompressor or a program gives, which is read to its very end. */
export async function* readPackedTar(contents: Chunks): AsyncGenerator<Member, void> {
  const source = new ChunkSource(contents);
  try {
    yield* readTar(source);
    // Junk after the compressed data cannot be a part of an archive that has ended.
    await source.drain().catch((error) => error instanceof TrailingData || Promise.reject(error));
  } finally {
    await source.close();
  }
}
