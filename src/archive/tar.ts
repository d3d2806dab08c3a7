// The tar header, and writing tar: ustar, with pax headers for what does not fit in it.

import { concat, encode } from "../text/bytes.ts";
import type { Chunks, Member } from "./member.ts";

/** The size of a header, to which all data is padded. */
export const BLOCK = 512;

const MAX_OCTAL = 8 ** 11;

/** The zeros after so many bytes. */
export function padding(size: number): number {
  return (BLOCK - size % BLOCK) % BLOCK;
}

/** A header's number: octal digits, or GNU's base 256, which may be negative. NaN when it is neither. */
export function numberAt(header: Uint8Array, at: number, length: number): number {
  const end = at + length;
  let value = 0;
  if (header[at] & 0x80) {
    const flip = header[at] & 0x40 ? 0xff : 0;
    for (let i = at; i < end; i++) value = value * 256 + ((header[i] ^ flip) & (i === at ? 0x3f : 0xff));
    return flip ? -value - 1 : value;
  }
  while (at < end && (header[at] === 32 || header[at] === 0)) at++;
  for (; at < end && header[at] >= 48 && header[at] <= 55; at++) value = value * 8 + header[at] - 48;
  return at === end || header[at] === 0 || header[at] === 32 ? value : NaN;
}

/** The sum of a header's bytes, in which the checksum counts as spaces. */
function checksum(header: Uint8Array | Int8Array): number {
  let sum = 8 * 32;
  for (let i = 0; i < BLOCK; i++) sum += header[i];
  for (let i = 148; i < 156; i++) sum -= header[i];
  return sum;
}

/** Whether bytes begin with a tar header. Sun's tar summed signed bytes. */
export function isTar(head: Uint8Array): boolean {
  if (head.length < BLOCK) return false;
  const stated = numberAt(head, 148, 8);
  return stated === checksum(head) || stated === checksum(new Int8Array(head.buffer, head.byteOffset, BLOCK));
}

function fits(value: number): boolean {
  return value >= 0 && value < MAX_OCTAL;
}

function headerOf(name: string, flag: string, size: number, mode: number, seconds: number, target: string): Uint8Array {
  const header = new Uint8Array(BLOCK);
  const put = (value: string, at: number, length: number): void => header.set(encode(value).subarray(0, length), at);
  const octal = (value: number, at: number, length: number): void =>
    put((fits(value) ? value : 0).toString(8).padStart(length - 1, "0"), at, length);
  put(name, 0, 100);
  [mode, 0, 0].forEach((value, i) => octal(value, 100 + 8 * i, 8));
  octal(size, 124, 12);
  octal(seconds, 136, 12);
  put(flag + target, 156, 101);
  put("ustar\x0000", 257, 8);
  octal(checksum(header), 148, 7);
  return header;
}

function paxRecord(key: string, value: string | number): Uint8Array {
  const body = encode(` ${key}=${value}\n`);
  const length = body.length + String(body.length + String(body.length).length).length;
  return concat([encode(String(length)), body]);
}

const FLAGS = { file: "0", hardlink: "1", link: "2", folder: "5", special: "6" } as const;

/** A tar archive of the members. */
export async function* writeTar(members: AsyncIterable<Member> | Iterable<Member>): Chunks {
  for await (const member of members) {
    const { type, mode } = member;
    const name = type === "folder" ? `${member.name}/` : member.name;
    const target = type === "link" || type === "hardlink" ? await member.target() : "";
    const size = type === "file" ? member.size : 0;
    const mtime = Math.floor(member.time / 1000);
    const long = Object.entries({ path: name, linkpath: target }).filter(([, value]) => encode(value).length > 100);
    if (long.some(([, value]) => !value.isWellFormed())) long.unshift(["hdrcharset", "BINARY"]);
    const wide = Object.entries({ size, mtime }).filter(([, value]) => !fits(value));
    const pax = concat([...long, ...wide].map(([key, value]) => paxRecord(key, value)));
    if (pax.length > 0) {
      yield concat([
        headerOf("PaxHeader", "x", pax.length, 0o644, mtime, ""),
        pax,
        new Uint8Array(padding(pax.length)),
      ]);
    }
    yield headerOf(name, FLAGS[type], size, mode, mtime, target);
    if (type === "file") yield* member.data();
    if (padding(size) > 0) yield new Uint8Array(padding(size));
  }
  yield new Uint8Array(2 * BLOCK);
}
