// Archives made byte by byte, for what no installed program writes.

import { pack } from "../../src/archive/numbers.ts";
import { collect, crc32 } from "../../src/archive/streams.ts";
import { writeTar } from "../../src/archive/tar.ts";
import { endRecords } from "../../src/archive/zip_records.ts";
import { concat, encode } from "../../src/text/bytes.ts";
import { operate } from "./jobs.ts";
import { installed } from "./sandbox.ts";

export const lacks = (...programs) => ({ ignore: !programs.every(installed) });

export function extract(box, archive, { into = "out", encoding = "", password = "", members, ...more } = {}) {
  return operate(box, { kind: "extract", sources: [archive], into, members, reading: { encoding, password } }, more);
}

/** A tar archive. Each member has a `name`, and `text`, `link` or `hard`; with none of them it is a folder. */
export function tarOf(members) {
  const whole = members.map(({ name, text, link, hard, ...more }) => ({
    name,
    type: link ? "link" : hard ? "hardlink" : text === undefined ? "folder" : "file",
    size: encode(text ?? "").length,
    mode: 0o755,
    time: 1e12,
    target: () => link ?? hard,
    data: () => [encode(text)],
    ...more,
  }));
  return collect(writeTar(whole), Infinity);
}

/** A zip archive of stored members, as MS-DOS makes them unless `host` says otherwise. A name may be bytes. */
export function zipOf(members) {
  const [bodies, records] = [[], []];
  let offset = 0;
  for (
    const { name, text = "", extra = new Uint8Array(), host = 0, mode = 0, flags = 0, method = 0, size } of members
  ) {
    const [raw, data] = [typeof name === "string" ? encode(name) : Uint8Array.from(name), encode(text)];
    const sizes = [data.length, size ?? data.length, raw.length, extra.length];
    const shared = pack("2222244422", 20, flags, method, 0, 0x2821, crc32(data), ...sizes);
    bodies.push(concat([pack("4", 0x04034b50), shared, raw, extra, data]));
    records.push(
      concat([pack("411", 0x02014b50, 20, host), shared, pack("222224", 0, 0, 0, 0, mode, offset), raw, extra]),
    );
    offset += bodies.at(-1).length;
  }
  const directory = concat(records);
  return concat([...bodies, directory, endRecords(records.length, offset, directory.length)]);
}

/** A zip extra field. */
export const field = (id, ...parts) => concat([pack("22", id, concat(parts).length), ...parts]);

/** A host on whose PATH there are only these programs. */
export async function hostWith(box, ...programs) {
  const folder = `${box.root}/bin-${programs.join("-")}`;
  await box.sh(`mkdir -p ${folder}; for p in ${programs.join(" ")}; do ln -sf "$(command -v $p)" ${folder}; done`);
  return { ...box.host, pid: Deno.pid, env: { ...box.env, PATH: folder } };
}

/** A rar archive of stored files of up to 127 bytes, by name. A folder is null, and a link is its target. */
export function rarOf(files) {
  const block = (...bytes) => {
    const header = Uint8Array.of(bytes.length, ...bytes);
    return concat([pack("4", crc32(header)), header]);
  };
  const members = Object.entries(files).flatMap(([name, data]) => {
    if (typeof data === "string") {
      const extra = [4 + data.length, 5, 1, 0, data.length, ...encode(data)];
      const facts = [4, data.length, 0xed, 0xc3, 2, 0, 0, 0, 0, 0x80, 0x40, 1];
      return [block(2, 3, extra.length, 0, ...facts, name.length, ...encode(name), ...extra)];
    }
    const facts = data ? [4, data.length, 32, ...pack("4", crc32(data))] : [1, 0, 16];
    return [block(2, 2, data?.length ?? 0, ...facts, 0, 0, name.length, ...encode(name)), data ?? new Uint8Array()];
  });
  return concat([encode("Rar!\x1a\x07\x01\0"), block(1, 0, 0), ...members, block(5, 0, 0)]);
}
