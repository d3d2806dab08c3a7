// The zip format, with its 64-bit extension, stored or deflated.

import { readAt } from "../files/io.ts";
import type { OpenFile } from "../platform/file_system.ts";
import { concat, decode, encode } from "../text/bytes.ts";
import { type Chunks, chunkSource, collect, crc32, type Member, PACKED_CHUNK, stretch, through } from "./streams.ts";

const [LOCAL, CENTRAL, END, END64, LOCATOR] = [0x04034b50, 0x02014b50, 0x06054b50, 0x06064b50, 0x07064b50];
const MAX32 = 0xffffffff;
const [STORED, DEFLATED, UNIX, UTF8_FLAG] = [0, 8, 3, 0x800];
const METHODS: Readonly<Record<number, string>> = { 9: "deflate64", 12: "bzip2", 14: "lzma", 93: "zstd", 95: "xz" };
const CP437 =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0";

/** A little-endian number of `length` bytes. */
function numberAt(bytes: Uint8Array, at: number, length: number): number {
  return bytes.subarray(at, at + length).reduceRight((sum, byte) => sum * 256 + byte, 0);
}

/** Little-endian numbers, whose lengths are the digits of `layout`. */
function pack(layout: string, ...values: number[]): Uint8Array {
  return Uint8Array.from(
    values.flatMap((value, i) =>
      Array.from({ length: Number(layout[i]) }, (_, byte) => Math.floor(value / 256 ** byte) % 256)
    ),
  );
}

async function directoryOf(file: OpenFile, size: number): Promise<{ start: number; length: number }> {
  const tail = await readAt(file, Math.max(0, size - 65600), 65600);
  let at = tail.length - 22;
  while (at >= 0 && numberAt(tail, at, 4) !== END) at--;
  if (at < 0) throw new Error("its directory is missing");
  if (at < 20 || numberAt(tail, at - 20, 4) !== LOCATOR) {
    return { start: numberAt(tail, at + 16, 4), length: numberAt(tail, at + 12, 4) };
  }
  const wide = await readAt(file, Math.min(size, numberAt(tail, at - 12, 8)), 56);
  return { start: numberAt(wide, 48, 8), length: numberAt(wide, 40, 8) };
}

function extraField(extra: Uint8Array, id: number): Uint8Array | null {
  for (let at = 0; at + 4 <= extra.length; at += 4 + numberAt(extra, at + 2, 2)) {
    if (numberAt(extra, at, 2) === id) return extra.subarray(at + 4, at + 4 + numberAt(extra, at + 2, 2));
  }
  return null;
}

function memberOf(
  file: OpenFile,
  header: Uint8Array,
  raw: Uint8Array,
  extra: Uint8Array,
  read: (bytes: number) => void,
): Member {
  const field = (at: number, length: number): number => numberAt(header, at, length);
  const wide = extraField(extra, 1);
  let used = -8;
  const [size, packed, offset] = [24, 20, 42].map((at) =>
    wide && field(at, 4) === MAX32 ? numberAt(wide, used += 8, 8) : field(at, 4)
  );
  const unix = header[5] === UNIX;
  const name = unix ? decode(raw) : decode(raw).replaceAll("\\", "/");
  const mode = unix ? field(40, 2) : 0;
  const type = name.endsWith("/") ? "folder" : mode >> 12 === 10 ? "link" : "file";
  const [time, date, method] = [field(12, 2), field(14, 2), field(10, 2)];
  const stamp = extraField(extra, 0x5455);
  async function* data(): Chunks {
    if (header[8] & 1) throw new Error(`${name} is encrypted`);
    if (method !== STORED && method !== DEFLATED) {
      throw new Error(`${name} is packed with ${METHODS[method] ?? `method ${method}`}`);
    }
    const local = await readAt(file, offset, 30);
    const start = offset + 30 + numberAt(local, 26, 2) + numberAt(local, 28, 2);
    const bytes = stretch(file, start, start + packed, method === STORED ? 1 << 20 : PACKED_CHUNK, read);
    let [crc, length] = [0, 0];
    for await (
      const chunk of method === STORED || packed === 0 ? bytes : through(bytes, new DecompressionStream("deflate-raw"))
    ) {
      if ((length += chunk.length) > size) break;
      crc = crc32(chunk, crc);
      yield chunk;
    }
    if (length !== size || crc !== field(16, 4)) throw new Error(`${name} is damaged`);
  }
  return {
    name: unix || name.isWellFormed()
      ? name
      : Array.from(raw, (byte) => byte < 128 ? String.fromCharCode(byte) : CP437[byte - 128]).join("").replaceAll(
        "\\",
        "/",
      ),
    type,
    size,
    mode: mode & 0o777 || (type === "folder" ? 0o755 : 0o644),
    time: stamp && stamp[0] & 1
      ? 1000 * numberAt(stamp, 1, 4)
      : new Date(1980 + (date >> 9), (date >> 5 & 15) - 1, date & 31, time >> 11, time >> 5 & 63, 2 * (time & 31))
        .getTime(),
    target: async () => decode(await collect(data(), 4096)),
    data,
  };
}

