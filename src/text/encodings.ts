// The encodings that names had before UTF-8.

/** The upper halves of the two DOS code pages that `TextDecoder` lacks. */
const CODE_PAGES: Readonly<Record<string, string>> = {
  cp437:
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0",
  cp850:
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0",
};

/** Windows' names for encodings that `TextDecoder` knows by another. */
const ALIASES: Readonly<Record<string, string>> = {
  cp874: "windows-874",
  cp932: "shift_jis",
  cp936: "gbk",
  cp949: "euc-kr",
  cp950: "big5",
  "euc_jp": "euc-jp",
  "euc_kr": "euc-kr",
};

/** Gives the text of a name, or null when the bytes are not valid in the encoding. */
export type NameDecoder = (bytes: Uint8Array) => string | null;

function strictDecoder(label: string): TextDecoder | null {
  try {
    return new TextDecoder(label, { fatal: true, ignoreBOM: true });
  } catch {
    return null;
  }
}

/** The decoder for an encoding. Throws when no names can be in an encoding of that name. */
export function nameDecoder(encoding: string): NameDecoder {
  const label = encoding.toLowerCase();
  if (Object.hasOwn(CODE_PAGES, label)) {
    const upper = CODE_PAGES[label];
    return (bytes) => Array.from(bytes, (byte) => byte < 128 ? String.fromCharCode(byte) : upper[byte - 128]).join("");
  }
  const decoder = strictDecoder(Object.hasOwn(ALIASES, label) ? ALIASES[label] : label);
  if (!decoder || decoder.encoding.startsWith("utf-16")) {
    throw new Error(`'${encoding}' is no encoding of names; try cp437, cp850, cp866, shift_jis, gbk, big5 or euc-kr`);
  }
  return (bytes) => {
    try {
      return decoder.decode(bytes);
    } catch {
      return null;
    }
  };
}
