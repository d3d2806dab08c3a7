// Reading zip: the central directory, and each member's data.

import type { OpenFile } from "../platform/file_system.ts";
import type { Reading } from "../state/archive_services.ts";
import { concat, decode } from "../text/bytes.ts";
import { type Codec, unpacked } from "./codecs.ts";
import { checkCount } from "./limits.ts";
import {
  type Archive,
  ArchiveError,
  type Chunks,
  type Member,
  MemberError,
  type Meter,
  PasswordError,
} from "./member.ts";
import { littleEndian } from "./numbers.ts";
import { collect, FileSource } from "./streams.ts";
import { decodeWithLibrary } from "./zip_decoding.ts";
import { ZipNames } from "./zip_names.ts";
import { CENTRAL, DEFLATED, type Directory, extraField, LOCAL, MAX32, STORED, UNIX, UTF8_FLAG } from "./zip_records.ts";
import { exactTime, fromDos } from "./zip_times.ts";
import { loadZlib } from "./zlib.ts";

const [DEFLATE64, AES] = [9, 99];
const CODECS: Readonly<Record<number, Codec>> = { 8: "deflate", 12: "bzip2", 93: "zstd", 95: "xz" };
const LACKED: Readonly<Record<number, string>> = {
  1: "shrink",
  2: "reduce",
  3: "reduce",
  4: "reduce",
  5: "reduce",
  6: "implode",
  14: "LZMA",
  96: "JPEG",
  97: "WavPack",
  98: "PPMd",
};
const [ENCRYPTED_FLAG, STRONG_FLAG] = [1, 0x40];
const [ZIP64_FIELD, AES_FIELD] = [1, 0x9901];
const MACOS = 19;
const READ_ONLY = 1;
const RECORD = 46;
const MAX_TARGET = 4096;
/** A member up to this size is inflated in one call, which takes a fraction of the time that a stream needs to start. */
const SMALL = 1 << 20;

/** What the members of one pass over an archive share. */
interface Pass {
  readonly source: FileSource;
  readonly directory: Directory;
  readonly names: ZipNames;
  readonly password: string;
  readonly meter: Meter;
  /** Whether the password has opened a member. */
  unlocked: boolean;
}

function damaged(): MemberError {
  return new MemberError("it is damaged");
}

function wrongSize(): MemberError {
  return new MemberError("its size is not the one that the archive states");
}

class ZipMember implements Member {
  readonly name: string;
  readonly type: Member["type"];
  readonly size: number;
  readonly mode: number;
  time: number;
  private readonly extra: Uint8Array;

  constructor(private readonly pass: Pass, private readonly record: Uint8Array) {
    const nameEnd = RECORD + this.field(28, 2);
    const unix = record[5] === UNIX || record[5] === MACOS;
    const mode = unix ? this.field(40, 2) : 0;
    this.extra = record.subarray(nameEnd, nameEnd + this.field(30, 2));
    this.name = pass.names.decode(record.subarray(RECORD, nameEnd), this.extra, this.has(UTF8_FLAG), unix);
    this.type = this.name.endsWith("/") ? "folder" : mode >> 12 === 10 ? "link" : "file";
    this.size = this.wide(24);
    this.mode = mode & 0o777 || (this.type === "folder" ? 0o777 : record[38] & READ_ONLY ? 0o444 : 0o666);
    this.time = exactTime(this.extra, this.field(12, 4)) ?? fromDos(this.field(12, 4));
  }

  private field(at: number, length: number): number {
    return littleEndian(this.record, at, length);
  }

  private has(flag: number): boolean {
    return (this.field(8, 2) & flag) !== 0;
  }

  /** The size, the packed size or the offset. The 64-bit field has those that do not fit, in that order. */
  private wide(at: 24 | 20 | 42): number {
    const field = this.field(at, 4) === MAX32 && extraField(this.extra, ZIP64_FIELD);
    if (!field) return this.field(at, 4);
    return littleEndian(field, 8 * [24, 20, 42].filter((other) => this.field(other, 4) === MAX32).indexOf(at), 8);
  }

  /** Moves the source past the local header, to the data. */
  private async seekData(): Promise<void> {
    const { source, directory } = this.pass;
    source.seek(directory.shift + this.wide(42));
    const header = await source.exactly(30);
    if (littleEndian(header, 0, 4) !== LOCAL) throw damaged();
    const nameLength = littleEndian(header, 26, 2);
    const extra = (await source.exactly(nameLength + littleEndian(header, 28, 2))).subarray(nameLength);
    // Some programs write the exact time only here, and this is the one that `unzip` takes.
    this.time = exactTime(extra, this.field(12, 4)) ?? this.time;
  }

  private async inflatedAtOnce(packed: number): Promise<Uint8Array> {
    const [zlib, bytes] = [await loadZlib(), await this.pass.source.exactly(packed)];
    try {
      return zlib.inflateRawSync(bytes, { chunkSize: this.size + 64, maxOutputLength: this.size + 1 });
    } catch (error) {
      throw error instanceof RangeError ? wrongSize() : damaged();
    }
  }

