// Writing zip, deflated, with the 64-bit extension where it is needed.

import type { OpenFile } from "../platform/file_system.ts";
import { concat, encode } from "../text/bytes.ts";
import type { Chunks, Member } from "./member.ts";
import { pack } from "./numbers.ts";
import { collect } from "./streams.ts";
import { CENTRAL, DEFLATED, endRecords, LOCAL, MAX32, STORED, UNIX, UTF8_FLAG } from "./zip_records.ts";
import { timeField, toDos } from "./zip_times.ts";
import { loadZlib, PIECE, transformed } from "./zlib.ts";

/** A member up to this size is deflated in one call. */
const SMALL = 1 << 20;
/** From this size on, the packed size may not fit in four bytes. */
const LARGE = 0xf0000000;
const TYPE_BITS: Readonly<Record<string, number>> = { file: 0o100000, link: 0o120000, folder: 0o40000 };

/** A member's data as it was written. */
interface Written {
  readonly method: number;
  readonly crc: number;
  readonly size: number;
  readonly packed: number;
}

async function writeData(file: OpenFile, start: number, member: Member): Promise<Written> {
  const zlib = await loadZlib();
  if (member.type !== "file" || member.size <= SMALL) {
    const bytes = member.type === "file" ? await collect(member.data(), SMALL) : encode(await member.target());
    const deflated = member.type === "file" ? zlib.deflateRawSync(bytes) : bytes;
    const [method, data] = deflated.length < bytes.length ? [DEFLATED, deflated] : [STORED, bytes];
    await file.write(data, start);
    return { method, crc: zlib.crc32(bytes), size: bytes.length, packed: data.length };
  }
  let [crc, size, packed] = [0, 0, 0];
  async function* counted(): Chunks {
    for await (const chunk of member.data()) {
      crc = zlib.crc32(chunk, crc);
      size += chunk.length;
      yield chunk;
    }
  }
  for await (const chunk of transformed(counted(), zlib.createDeflateRaw(PIECE))) {
    await file.write(chunk, start + packed);
    packed += chunk.length;
  }
  return { method: DEFLATED, crc, size, packed };
}

/** Writes a zip archive, a member at a time. */
export class ZipWriter {
  private readonly records: Uint8Array[] = [];
  private end = 0;

  constructor(private readonly file: OpenFile) {}

  /** Adds a file, folder or link. When that fails, the archive is as it was before. */
  async add(member: Member): Promise<void> {
    const { file, end: offset } = this;
    const name = encode(member.type === "folder" ? `${member.name}/` : member.name);
    const large = member.type === "file" && member.size > LARGE;
    const stamp = timeField(member.time);
    const start = offset + 30 + name.length + stamp.length + (large ? 20 : 0);
    const { method, crc, size, packed } = await writeData(file, start, member);
    const flags = member.name.isWellFormed() ? UTF8_FLAG : 0;
    const dos = toDos(member.time);
    const shared = (wide: boolean, extra: Uint8Array): Uint8Array => {
      const sizes = wide ? [MAX32, MAX32] : [packed, size];
      return pack("222444422", wide ? 45 : 20, flags, method, dos, crc, ...sizes, name.length, extra.length);
    };
    const localExtra = large ? concat([stamp, pack("2288", 1, 16, size, packed)]) : stamp;
    await file.write(concat([pack("4", LOCAL), shared(large, localExtra), name, localExtra]), offset);
    const wide = large || offset >= MAX32;
    const extra = wide ? concat([stamp, pack("22888", 1, 24, size, packed, offset)]) : stamp;
    const attributes = [member.type === "folder" ? 16 : 0, TYPE_BITS[member.type] | member.mode];
    const place = pack("222224", 0, 0, 0, ...attributes, wide ? MAX32 : offset);
    this.records.push(concat([pack("411", CENTRAL, 45, UNIX), shared(wide, extra), place, name, extra]));
    this.end = start + packed;
  }

  /** Writes the directory, and cuts off what a member that failed has left after it. */
  async finish(): Promise<void> {
    const directory = concat(this.records);
    const ending = concat([directory, endRecords(this.records.length, this.end, directory.length)]);
    await this.file.write(ending, this.end);
    await this.file.truncate(this.end + ending.length);
  }
}
