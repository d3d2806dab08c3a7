/** Patterns for the first bytes, read as Latin-1, and what each one means. */
const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  [/^\x89PNG\r\n/, "PNG picture"],
  [/^\xff\xd8\xff/, "JPEG picture"],
  [/^GIF8[79]a/, "GIF picture"],
  [/^RIFF[^]{4}WEBP/, "WebP picture"],
  [/^PK(\x03\x04|\x05\x06)/, "zip archive"],
  [/^\x1f\x8b/, "gzip data"],
  [/^[^]{257}ustar[\0 ]/, "tar archive"],
  [/^7z\xbc\xaf/, "7z archive"],
  [/^Rar!\x1a/, "rar archive"],
  [/^\xfd7zXZ/, "xz data"],
  [/^BZh\d1AY/, "bzip2 data"],
  [/^\x28\xb5\x2f\xfd/, "zstd data"],
  [/^\x04\x22\x4d\x18/, "lz4 data"],
  [/^!<arch>\n/, "ar archive"],
  [/^%PDF-/, "PDF document"],
  [/^\x7fELF/, "ELF program"],
  [/^MZ[^]{0,60}\0/, "Windows program"],
  [/^\xcf\xfa\xed\xfe/, "macOS program"],
  [/^\0asm/, "WebAssembly module"],
  [/^SQLite format 3\0/, "SQLite database"],
  [/^[^]{4}ftyp/, "MP4 media"],
  [/^\x1a\x45\xdf\xa3/, "Matroska media"],
  [/^(ID3[\x02-\x04]|OggS\0|fLaC|RIFF[^]{4}WAVE)/, "audio"],
];

/** What a file is, by its first bytes, or "". */
export function kindOfContent(head: Uint8Array): string {
  const text = String.fromCharCode(...head.subarray(0, 270));
  return SIGNATURES.find(([pattern]) => pattern.test(text))?.[1] ?? "";
}
