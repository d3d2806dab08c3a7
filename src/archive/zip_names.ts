// The names of zip members, which are UTF-8 only in newer archives.

import { decode } from "../text/bytes.ts";
import { type NameDecoder, nameDecoder } from "../text/encodings.ts";
import { littleEndian } from "./numbers.ts";
import { crc32 } from "./streams.ts";
import { extraField } from "./zip_records.ts";

const UNICODE_PATH = 0x7075;

/** Decodes the names of one archive. */
export class ZipNames {
  /** What to tell the person when a name's encoding was not known, or "". */
  remark = "";
  private readonly chosen: NameDecoder | null;
  private readonly dos = nameDecoder("cp437");
  private doubleByte: NameDecoder[] | undefined;

  /** Throws when `encoding` is neither "" nor known. */
  constructor(private readonly encoding: string) {
    this.chosen = encoding ? nameDecoder(encoding) : null;
  }

  /** The name that the Unicode Path field gives, unless the member was renamed by a program that does not know it. */
  private unicodePath(raw: Uint8Array, extra: Uint8Array): string | null {
    const field = extraField(extra, UNICODE_PATH);
    const current = field && field.length > 5 && field[0] === 1 && littleEndian(field, 1, 4) === crc32(raw);
    return current ? decode(field.subarray(5)) : null;
  }

  /** A name in an encoding that nobody has stated. Unix gets its bytes, as from `unzip`. */
  private guessed(raw: Uint8Array, unix: boolean): string {
    this.remark = this.chosen
      ? `some names are not ${this.encoding}; set archiveencoding`
      : "some names are in an old encoding; if they look wrong, set archiveencoding";
    if (unix) return decode(raw);
    const text = this.dos(raw)!;
    if (!/[^\0-\x7f]\\/.test(text)) return text.replaceAll("\\", "/");
    // In these encodings the byte of a backslash may be the second half of a character.
    this.doubleByte ??= ["shift_jis", "big5"].map(nameDecoder);
    const halves = this.doubleByte.some((decoder) => decoder(raw) !== null);
    return text.replace(halves ? /(?<![^\0-\x7f])\\/g : /\\/g, "/");
  }

  private stated(raw: Uint8Array, extra: Uint8Array, utf8: boolean, unix: boolean): string | null {
    const plain = decode(raw);
    if (utf8 && plain.isWellFormed()) return plain;
    const unicode = extra.length > 0 ? this.unicodePath(raw, extra) : null;
    if (unicode !== null) return unicode;
    if (!plain.isWellFormed()) return this.chosen?.(raw) ?? null;
    // Unix writes UTF-8 without saying so. Elsewhere, a short name may be valid UTF-8 by chance.
    return unix || plain.length === raw.length ? plain : this.chosen?.(raw) ?? plain;
  }

  /** A name with `/` between its parts. `utf8` is the member's flag, and `unix` whether Unix made it. */
  decode(raw: Uint8Array, extra: Uint8Array, utf8: boolean, unix: boolean): string {
    const end = raw.indexOf(0);
    if (end >= 0) raw = raw.subarray(0, end);
    const name = this.stated(raw, extra, utf8, unix);
    if (name === null) return this.guessed(raw, unix);
    return unix || !name.includes("\\") ? name : name.replaceAll("\\", "/");
  }
}
