// Hyperlinks in a program's output (OSC 8).

import { encode } from "./bytes.ts";

/** A sequence that begins or ends a link. Group 1 holds its parameters and its address, which is empty at the end. */
export const OSC_8 = /\x1b\]8;([^\x07\x1b]*)(?:\x07|\x1b\\)/g;
/** What stands between a cell's style and its link. */
export const LINK_MARK = "\n";
/** The longest address that terminals take. */
const MAX_ADDRESS = 2083;

/** What a sequence says, as it is safe to send on: nothing but printable ASCII. It is "" where there is no link. */
export function linkOf(body: string): string {
  const [, parameters, given] = /^([^;]*);([^\0-\x1f\x7f-\x9f]+)$/.exec(body) ?? [];
  const percentEncoded = (text: string): string => encode(text).toHex().toUpperCase().replace(/../g, "%$&");
  const address = given?.replace(/[^!-~]+/g, percentEncoded);
  if (!address || address.length > MAX_ADDRESS) return "";
  return `${/(?<=^|:)id=[\w.-]{1,250}(?=:|$)/.exec(parameters)?.[0] ?? ""};${address}`;
}

/** The sequence that begins a link, or with "" ends one. */
export function linkSequence(link: string): string {
  return `\x1b]8;${link || ";"}\x1b\\`;
}

/** Lines in which a link that goes on from the line above is begun again, so that each can be drawn alone. */
export function reopenLinks(lines: readonly string[]): string[] {
  let link = "";
  return lines.map((line) => {
    const whole = link === "" ? line : linkSequence(link) + line;
    for (const [, body] of line.matchAll(OSC_8)) link = linkOf(body);
    return whole;
  });
}