/** The members of a zip archive. */
export async function* readZip(
  file: OpenFile,
  size: number,
  read: (bytes: number) => void,
): AsyncGenerator<Member, void> {
  const { start, length } = await directoryOf(file, size);
  if (start + length > size) throw new Error("its directory is damaged");
  const source = chunkSource(stretch(file, start, start + length, 65536, read));
  const next = (bytes: number): Promise<Uint8Array> => collect(source.take(bytes), bytes);
  for (let left = length; left >= 46;) {
    const header = await next(46);
    if (numberAt(header, 0, 4) !== CENTRAL) throw new Error("its directory is damaged");
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((at) => numberAt(header, at, 2));
    yield memberOf(file, header, await next(nameLength), await next(extraLength), read);
    await source.skip(commentLength);
    left -= 46 + nameLength + extraLength + commentLength;
  }
}

/** Writes one member at `offset`, and gives its directory record and where it ends. */
async function writeMember(file: OpenFile, offset: number, member: Member): Promise<[record: Uint8Array, end: number]> {
  const { type } = member;
  const name = encode(type === "folder" ? `${member.name}/` : member.name);
  const large = member.size > 0xf0000000;
  const stamp = pack("2214", 0x5455, 5, 1, Math.max(0, Math.floor(member.time / 1000)));
  const start = offset + 30 + name.length + stamp.length + (large ? 20 : 0);
  let [crc, size, end] = [0, 0, start];
  async function* counted(): Chunks {
    for await (
      const chunk of type === "file" ? member.data() : type === "link" ? [encode(await member.target())] : []
    ) {
      [crc, size] = [crc32(chunk, crc), size + chunk.length];
      yield chunk;
    }
  }
  const method = type === "file" && member.size > 0 ? DEFLATED : STORED;
  for await (const chunk of method === STORED ? counted() : through(counted(), new CompressionStream("deflate-raw"))) {
    await file.write(chunk, end);
    end += chunk.length;
  }
  const when = new Date(Math.max(member.time, Date.UTC(1980, 0, 2)));
  const time = when.getHours() << 11 | when.getMinutes() << 5 | when.getSeconds() >> 1;
  const date = when.getFullYear() - 1980 << 9 | when.getMonth() + 1 << 5 | when.getDate();
  const shared = (wide: boolean, extra: number): Uint8Array =>
    pack(
      "2222244422",
      wide ? 45 : 20,
      member.name.isWellFormed() ? UTF8_FLAG : 0,
      method,
      time,
      date,
      crc,
      wide ? MAX32 : end - start,
      wide ? MAX32 : size,
      name.length,
      extra,
    );
  const localExtra = concat([stamp, ...large ? [pack("2288", 1, 16, size, end - start)] : []]);
  await file.write(concat([pack("4", LOCAL), shared(large, localExtra.length), name, localExtra]), offset);
  const wide = large || offset >= MAX32;
  const extra = concat([stamp, ...wide ? [pack("22888", 1, 24, size, end - start, offset)] : []]);
  const mode = (type === "file" ? 0o100000 : type === "link" ? 0o120000 : 0o40000) | member.mode;
  const place = pack("222224", 0, 0, 0, type === "folder" ? 16 : 0, mode, wide ? MAX32 : offset);
  return [concat([pack("411", CENTRAL, 45, UNIX), shared(wide, extra.length), place, name, extra]), end];
}

/** Writes a zip archive of the members. */
export async function writeZip(file: OpenFile, members: Iterable<Member>): Promise<void> {
  const records: Uint8Array[] = [];
  let start = 0;
  for (const member of members) {
    const [record, end] = await writeMember(file, start, member);
    records.push(record);
    start = end;
  }
  const directory = concat(records);
  const count = records.length;
  const wide = count < 0xffff && start < MAX32 ? [] : [
    pack("4822448888", END64, 44, 45, 45, 0, 0, count, count, directory.length, start),
    pack("4484", LOCATOR, 0, start + directory.length, 1),
  ];
  const few = Math.min(count, 0xffff);
  await file.write(
    concat([directory, ...wide, pack("42222442", END, 0, 0, few, few, directory.length, Math.min(start, MAX32), 0)]),
    start,
  );
}
