// The tar format: ustar, with pax and GNU headers for what does not fit in it.

import { concat, decode, encode } from "../text/bytes.ts";
import { type Chunks, collect, type Member, type Source } from "./streams.ts";

const BLOCK = 512;
const MAX_HEADER = 1 << 20;
const TYPES: Readonly<Record<string, Member["type"]>> = {
  "": "file",
  "0": "file",
  "7": "file",
  "1": "hardlink",
  "2": "link",
  "5": "folder",
};

const padding = (size: number): number => (BLOCK - size % BLOCK) % BLOCK;

function text(bytes: Uint8Array, at: number = 0, length: number = bytes.length): string {
  return decode(bytes.subarray(at, at + length)).split("\0")[0];
}

function numberAt(header: Uint8Array, at: number, length: number): number {
  if (header[at] !== 0x80) return Math.max(0, parseInt(text(header, at, length), 8) || 0);
  return header.subarray(at + 1, at + length).reduce((sum, byte) => sum * 256 + byte, 0);
}

function checksum(header: Uint8Array): number {
  return header.reduce((sum, byte, i) => sum + (i >= 148 && i < 156 ? 32 : byte), 0);
}

/** Whether bytes begin with a tar header. */
export function isTar(head: Uint8Array): boolean {
  return head.length >= BLOCK && checksum(head.subarray(0, BLOCK)) === numberAt(head, 148, 8);
}

function readPax(bytes: Uint8Array, into: Map<string, string>): void {
  for (let at = 0, length; (length = parseInt(text(bytes, at, 12))) > 0; at += length) {
    const [, key, value] = /^\d+ ([^=]*)=(.*)\n$/s.exec(decode(bytes.subarray(at, at + length))) ?? [];
    if (key) into.set(key, value);
  }
}

/** The members of a tar archive. */
export async function* readTar(source: Source): AsyncGenerator<Member, void> {
  for (let extra = new Map<string, string>();;) {
    const header = await collect(source.take(BLOCK), BLOCK);
    if (header.every((byte) => byte === 0)) return;
    if (!isTar(header)) throw new Error("a header is damaged");
    const flag = text(header, 156, 1);
    const describes = flag !== "" && "xgLK".includes(flag);
    const size = describes || !extra.has("size") ? numberAt(header, 124, 12) : Number(extra.get("size"));
    if (!Number.isSafeInteger(size) || size < 0) throw new Error("a header is damaged");
    if (describes) {
      const body = await collect(source.take(size), MAX_HEADER);
      if (flag === "x") readPax(body, extra);
      else if (flag !== "g") extra.set(flag === "L" ? "path" : "linkpath", text(body));
      await source.skip(padding(size));
      continue;
    }
    const prefix = text(header, 257, 6) === "ustar" ? text(header, 345, 155) : "";
    const name = extra.get("path") ?? (prefix && `${prefix}/`) + text(header, 0, 100);
    const target = extra.get("linkpath") ?? text(header, 157, 100);
    const sparse = [...extra.keys()].some((key) => key.startsWith("GNU.sparse"));
    const type = sparse
      ? "special"
      : TYPES[flag] === "file" && name.endsWith("/")
      ? "folder"
      : TYPES[flag] ?? "special";
    let unread = type === "file" || type === "special" ? size : 0;
    const filler = padding(unread);
    yield {
      name,
      type,
      size,
      mode: numberAt(header, 100, 8),
      time: 1000 * (Number(extra.get("mtime")) || numberAt(header, 136, 12)),
      target: () => Promise.resolve(target),
      async *data() {
        for await (const chunk of source.take(unread)) {
          unread -= chunk.length;
          yield chunk;
        }
      },
    };
    await source.skip(unread + filler);
    extra = new Map();
  }
}

function headerOf(name: string, flag: string, size: number, mode: number, time: number, target: string): Uint8Array {
  const header = new Uint8Array(BLOCK);
  const put = (value: string, at: number, length: number): void => header.set(encode(value).subarray(0, length), at);
  const octal = (value: number, at: number, length: number): void =>
    put(value.toString(8).padStart(length - 1, "0"), at, length);
  put(name, 0, 100);
  [mode, 0, 0].forEach((value, i) => octal(value, 100 + 8 * i, 8));
  octal(size < 8 ** 11 ? size : 0, 124, 12);
  octal(Math.max(0, Math.floor(time / 1000)), 136, 12);
  put(flag + target, 156, 101);
  put("ustar\x0000", 257, 8);
  octal(checksum(header), 148, 7);
  return header;
}

function paxRecord(key: string, value: string): Uint8Array {
  const body = encode(` ${key}=${value}\n`);
  const length = body.length + String(body.length + String(body.length).length).length;
  return concat([encode(String(length)), body]);
}

/** A tar archive of the members. */
export async function* writeTar(members: AsyncIterable<Member> | Iterable<Member>): Chunks {
  for await (const member of members) {
    const { type, mode, time } = member;
    const name = type === "folder" ? `${member.name}/` : member.name;
    const target = type === "link" ? await member.target() : "";
    const size = type === "file" ? member.size : 0;
    const long = Object.entries({ path: name, linkpath: target }).filter(([, value]) => encode(value).length > 100);
    if (long.some(([, value]) => !value.isWellFormed())) long.unshift(["hdrcharset", "BINARY"]);
    const pax = concat(
      [...long, ...size < 8 ** 11 ? [] : [["size", String(size)]]].map(([key, value]) => paxRecord(key, value)),
    );
    if (pax.length > 0) {
      yield concat([headerOf("PaxHeader", "x", pax.length, 0o644, time, ""), pax, new Uint8Array(padding(pax.length))]);
    }
    yield headerOf(name, type === "file" ? "0" : type === "link" ? "2" : "5", size, mode, time, target);
    if (type === "file") yield* member.data();
    if (padding(size) > 0) yield new Uint8Array(padding(size));
  }
  yield new Uint8Array(2 * BLOCK);
}