  private async contents(method: number): Promise<Chunks | Iterable<Uint8Array>> {
    const { pass, record } = this;
    const packed = this.wide(20);
    const encrypted = this.has(ENCRYPTED_FLAG);
    await this.seekData();
    if (packed === 0) return [];
    if (method === DEFLATE64) return decodeWithLibrary({ ...pass, record }, true);
    if (method === DEFLATED && !encrypted && Math.max(packed, this.size) <= SMALL) {
      return [await this.inflatedAtOnce(packed)];
    }
    const bytes = encrypted ? decodeWithLibrary({ ...pass, record }, false) : pass.source.take(packed, 1 << 18);
    return method === STORED ? bytes : unpacked(CODECS[method], bytes);
  }

  /** The cause to give for a failure to read the data. */
  private explained(error: unknown, aes: boolean): unknown {
    if (!(error instanceof ArchiveError)) return error;
    if (error instanceof PasswordError && this.pass.unlocked) return new MemberError("it has another password");
    // The old cipher lets one wrong password in 256 through, which then looks like damage.
    const doubtful = this.has(ENCRYPTED_FLAG) && !aes && !this.pass.unlocked;
    return error instanceof PasswordError || doubtful ? new PasswordError() : new MemberError(error.message);
  }

  async *data(): Chunks {
    const { pass } = this;
    const aes = this.field(10, 2) === AES ? extraField(this.extra, AES_FIELD) : null;
    const method = aes ? littleEndian(aes, 5, 2) : this.field(10, 2);
    const encrypted = this.has(ENCRYPTED_FLAG);
    if (encrypted && this.has(STRONG_FLAG)) throw new MemberError("dlf lacks PKWARE's strong encryption");
    if (method !== STORED && method !== DEFLATE64 && !CODECS[method]) {
      throw new MemberError(`dlf lacks the compression method ${LACKED[method] ?? method}`);
    }
    if (encrypted && !pass.password) throw new PasswordError();
    const zlib = await loadZlib();
    let [crc, length] = [0, 0];
    try {
      for await (const chunk of await this.contents(method)) {
        if ((length += chunk.length) > this.size) throw wrongSize();
        pass.meter.unpacked(chunk.length);
        crc = zlib.crc32(chunk, crc);
        yield chunk;
      }
      // The second version of AES has an authentication code in place of the checksum.
      const hasCrc = !(encrypted && aes && aes[0] === 2);
      if (length !== this.size) throw wrongSize();
      if (hasCrc && crc !== this.field(16, 4)) throw damaged();
    } catch (error) {
      throw this.explained(error, aes !== null);
    }
    // An empty member matches its checksum under any password.
    if (encrypted && length > 0) pass.unlocked = true;
  }

  async target(): Promise<string> {
    if (this.size > MAX_TARGET) throw new MemberError("the link's target is too long");
    return decode(await collect(this.data(), MAX_TARGET));
  }
}

/** The length of the directory's record at a place, or 0 when not all of it is there. */
function recordLength(bytes: Uint8Array, at: number): number {
  const length = RECORD + littleEndian(bytes, at + 28, 2) + littleEndian(bytes, at + 30, 2) +
    littleEndian(bytes, at + 32, 2);
  return at + length <= bytes.length ? length : 0;
}

async function* membersOf(records: FileSource, pass: Pass): AsyncGenerator<Member, void> {
  const { start, length, count } = pass.directory;
  checkCount(count);
  records.seek(start);
  let bytes: Uint8Array = new Uint8Array(0);
  let found = 0;
  for await (const chunk of records.take(length)) {
    bytes = bytes.length > 0 ? concat([bytes, chunk]) : chunk;
    let at = 0;
    for (let size; (size = recordLength(bytes, at)) > 0 && littleEndian(bytes, at, 4) === CENTRAL; at += size) {
      found++;
      yield new ZipMember(pass, bytes.subarray(at, at + size));
    }
    bytes = bytes.subarray(at);
    if (bytes.length >= 4 && littleEndian(bytes, 0, 4) !== CENTRAL) break;
  }
  if (found !== count && found % 0x10000 !== count && !(count === 0xffff && found > count)) {
    throw new ArchiveError("its directory is damaged");
  }
}

/** Opens a zip archive whose directory has been found. */
export function openZip(file: OpenFile, size: number, directory: Directory, reading: Reading, meter: Meter): Archive {
  const names = new ZipNames(reading.encoding);
  return {
    format: "zip archive",
    members() {
      const source = new FileSource(file, size, meter.read);
      const pass = { source, directory, names, password: reading.password, meter, unlocked: false };
      return membersOf(new FileSource(file, size, meter.read), pass);
    },
    remark: () => names.remark,
  };
}
