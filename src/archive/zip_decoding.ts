// Encrypted and deflate64 members, which zip.js reads. It takes seconds over a large directory, so it is shown an archive
// whose directory has only the one member.

import type { FileEntry } from "@zip.js/zip.js";
import { concat, encode } from "../text/bytes.ts";
import { type Chunks, MemberError, PasswordError } from "./member.ts";
import type { FileSource } from "./streams.ts";
import { type Directory, endRecords } from "./zip_records.ts";

/** Packed bytes go in pieces of this size, none of which deflate64 can turn into more than 90 MB. */
const PACKED_PIECE = 4096;
const ENCRYPTED_PIECE = 1 << 16;

/** A member, by its record in the directory. */
export interface Subject {
  readonly source: FileSource;
  readonly directory: Directory;
  readonly record: Uint8Array;
  readonly password: string;
}

/** A member's bytes, decrypted. With `inflate` they are unpacked as well. */
export async function* decodeWithLibrary(subject: Subject, inflate: boolean): Chunks {
  const { configure, ERR_INVALID_PASSWORD, Reader, ZipReader } = await import("./libraries/zip_js.ts");
  const { source, directory: { start, shift }, record, password } = subject;
  const bodyLength = start - shift;
  const ending = concat([record, endRecords(1, bodyLength, record.length)]);
  const failures: unknown[] = [];
  let reading: Promise<unknown> = Promise.resolve();
  let over = false;

  async function bytesAt(at: number, length: number): Promise<Uint8Array> {
    if (over) return new Uint8Array(0);
    const tail = ending.subarray(Math.max(0, at - bodyLength), Math.max(0, at + length - bodyLength));
    if (at >= bodyLength) return tail.slice();
    source.seek(shift + at);
    return concat([await source.upTo(Math.min(length, bodyLength - at)), tail]);
  }

  const reader = new Reader(null);
  reader.size = bodyLength + ending.length;
  reader.readUint8Array = (at, length) => {
    const bytes = reading.then(() => bytesAt(at, length));
    reading = bytes.catch((error) => failures.push(error));
    return bytes;
  };
  configure({ useWebWorkers: false, chunkSize: inflate ? PACKED_PIECE : ENCRYPTED_PIECE });
  let output: TransformStreamDefaultController<Uint8Array>;
  const { readable, writable } = new TransformStream<Uint8Array>({ start: (controller) => void (output = controller) });
  const options = { rawPassword: encode(password), passThrough: inflate ? false : "compressed" } as const;
  new ZipReader(reader, { strictness: "tolerant", filenameValidation: "tolerant" }).getEntries()
    .then(([entry]) => (entry as FileEntry).getData(writable, options))
    .catch((error) => output.error(error));
  try {
    yield* readable;
  } catch (error) {
    if (failures.length > 0) throw failures[0];
    throw (error as Error)?.message === ERR_INVALID_PASSWORD ? new PasswordError() : new MemberError("it is damaged");
  } finally {
    over = true;
    await reading;
  }
}
