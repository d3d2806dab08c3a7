// What a file is, by its first bytes.

import { utf16Label } from "./bytes.ts";

/** Patterns for the first bytes, read as Latin-1, and what each one means. */
const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  // A tar archive begins with a name, which may look like any of the others.
  [/^[^]{257}ustar(\0| {2}\0)/, "tar archive"],
  [/^\x89PNG\r\n/, "PNG picture"],
  [/^\xff\xd8\xff/, "JPEG picture"],
  [/^GIF8[79]a/, "GIF picture"],
  [/^RIFF[^]{4}WEBP/, "WebP picture"],
  [/^BM[^]{12}[\x0c\x28\x34\x38\x40\x6c\x7c]\0\0\0/, "BMP picture"],
  [/^(II\*\0|MM\0\*)/, "TIFF picture"],
  [/^\0[^]{3}ftypavi[fs]/, "AVIF picture"],
  [/^\0[^]{3}ftyp(hei[cx]|mif1)/, "HEIF picture"],
  [/^PK(\x03\x04|\x05\x06)/, "zip archive"],
  [/^\x1f\x8b/, "gzip data"],
  [/^7z\xbc\xaf\x27\x1c/, "7z archive"],
  [/^Rar!\x1a\x07/, "rar archive"],
  [/^\xfd7zXZ\0/, "xz data"],
  [/^BZh[1-9](1AY&SY|\x17rE8P\x90)/, "bzip2 data"],
  [/^\x28\xb5\x2f\xfd/, "zstd data"],
  [/^\x04\x22\x4d\x18/, "lz4 data"],
  [/^!<arch>\n/, "ar archive"],
  [/^%PDF-\d/, "PDF document"],
  [/^\x7fELF/, "ELF program"],
  [/^MZ[^]{60}\0\0/, "Windows program"],
  [/^\xcf\xfa\xed\xfe/, "macOS program"],
  [/^\0asm/, "WebAssembly module"],
  [/^SQLite format 3\0/, "SQLite database"],
  [/^\0[^]{3}ftypM4[AB] /, "MP4 audio"],
  [/^\0[^]{3}(ftyp|moov|wide)/, "MP4 media"],
  [/^\x1a\x45\xdf\xa3/, "Matroska media"],
  [/^OggS\0/, "Ogg media"],
  [/^\x30\x26\xb2\x75\x8e\x66/, "Windows media"],
  [/^RIFF[^]{4}AVI /, "AVI video"],
  [/^FLV\x01/, "Flash video"],
  [/^\0\0\x01\xba/, "MPEG video"],
  [/^G[@A][\0-\x11][^]{185}G/, "MPEG-TS video"],
  [/^fLaC[\0\x80]/, "FLAC audio"],
  [/^RIFF[^]{4}WAVE/, "WAV audio"],
  [/^FORM[^]{4}AIF[FC]/, "AIFF audio"],
  [/^\xff[\xf1\xf9]/, "AAC audio"],
  [/^(ID3[\x02-\x04]\0|\xff[\xe2\xe3\xf2\xf3\xfa\xfb][\x10-\xef])/, "MP3 audio"],
];

/** The formats that may begin with nothing but text, with enough of their structure to tell them from writing. */
const TEXT_SIGNATURES: readonly (readonly [RegExp, string])[] = [
  [/^%PDF-\d\.\d[ \t]*[\r\n]\s*(%[^\r\n]*[\r\n]\s*)*\d+\s+\d+\s+obj\b/, "PDF document"],
  [/^!<arch>\n[^\n]{48}[\d ]{10}`\n/, "ar archive"],
];

const SIGNATURE_BYTES = 512;

/** Whether the first bytes are text: UTF-16, or without control characters other than those that lf allows. */
export function isText(head: Uint8Array): boolean {
  const label = utf16Label(head);
  if (label) return !/[\0-\x06\x0e-\x1a\x1c-\x1f]/.test(new TextDecoder(label).decode(head.subarray(0, 1024)));
  return !head.subarray(0, 4096).some((byte) => byte < 7 || byte > 13 && byte < 32 && byte !== 27);
}

/** What a file is, by its first bytes, or "". Text that happens to begin with a signature is text, and gives "". */
export function kindOfContent(head: Uint8Array): string {
  const start = String.fromCharCode(...head.subarray(0, SIGNATURE_BYTES));
  return (isText(head) ? TEXT_SIGNATURES : SIGNATURES).find(([pattern]) => pattern.test(start))?.[1] ?? "";
}
